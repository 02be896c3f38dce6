// A table that is read whole, with a row for each thing in it.
import type { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { cellsOf, LINES_A_PARSE, RowCutter } from "./delimited.js";
import type { TextLayout } from "./layout.js";
import { type Columns, isCommented, type ListColumns, listColumns, listLayout } from "./list-columns.js";
import type { ListFile } from "./list-file.js";
import { isMissing, NumberReader } from "./numbers.js";
import { DataRows, type RowRules, TOTAL } from "./rows.js";
import { shown } from "./source.js";

export interface ListKind<Role extends string> extends ListColumns<Role> {
  /** The columns that hold numbers. */
  numeric: readonly Role[];
  /** What its rows are, in the plural, and how many it may have. */
  things: string;
  most: number;
}

export interface ListRow {
  line: number;
  cells: string[];
}

/** A number as a cell has it, and the unit of the cell or else of its column. */
export interface Amount {
  digits: string;
  unit: string;
}

const LONGEST_NUMBER = 100;

export class List<Role extends string> {
  readonly layout: TextLayout;
  readonly columns: Columns<Role>;
  readonly rows: ListRow[] = [];
  /** It has seen every number of the list, and so knows the decimal mark if any of them shows it. */
  readonly numbers: NumberReader;
  readonly #file: ListFile;
  readonly #hints: Partial<Record<Role, string>>;

  constructor(file: ListFile, kind: ListKind<Role>) {
    this.#file = file;
    this.layout = listLayout(file, kind);
    ({ columns: this.columns, hints: this.#hints } = listColumns(file, this.layout, kind));
    this.numbers = new NumberReader(file, { wary: false });
    this.#readRows(kind);
    for (const row of this.rows)
      for (const role of kind.numeric) this.numbers.learn(this.amount(row, role)?.digits ?? "");
  }

  /** The error for a list that lacks the columns for these roles. */
  lacks(...roles: Role[]): InputError {
    const role = roles.find((one) => this.#hints[one] !== undefined);
    const cause = role
      ? `no column is called ${shown(this.#hints[role] as string)}. Did you mean ${role}?`
      : `no column has a usual name for ${roles.join(" or ")}. The header is ${shown(this.layout.header.join(", "), 600)}`;
    return this.#file.refuse(this.layout.line, cause);
  }

  /** Undefined if the cell is empty, or the list has no such column. */
  text({ cells }: ListRow, role: Role): string | undefined {
    return cells[this.columns[role] ?? -1] || undefined;
  }

  /** Undefined unless the cell has a digit. */
  amount(row: ListRow, role: Role): Amount | undefined {
    const text = this.text(row, role) ?? "";
    const [, digits, unit] = (text.length <= LONGEST_NUMBER && /^(.*\d\.?)\s*(\D*)$/.exec(text)) || [];
    if (digits === undefined) return undefined;
    return { digits, unit: unit || (this.layout.names[this.columns[role] as number].unit ?? "") };
  }

  /**
   * The cell as a scenario would have it, such as "1.5 kB". A cell that is no number is returned as it is, for the
   * caller's rules to refuse. `unitFor` may put another unit in place of the written one.
   */
  quantity(row: ListRow, role: Role, unitFor = (unit: string): string => unit): string | undefined {
    const text = this.text(row, role);
    const amount = this.amount(row, role);
    if (text === undefined || isMissing(text)) return undefined;
    const value = amount ? this.numbers.read(amount.digits, row.line) : Number.NaN;
    if (!amount || Number.isNaN(value)) return text;
    if (this.layout.delimiter === ";" && this.numbers.mark === undefined && amount.digits.includes("."))
      this.#file.warn("A point before three digits is read as a decimal point, and not as thousands", row.line);
    return `${value} ${unitFor(amount.unit)}`.trim();
  }

  #readRows({ numeric, things, most }: ListKind<Role>): void {
    const file = this.#file;
    const { header, delimiter } = this.layout;
    const width = header.findLastIndex(Boolean) + 1;
    const quantities = numeric.flatMap((role) => this.columns[role] ?? []);
    const isRemark: RowRules["isRemark"] = (cells, lead) =>
      width > 1 &&
      !quantities.some((column) => /^\W*\d/.test(cells[column] ?? "")) &&
      (TOTAL.test(lead) || (cells.filter((cell) => cell.trim() !== "").length === 1 && /\S\s|:/.test(lead)));
    const rules = { leastCells: 0, key: quantities[0] ?? width - 1, isRemark };
    const named = { ...this.layout, header: header.slice(0, width) };
    const rows = new DataRows(file, named, this.numbers, rules, ({ cells, line }) => {
      if (this.rows.push({ line, cells: cells.map((cell) => cell.trim()) }) > most)
        throw file.refuse(undefined, `has more than ${most} ${things}, which is the limit`);
      if (cells.some((cell, column) => header[column] === "" && cell.trim() !== ""))
        file.warn("A cell under no heading is not used", line);
    });
    const refuse = (line: number, cause: string): Error => file.refuse(line, cause);
    const cutter = new RowCutter({ delimiter, longest: LIMITS.lineLength, refuse }, rows.add);
    let batch = [] as string[];
    let first = this.layout.from;
    for (const { text, number } of file.lines()) {
      if (number < first) continue;
      const isLeftOut = isCommented(text);
      if (isLeftOut && /^\s*#\S/.test(text) && width > 1 && cellsOf(text, delimiter).length >= width)
        file.warn("A row that starts with # is a comment, and is left out", number);
      if (batch.push(isLeftOut ? "" : text) < LINES_A_PARSE) continue;
      cutter.add(batch, first);
      batch = [];
      first = number + 1;
    }
    cutter.add(batch, first);
    cutter.end();
    rows.end();
  }
}
