// A sweep's keys and values in a reader's words.

import { basename } from "node:path";
import type { Code } from "../coding/code.js";
import { rulesOfWritten } from "../scenario/channel-rules.js";
import { parseKeyPath, valueAt } from "../scenario/loading/overrides.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Label } from "../study/grid.js";
import { labelText } from "../study/measure-text.js";
import type { Wording } from "./data.js";

/** The first that matches. `$1` stands for a group's name. A unit of "B" or "b/s" gets a prefix. */
const KEYS: [key: RegExp, title: string, unit?: string][] = [
  [/^traffic\.rate$/, "Arrivals", "vehicles/s"],
  [/^traffic\.count$/, "Vehicles"],
  [/^groups\.(.+)\.count$/, "Vehicles of $1"],
  [/^(?:infostations\.at|road\.infostations)\.count$/, "Infostations"],
  [/^(?:infostations\.at|road\.infostations)\.every$/, "Spacing of infostations", "m"],
  [/^radio\.range$/, "Radio range", "m"],
  [/^radio\.packetRate$/, "Packet rate", "packets/s"],
  [/^radio\.bitRate$/, "Bit rate", "b/s"],
  [/^radio\.loss$/, "Packet loss", "%"],
  [/^radio\.power$/, "Transmit power", "dBm"],
  [/\.nakagami$/, "Nakagami's m"],
  [/\.referenceLoss$/, "Loss at 1 m", "dB"],
  [/^road\.length$/, "Road length", "m"],
  [/^content\.(?:files\.)?size$/, "File size", "B"],
  [/^content\.blockSize$/, "Block size", "B"],
  [/^content\.files\.count$/, "Files"],
  [/^content\.messages.*\.every$/, "Time between messages", "s"],
  [/^content\.messages.*\.rate$/, "Messages", "1/s"],
  [/^content\.messages.*\.size$/, "Message size", "B"],
  [/\.zipf$/, "Zipf exponent"],
  [/^content\.code\.generation$/, "Generation", "blocks"],
  [/\.ttl$/, "Time to live", "s"],
  [/^groups\.default\.buffer(?:\.size)?$/, "Buffer", "B"],
  [/^groups\.(.+)\.buffer(?:\.size)?$/, "Buffer of $1", "B"],
  [/^groups\.default\.buffer\.drop$/, "Drop policy"],
  [/^groups\.(.+)\.buffer\.drop$/, "Drop policy of $1"],
  [/^groups\.(.+)\.relays$/, "Relaying by $1"],
  [/^infostations\.cache\.size$/, "Cache size", "B"],
  [/^infostations\.cache\.policy$/, "Cache policy"],
  [/^groups\.(.+)\.share$/, "Share of $1 vehicles", "%"],
  [/^groups\.(.+)\.range$/, "Range of $1", "m"],
];

/** For any other key, but a protocol's own. */
const UNITS: [key: RegExp, unit: string][] = [
  [/(range|distance|block|street|infostations\[\d+\])$/, "m"],
  [/(Speed|speed|velocity|min|max|mean|deviation)$/, "m/s"],
  [/size$/i, "B"],
  [/(duration|pause|warmup|interval|step|enter|maxGap|measure\.from|\.at|start|end)$/, "s"],
  [/share$/i, "%"],
];

const PREFIXES: Record<string, [unit: string, size: number][]> = {
  B: [
    ["MiB", 2 ** 20],
    ["MB", 1e6],
    ["KiB", 1024],
    ["kB", 1000],
  ],
  "b/s": [
    ["Mb/s", 1e6],
    ["kb/s", 1000],
  ],
};

function titleOf(key: string): string {
  const words = (key.split(".").at(-1) as string)
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/\[(\d+)\]/, " $1")
    .toLowerCase();
  const owner = /^groups\.([^.]+)|^traffic\.(?:class|vehicle)e?s\[(\d+)\]/.exec(key);
  return `${words[0].toUpperCase()}${words.slice(1)}${owner ? ` of ${owner[1] ? `the group ${owner[1]}` : `number ${owner[2]}`}` : ""}`;
}

/** `numbers` are the key's values, where they are quantities. */
export function wordingOf(key: string, numbers: readonly number[]): Wording {
  const isOwn = /(^|\.)protocol\./.test(key);
  const known = isOwn ? undefined : KEYS.find(([pattern]) => pattern.test(key));
  const title = known ? known[1].replace("$1", () => known[0].exec(key)?.[1] as string) : titleOf(key);
  const unit =
    (numbers.length === 0 || isOwn ? "" : known ? known[2] : UNITS.find(([pattern]) => pattern.test(key))?.[1]) ?? "";
  // Whole numbers of a unit are best, and tenths will do.
  const fitting = (parts: number): [string, number] | undefined =>
    PREFIXES[unit]?.find(
      ([, size]) => Math.max(...numbers) >= size && numbers.every((value) => (parts * value) % size === 0),
    );
  const [prefixed, size] = fitting(1) ?? fitting(10) ?? [unit, unit === "%" ? 0.01 : 1];
  return { title, unit: prefixed, scale: 1 / size };
}

/** The quantity that a key has at a point, if it is one. A buffer stands for its size. */
export function numberAt(scenario: Scenario, key: string, label: Label): number | undefined {
  if (typeof label === "number") return label;
  const isSize = key.endsWith(".buffer") && !String(label).startsWith("{");
  return isSize ? (valueAt(scenario, parseKeyPath(`${key}.size`, key)) as number) : undefined;
}

function codeWords(code: Code): string {
  const { generation, systematic } = code;
  const own = code.name === "lt" && [code.decoder === "peeling" && "by peeling", code.degrees && "own degrees"];
  const name = code.name === "lt" ? "LT" : `GF(${code.field ?? 2})`;
  return [name, generation && `generations of ${generation}`, systematic && "systematic", ...(own || [])]
    .filter(Boolean)
    .join(", ");
}

export function valueWords(scenario: Scenario, key: string, label: Label, { title, unit, scale }: Wording): string {
  const number = numberAt(scenario, key, label);
  const name = /^[A-Z][a-z]+'s|^Zipf/.test(title) ? title : title.toLowerCase();
  if (number !== undefined) {
    const value = labelText(scale * number);
    return unit.includes("/s") && unit !== "m/s"
      ? `${value} ${unit}`
      : `${name} ${value}${unit === "%" ? "" : " "}${unit}`.trimEnd();
  }
  if (typeof label === "boolean") return `${label ? "" : "no "}${name}`;
  if (key === "content.code") return codeWords(scenario.content.code);
  if (key === "radio.channel") return rulesOfWritten(label)?.title ?? String(label);
  // A file goes by its name alone.
  return String(label).replace(/[^\s{}"]+\.(?:[cm]?[jt]s|py|csv|xml|txt|gz)\b/g, (path) =>
    basename(path).replace(/\..*/, ""),
  );
}
