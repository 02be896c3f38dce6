import { InputError } from "./errors.js";

export type Dimension =
  "length" | "time" | "speed" | "size" | "bit rate" | "rate" | "share" | "power" | "gain" | "number";

/** A unit is worth `times / over` base units. Dividing last keeps 90 km/h at exactly 25 m/s. */
type Unit = [spellings: string, times: number, over?: number];

const TIME: Unit[] = [
  ["s sec secs second seconds", 1],
  ["ms", 1, 1e3],
  ["us µs μs", 1, 1e6],
  ["min mins minute minutes", 60],
  ["h hr hrs hour hours", 3600],
  ["d day days", 86400],
];

const UNITS: Record<Exclude<Dimension, "size" | "bit rate">, Unit[]> = {
  length: [
    ["m metre metres meter meters", 1],
    ["km", 1000],
    ["mi mile miles", 1609.344],
    ["ft feet", 0.3048],
  ],
  time: TIME,
  speed: [
    ["m/s", 1],
    ["km/h km/hr kmh kph kmph", 1000, 3600],
    ["mph mi/h", 1609.344, 3600],
  ],
  rate: [
    ["/s /sec /second hz pps", 1],
    ["/min /minute", 1, 60],
    ["/h /hr /hour", 1, 3600],
  ],
  share: [["%", 1, 100]],
  power: [["dbm", 1]],
  gain: [["db", 1]],
  number: [],
};

export const EXAMPLES: Record<Dimension, string> = {
  length: "200 m or 5 km",
  time: "0.1 s, 30 min or 1 h",
  speed: "25 m/s, 90 km/h or 55 mph",
  size: "512 B, 64 kB or 2 MiB",
  "bit rate": "6 Mb/s or 500 kB/s",
  rate: "0.1, 6/min or 360/h",
  share: "0.25 or 25%",
  power: "20 dBm",
  gain: "47.86 dB",
  number: "1 or 0.05",
};

/** Bytes for a size and bits a second for a bit rate. The case of the B decides, so it is never guessed. */
function dataUnit(unit: string, dimension: "size" | "bit rate"): Unit | undefined {
  const match = /^([kmg]i?)?(bytes?|bits?|b)(\/s|\/sec|ps)?$/i.exec(unit);
  if (!match || (match[3] !== undefined) !== (dimension === "bit rate")) return undefined;
  const [, prefix = "", name, perSecond = ""] = match;
  const power = prefix === "" ? 0 : "kmg".indexOf(prefix[0].toLowerCase()) + 1;
  const times = (prefix.length === 2 ? 1024 : 1000) ** power;
  const bytes = name === "B" || /^byte/i.test(name);
  const tidy = prefix.replace(/^[mg]/, (letter) => letter.toUpperCase());
  if (dimension === "size") {
    if (!bytes) throw new InputError(`"${unit}" means bits, and a size is in bytes. For bytes write ${tidy}B`);
    return [unit, times];
  }
  if (name === "B" && perSecond !== perSecond.toLowerCase()) {
    throw new InputError(`"${unit}" could be bits or bytes. Write ${tidy}b/s for bits or ${tidy}B/s for bytes`);
  }
  return [unit, bytes ? 8 * times : times];
}

function unitOf(unit: string, dimension: Dimension): Unit | undefined {
  if (dimension === "size" || dimension === "bit rate") return dataUnit(unit, dimension);
  let spelling = unit.toLowerCase();
  if (dimension === "rate") spelling = spelling.replace(/^(vehicles?|veh|cars?|packets?|pkts?)(?=\/)/, "");
  return UNITS[dimension].find(([spellings]) => spellings.split(" ").includes(spelling));
}

/** Whether the text is a unit of one of these, or is bits where bytes are wanted. */
export function isUnit(text: string, ...dimensions: Dimension[]): boolean {
  return dimensions.some((dimension) =>
    dimension === "size" ? /^([kmg]i?)?(bytes?|bits?|b)$/i.test(text) : unitOf(text, dimension) !== undefined,
  );
}

/** Reads a number with an optional unit, such as "90 km/h", into the dimension's base unit. */
export function parseQuantity(text: string, dimension: Dimension): number {
  const tidy = text.trim().replace(/^−/, "-");
  if (/\d[,'’_\s]\d/.test(tidy)) {
    throw new InputError(`"${text}" is ambiguous. Write decimals with a point and thousands with no separator`);
  }
  const match = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)(.*)$/is.exec(tidy);
  if (!match) throw new InputError(`"${text}" is not a ${dimension}. Write, for example, ${EXAMPLES[dimension]}`);
  const written = match[2].replace(/\s/g, "");
  const unit: Unit | undefined = written === "" ? ["", 1] : unitOf(written, dimension);
  if (!unit) {
    throw new InputError(`"${written}" is not a unit of ${dimension}. Write, for example, ${EXAMPLES[dimension]}`);
  }
  const value = (Number(match[1]) * unit[1]) / (unit[2] ?? 1);
  if (!Number.isFinite(value)) throw new InputError(`"${text}" is too large`);
  // 1.1 kB is 1100 bytes, though the product of the doubles is not.
  return dimension === "size" ? Number(value.toPrecision(15)) : value;
}
