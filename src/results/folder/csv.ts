import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import type { Columns, ColumnType } from "../rows.js";
import { guarded, unguarded } from "./formula-guard.js";

export function csvLines(rows: readonly (readonly unknown[])[]): string {
  return stringify(rows as unknown[][], { cast: { string: guarded, boolean: String } });
}

export function csvRows<Row>(rows: readonly Row[], columns: Columns<Row>): string {
  const names = Object.keys(columns) as (keyof Row)[];
  return csvLines(rows.map((row) => names.map((name) => row[name])));
}

function readCell(cell: string, { name, type }: { name: string; type: ColumnType }, row: number): unknown {
  if (type === "text") return unguarded(cell);
  if (cell === "") return null;
  const value = type === "number" ? Number(cell) : { true: true, false: false }[cell.toLowerCase()];
  if (value === undefined || Number.isNaN(value))
    throw new Error(`row ${row + 1}, ${name}: "${cell}" is not a ${type}`);
  return value;
}

/** `extra` gives the type of any further column that is wanted. */
export function parseCsv<Row>(
  text: string,
  columns: Columns<Row>,
  extra: (name: string) => ColumnType | undefined = () => undefined,
): Row[] {
  const [header = [], ...lines] = parse(text, { skip_empty_lines: true });
  const fields = Object.entries<ColumnType>(columns).map(([name, type]) => {
    if (!header.includes(name)) throw new Error(`line 1: the column "${name}" is missing`);
    return { name, type, index: header.indexOf(name) };
  });
  for (const [index, name] of header.entries()) {
    const type = extra(name);
    if (type) fields.push({ name, type, index });
  }
  return lines.map((line, row) => {
    const cells: Record<string, unknown> = {};
    for (const field of fields) cells[field.name] = readCell(line[field.index], field, row);
    return cells as Row;
  });
}
