// Opens the present file of a trace as a table, and streams its rows.
import { LIMITS } from "../../base/limits.js";
import { LINES_A_PARSE, RowCutter, type Take } from "../../table/delimited.js";
import { layoutOf, type TextLayout } from "../../table/layout.js";
import { NumberReader } from "../../table/numbers.js";
import { DataRows, type Row, type RowRules, TOTAL } from "../../table/rows.js";
import { type Line, shown } from "../../table/source.js";
import type { Reading } from "../reading/reading.js";
import { traceVocabulary } from "./names.js";
import type { Table } from "./table.js";

async function eachDelimited(
  reading: Reading,
  { delimiter, from }: TextLayout,
  longest: number,
  take: Take,
): Promise<void> {
  const cutter = new RowCutter(
    { delimiter, longest, refuse: (number, cause) => reading.refuse(reading.line(number), cause) },
    (cells, number) => take(cells, reading.line(number)),
  );
  for await (const { first, lines } of reading.batches(reading.file.path, longest)) {
    for (let at = Math.max(0, from - first); at < lines.length; at += LINES_A_PARSE) {
      cutter.add(lines.slice(at, at + LINES_A_PARSE), first + at);
      await reading.breathe();
    }
  }
  cutter.end();
}

function textTable(reading: Reading, head: readonly Line[]): Table {
  const layout = layoutOf(head, traceVocabulary(reading.options.columns));
  if (!layout) {
    throw reading.refuse(
      reading.line(head[0].number),
      `${shown(head[0].text)} starts no format that twohop knows. See traffic.trace.format`,
    );
  }
  return {
    ...layout,
    line: reading.line(layout.line),
    above: layout.above.map((number) => reading.line(number)),
    each: (take, { longest = LIMITS.lineLength }) => eachDelimited(reading, layout, longest, take),
  };
}

export async function openTable(reading: Reading): Promise<Table> {
  const head = await reading.head();
  return head ? textTable(reading, head) : (await import("./parquet.js")).parquetTable(reading);
}

export interface RowNeeds extends Pick<RowRules, "long" | "hasPreamble"> {
  /** The columns that every row of data has, of which `time` is one, and others that are looked at. */
  needed: number[];
  time: number;
  watched: number[];
  /** Whether a row may end early. */
  short?: boolean;
  longest?: number;
}

/** Reads numbers in the table's own way, which its first rows show. */
export function numbersOf(
  reading: Reading,
  table: Table,
  columns: readonly (number | undefined)[],
  wary: boolean,
): NumberReader {
  const numbers = new NumberReader(reading, {
    wary: wary && table.delimiter === ";",
    mark: reading.options.decimal,
    key: "traffic.trace.decimal",
  });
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
  const { needed, watched, time, short, long, longest, hasPreamble } = needs;
  const isRemark: RowRules["isRemark"] = (cells, lead) =>
    TOTAL.test(lead) ||
    (!/\d/.test(cells[time] ?? "") && !short) ||
    (cells.length < 3 && /\p{L}{3}/u.test(cells.join()));
  const rules = { leastCells: short ? 0 : Math.max(...needed) + 1, long, key: time, hasPreamble, isRemark };
  const rows = new DataRows(reading, table, numbers, rules, take);
  await table.each(rows.add, { wanted: [...needed, ...watched], longest });
  rows.end();
}
