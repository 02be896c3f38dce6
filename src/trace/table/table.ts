// A file as rows of cells, whether it is text or Parquet.
import type { NumberReader } from "../reading/numbers.js";
import { type Reading, shown } from "../reading/reading.js";
import type { Name } from "./names.js";

export interface Table {
  /** With none in the file, "column 1" and so on. */
  header: string[];
  names: Name[];
  hasHeader: boolean;
  /** Of the header, or else of the first row. */
  line: number;
  /** A space stands for any run of spaces and tabs. Parquet has none. */
  delimiter?: string;
  /** Its first rows, trimmed. */
  first: string[][];
  /** The lines of text above it. */
  above: number[];
  /** Only the `wanted` cells need be filled in. A line may be `longest` characters long. */
  each(take: (cells: string[], line: number) => void, needs: { wanted: number[]; longest?: number }): Promise<void>;
}

/** The row that is being read. */
export class Row {
  cells: string[] = [];
  line = 0;
  readonly #reading: Reading;
  readonly #table: Table;
  readonly #numbers: NumberReader;

  constructor(reading: Reading, table: Table, numbers: NumberReader) {
    [this.#reading, this.#table, this.#numbers] = [reading, table, numbers];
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
    return this.#reading.refuse(this.line, cause);
  }

  warn(text: string): void {
    this.#reading.warn(text, this.line);
  }
}
