// Finds a table's delimiter and header in its first lines.
import type { Options } from "csv-parse";
import { parse } from "csv-parse/sync";
import { LIMITS } from "../../limits.js";
import { plainNumber } from "../number-reader.js";
import { type Reading, shown } from "../reading.js";
import { type Columns, columnsOf, headerScore, NGSIM_HEADER } from "./columns.js";

/** A space stands for any run of spaces and tabs. */
const DELIMITERS = [",", ";", "\t", "|", " "];
/** The lines in which the header is looked for. */
const MOST_ABOVE = 100;
const NGSIM_WIDTHS = [18, 24];

export interface Layout extends Columns {
  delimiter: string;
  header: string[];
  /** The number of the first line after the header. */
  firstLine: number;
}

export function parserOptions(delimiter: string): Options {
  return {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== "\t" && delimiter !== " ",
    max_record_size: LIMITS.lineLength,
  };
}

export function tidied(line: string, delimiter: string): string {
  return delimiter === " " ? line.trim().replace(/[ \t]+/g, " ") : line;
}

export function cellsOf(line: string, delimiter: string): string[] {
  try {
    return (parse(tidied(line, delimiter), parserOptions(delimiter))[0] ?? []).map((cell) => cell.trim());
  } catch {
    // A title may have a stray quote.
    return [line];
  }
}

/** With no header, the first row that has a number, as cut by the delimiter that gives it the most. */
function headless(head: readonly string[]): { delimiter: string; cells: string[]; index: number } | undefined {
  const numbers = (cells: string[]): number =>
    cells.filter((cell) => !Number.isNaN(plainNumber(cell.replace(",", ".")))).length;
  for (const [index, line] of head.entries()) {
    const cuts = DELIMITERS.map((delimiter) => ({ delimiter, cells: cellsOf(line, delimiter), index }));
    // Only a comma can also stand inside a number, so it is the last choice.
    const best = [...cuts.slice(1), cuts[0]].find(({ cells }) => numbers(cells) >= 2);
    if (best && !line.startsWith("#")) return best;
  }
  return undefined;
}

export function layoutOf(reading: Reading, lines: readonly string[]): Layout {
  const { options } = reading;
  const head = lines.slice(0, MOST_ABOVE).map((line) => line.slice(0, 20_000));
  const data = headless(head);
  const rows = head.flatMap((line, index) =>
    DELIMITERS.map((delimiter) => {
      const cells = cellsOf(line.replace(/^[#%]\s*/, ""), delimiter);
      // Between spaces, the words of a title could pass for names, so they count a little less.
      return { delimiter, cells, index, score: headerScore(cells, options) - (delimiter === " " ? 0.5 : 0) };
    }).filter(({ cells }) => cells.length >= 3 && !cells.some((cell) => /^[+-]?[\d.,]+$/.test(cell))),
  );
  const best = rows.reduce((one, other) => (other.score > one.score ? other : one), rows[0]);
  // Of equal rows with no data between them, the last is the header and the others describe it.
  const found = rows.findLast(({ score, index }) => score === best.score && index < (data?.index ?? Infinity)) ?? best;
  const hasHeader = found !== undefined && (found.score >= 2 || (data !== undefined && found.index < data.index));
  if (!hasHeader && !data) {
    const first = head.findIndex((line) => line.trim() !== "");
    if (first < 0) throw reading.refuse(undefined, "it is empty");
    throw reading.refuse(
      first + 1,
      `${shown(head[first])} starts no format that twohop knows. See traffic.trace.format`,
    );
  }

  const { delimiter, cells, index } = hasHeader ? found : (data as NonNullable<typeof data>);
  const isNgsim =
    options.format === "ngsim" || (!options.columns && NGSIM_WIDTHS.includes(cells.length) && Number(cells[3]) > 1e9);
  const header = hasHeader
    ? cells
    : cells.map((_, column) => (isNgsim && NGSIM_HEADER[column]) || `column ${column + 1}`);
  const columns = columnsOf(header, options);
  if (typeof columns === "string") {
    const context = hasHeader
      ? `The header is ${shown(header.join(", "))}`
      : "There is no header, so give numbers, such as {id: 1, time: 2, x: 3, y: 4}";
    throw reading.refuse(index + 1, `${columns}. ${context}`);
  }
  for (const [above, line] of head.slice(0, index).entries()) {
    if (/[\p{L}\p{N}]/u.test(line) && !/^"?sep=/i.test(line))
      reading.warn("A line above the table is left out", above + 1);
  }
  return { ...columns, delimiter, header, firstLine: index + (hasHeader ? 2 : 1) };
}
