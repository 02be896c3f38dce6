// What a format of traces is. formats.ts lists them.
import type { TraceOptions } from "../../scenario/scenario.js";
import type { Line } from "../../table/source.js";
import type { Reading } from "../reading/reading.js";
import type { Findings } from "../reading/trace.js";
import type { Table } from "../table/table.js";

/** The start of a trace's first file. */
export interface Head {
  file: string;
  /** Those that are no comments, trimmed. */
  lines: Line[];
  /** The same as a table, if it can be read as one. */
  table: Table | undefined;
  options: TraceOptions;
}

/** "likely" is named in a refusal, and never chosen. */
export type Fit = "certain" | "likely" | undefined;

export interface Format {
  title: string;
  /** The keys of traffic.trace that it uses, beyond those that every format does. */
  keys: readonly (keyof TraceOptions)[];
  fit(head: Head): Fit;
  read(reading: Reading): Promise<Findings>;
}

export const TIME_KEYS = ["timeUnit", "dates"] as const;
export const MOTION_KEYS = ["units", "duplicates", "maxGap", "maxSpeed", "area"] as const;
export const TABLE_KEYS = ["columns", "decimal", "frameRate", ...TIME_KEYS] as const;

export const certainIf = (holds: boolean | undefined): Fit => (holds ? "certain" : undefined);

/** The first rows of a table with no header, unless the user has said what its columns are. */
export function bareRows({ table, options }: Head): string[][] | undefined {
  if (!table || table.hasHeader || options.columns || table.first.length === 0) return undefined;
  // A delimiter at the end of every row adds no column.
  const width = Math.max(...table.first.map((cells) => cells.findLastIndex(Boolean) + 1));
  return table.first.map((cells) => cells.slice(0, width));
}

export function mostOf<Item>(items: readonly Item[] | undefined, holds: (item: Item) => boolean): boolean {
  return items !== undefined && 2 * items.filter(holds).length > items.length;
}
