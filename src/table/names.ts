// What the name of a column says.

export interface Name {
  name: string;
  /** Of a name with dots: its last two parts, and its last. */
  tails: string[];
  unit?: string;
}

/** What a kind of table calls its columns and their units. */
export interface Vocabulary {
  /** The fewest columns that such a table has. */
  leastColumns: number;
  /** Undefined if the text is no unit, and "" if it is one that changes nothing. */
  unitOf(text: string, isInBrackets?: boolean): string | undefined;
  /** Whether a cell is a number with a unit, where cells may have one. */
  isQuantity?(cell: string): boolean;
  /** How much a row looks like a header: about the number of its cells that are a usual name. */
  score(cells: readonly string[]): number;
}

const squeezed = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "");

/** "Pos X (km)" and "pos_x_km" are both the name "posx" with the unit "km". */
export function nameOf(header: string, unitOf: Vocabulary["unitOf"]): Name {
  const text = header.slice(0, 200).trim();
  const [, stem, inBrackets, suffix] = /^(.+?)(?:\s*[([]\s*(.*?)\s*[)\]]|[\s_/]+([^\s_/]+))$/.exec(text) ?? [];
  const unit = unitOf(inBrackets ?? suffix ?? "", inBrackets !== undefined);
  const parts = (unit === undefined ? text : stem).toLowerCase().split(".");
  const tails = parts.length > 1 ? [parts.slice(-2), parts.slice(-1)].map((some) => squeezed(some.join(""))) : [];
  return { name: squeezed(parts.join("")), tails, unit: unit || undefined };
}

/** The columns whose names fit best. A later pattern counts only if no column fits an earlier one. */
export function candidates(patterns: readonly RegExp[], names: readonly Name[]): number[] {
  const spellings = [
    ({ name }: Name): string => name,
    ({ tails }: Name): string => tails[0],
    ({ tails }: Name): string => tails[1],
  ];
  const matches = spellings.flatMap((spelling) =>
    patterns.map((pattern) => [...names.keys()].filter((index) => pattern.test(spelling(names[index]) ?? ""))),
  );
  return matches.find((indices) => indices.length > 0) ?? [];
}
