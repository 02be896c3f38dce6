// The rows of a table that hold data, without what people put around them.
import type { Layout } from "./layout.js";
import type { NumberReader } from "./numbers.js";
import { shown, type TableSource } from "./source.js";

/** How a row that sums up the others starts. */
export const TOTAL = /^(grand |sub)?(totals?|sum(me)?|gesamt|average|mean|count)\b/i;
export const BELOW_THE_TABLE = "A total or a remark below the table is left out";
const MOST_BELOW = 20;

/** The row that is being read. */
export class Row {
  cells: string[] = [];
  line = 0;
  readonly #source: TableSource;
  readonly #table: Layout;
  readonly #numbers: NumberReader;

  constructor(source: TableSource, table: Layout, numbers: NumberReader) {
    this.#source = source;
    this.#table = table;
    this.#numbers = numbers;
  }

  text(column: number | undefined): string {
    return column === undefined ? "" : (this.cells[column] ?? "").trim();
  }

  number(column: number | undefined): number {
    const value = this.#numbers.read(this.text(column), this.line);
    if (!Number.isNaN(value)) return value;
    const name = this.#table.header[column as number] ?? `column ${(column as number) + 1}`;
    throw this.refuse(`${name} is ${shown(this.text(column))}, which is not a number`);
  }

  refuse(cause: string): Error {
    return this.#source.refuse(this.line, cause);
  }

  warn(text: string): void {
    this.#source.warn(text, this.line);
  }
}

export interface RowRules {
  /** How many cells a row must have, and whether it may go on beyond the header. */
  leastCells: number;
  long?: boolean;
  /** A column in which no row of data repeats the heading. */
  key: number;
  /** Whether the format always has text above its table. */
  hasPreamble?: boolean;
  /** Whether a row is a total or a remark, should no data follow it. `lead` is its first cell that is not empty. */
  isRemark(cells: readonly string[], lead: string): boolean;
}

/** Takes every row of a table, and passes on those that hold data. */
export class DataRows {
  readonly #source: TableSource;
  readonly #table: Layout;
  readonly #rules: RowRules;
  readonly #row: Row;
  readonly #take: (row: Row) => void;
  /** The heading of the key column, with its unit and without. */
  readonly #headings: string[];
  /** Rows that are a total or a remark if no data follows them. */
  readonly #held: [cells: string[], line: number][] = [];
  #hasData = false;

  constructor(source: TableSource, table: Layout, numbers: NumberReader, rules: RowRules, take: (row: Row) => void) {
    this.#source = source;
    this.#table = table;
    this.#rules = rules;
    this.#take = take;
    this.#row = new Row(source, table, numbers);
    this.#headings = [table.header[rules.key], table.header[rules.key].replace(/ \(.*\)$/, "")];
    for (const line of rules.hasPreamble ? [] : table.above) source.warn("A line above the table is left out", line);
  }

  readonly add = (cells: string[], line: number): void => {
    const held = this.#held;
    const lead = cells.find((text) => text.trim() !== "")?.trim();
    if (lead === undefined) return;
    if (this.#headings.includes(cells[this.#rules.key]?.trim() ?? ""))
      return void this.#source.warn("A repeated header is left out", line);
    const mayBeBelow = this.#table.delimiter !== undefined && this.#hasData && held.length < MOST_BELOW;
    if (mayBeBelow && this.#rules.isRemark(cells, lead)) return void held.push([cells, line]);
    if (held.length > 0) for (const earlier of held.splice(0)) this.#pass(...earlier);
    this.#pass(cells, line);
    this.#hasData = true;
  };

  end(): void {
    for (const [, line] of this.#held) this.#source.warn(BELOW_THE_TABLE, line);
  }

  #pass(cells: string[], line: number): void {
    const { header, hasHeader, delimiter } = this.#table;
    const { long, leastCells } = this.#rules;
    const row = this.#row;
    row.cells = cells;
    row.line = line;
    const tooLong =
      !long && cells.length > header.length && cells.slice(header.length).some((text) => text.trim() !== "");
    if (tooLong || cells.length < leastCells) {
      const advice = tooLong && delimiter === "," ? ". A number with a decimal comma needs quotes" : "";
      throw row.refuse(
        `this row has ${cells.length} cells, and the ${hasHeader ? "header" : "first"} ${header.length}${advice}`,
      );
    }
    this.#take(row);
  }
}
