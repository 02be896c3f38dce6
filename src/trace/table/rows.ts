// The rows of a table that hold data, without what people put around them.
import { NumberReader } from "../reading/numbers.js";
import type { Reading } from "../reading/reading.js";
import { textTable } from "./layout.js";
import { Row, type Table } from "./table.js";

const TOTAL = /^(grand |sub)?(totals?|sum(me)?|gesamt|average|mean|count)\b/i;
const MOST_BELOW = 20;

export async function openTable(reading: Reading): Promise<Table> {
  const head = await reading.head();
  return head ? textTable(reading, head) : (await import("./parquet.js")).parquetTable(reading);
}

export interface RowNeeds {
  /** The columns that every row of data has, of which `time` is one, and others that are looked at. */
  needed: number[];
  time: number;
  watched: number[];
  /** Whether a row may end early, or go on beyond the header. */
  short?: boolean;
  long?: boolean;
  longest?: number;
  /** Whether the format always has text above its table. */
  hasPreamble?: boolean;
}

/** Reads numbers in the table's own way, which its first rows show. */
export function numbersOf(
  reading: Reading,
  table: Table,
  columns: readonly (number | undefined)[],
  wary: boolean,
): NumberReader {
  const numbers = new NumberReader(reading, wary && table.delimiter === ";");
  for (const cells of table.first) for (const column of columns) numbers.learn(cells[column ?? -1] ?? "");
  return numbers;
}

export async function eachRow(
  reading: Reading,
  table: Table,
  numbers: NumberReader,
  needs: RowNeeds,
  take: (row: Row) => void,
): Promise<void> {
  const { header, delimiter } = table;
  const needed = Math.max(...needs.needed) + 1;
  const row = new Row(reading, table, numbers);
  const ownName = header[needs.time].replace(/ \(.*\)$/, "");
  for (const line of needs.hasPreamble ? [] : table.above) reading.warn("A line above the table is left out", line);
  const pass = (cells: string[], line: number): void => {
    [row.cells, row.line] = [cells, line];
    const tooLong =
      !needs.long && cells.length > header.length && cells.slice(header.length).some((text) => text.trim() !== "");
    if (tooLong || (cells.length < needed && !needs.short)) {
      const advice = tooLong && delimiter === "," ? ". A number with a decimal comma needs quotes" : "";
      throw row.refuse(
        `this row has ${cells.length} cells, and the ${table.hasHeader ? "header" : "first"} ${header.length}${advice}`,
      );
    }
    take(row);
  };
  /** Rows that are a total or a remark if no data follows them. */
  const held: [cells: string[], line: number][] = [];
  let taken = 0;
  await table.each(
    (cells, line) => {
      const time = cells[needs.time]?.trim() ?? "";
      const lead = cells.find((text) => text.trim() !== "")?.trim();
      if (lead === undefined) return;
      if (time === header[needs.time] || time === ownName) return reading.warn("A repeated header is left out", line);
      const isBelow =
        TOTAL.test(lead) || (!/\d/.test(time) && !needs.short) || (cells.length < 3 && /\p{L}{3}/u.test(cells.join()));
      if (isBelow && delimiter !== undefined && taken > 0 && held.length < MOST_BELOW)
        return void held.push([cells, line]);
      if (held.length > 0) for (const earlier of held.splice(0)) pass(...earlier);
      pass(cells, line);
      taken++;
    },
    { wanted: [...needs.needed, ...needs.watched], longest: needs.longest },
  );
  for (const [, line] of held) reading.warn("A total or a remark below the table is left out", line);
}
