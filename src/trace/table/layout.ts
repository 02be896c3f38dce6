// Finds a table's delimiter, header and first row among the first lines of a text.
import { isMoment, timeOfDay } from "../reading/dates.js";
import { isMissing, plainNumber } from "../reading/numbers.js";
import { type Reading, shown } from "../reading/reading.js";
import type { Line } from "../reading/text-stream.js";
import { cellsOf, eachDelimited, isComment } from "./delimited.js";
import { headerScore, nameOf, unitOf } from "./names.js";
import type { Table } from "./table.js";

/** Only a comma can also stand inside a number, so it is the last choice. */
const DELIMITERS = [";", "\t", "|", " ", ","];
/** The lines in which the header is looked for. */
const MOST_ABOVE = 100;
const LONGEST_LOOKED_AT = 20_000;

interface Cut {
  delimiter: string;
  cells: string[];
  /** Among the first lines. */
  index: number;
}

function isValue(cell: string): boolean {
  if (!Number.isNaN(plainNumber(cell.replace(/,(?=\d)/, ".")))) return true;
  return /^POINT\s*\(.*\)$/i.test(cell) || timeOfDay(cell) !== undefined || isMoment(cell);
}

const cutsOf = (text: string, index: number): Cut[] =>
  DELIMITERS.map((delimiter) => ({ delimiter, cells: cellsOf(text, delimiter), index }));

function best<Item>(items: readonly Item[], score: (item: Item) => number): Item | undefined {
  const scores = items.map(score);
  return items[scores.indexOf(Math.max(...scores))];
}

/** The first row of data: one of the commonest shape, or one like it straight above. Text may have numbers too. */
function firstRow(texts: readonly string[]): Cut | undefined {
  const values = ({ cells }: Cut): number => cells.filter(isValue).length;
  const rows = texts.map((text, index) => (text.startsWith("#") ? undefined : best(cutsOf(text, index), values)));
  const data = rows.filter((row): row is Cut => row !== undefined && values(row) >= 2);
  const isLike = (one: Cut, other: Cut): boolean =>
    one.delimiter === other.delimiter && one.cells.length === other.cells.length;
  const usual = best(data.toReversed(), (one) => data.filter((other) => isLike(one, other)).length);
  let first = usual && (data.find((one) => isLike(one, usual)) as Cut);
  for (const row of rows.slice(0, first?.index ?? 0).reverse()) {
    if (!row || !first) continue;
    const { cells } = first;
    const agrees = (cell: string, column: number): boolean =>
      isMissing(cell) || isMissing(cells[column] ?? "") || isValue(cell) === isValue(cells[column]);
    if (!data.includes(row) || row.delimiter !== first.delimiter || !row.cells.every(agrees)) break;
    first = row;
  }
  return first;
}

function headerOf(reading: Reading, texts: readonly string[], data: Cut | undefined): Cut | undefined {
  const given = Object.values(reading.options.columns ?? {}).map((name) => nameOf(String(name)).name);
  const rows = texts
    .flatMap((text, index) => cutsOf(text.replace(/^[#%]\s*/, ""), index))
    .filter(({ cells }) => cells.length >= 3 && !cells.some((cell) => /^[+-]?[\d.,]+$/.test(cell)))
    .flatMap((row) => {
      const known = headerScore(row.cells, given);
      const below = data && cellsOf(texts[data.index], row.delimiter).length;
      // A spreadsheet pads a title with empty cells.
      const isTitle = row.cells.filter(Boolean).length < 2;
      const fits =
        !isTitle && row.delimiter === data?.delimiter && row.index < data.index && row.cells.length === below;
      const isSentence = row.delimiter === " " && data !== undefined && (below as number) < row.cells.length - 1;
      // Between spaces, the words of a title could pass for names, so they count a little less.
      return (known >= 2 && !isSentence) || fits
        ? { ...row, score: known + Number(fits) / 4 - (row.delimiter === " " ? 0.5 : 0) }
        : [];
    });
  const top = best(rows, ({ score }) => score);
  // Of equal rows with no data between them, the last is the header and the others describe it.
  return (
    rows.findLast(
      ({ score, index, cells }) => score === top?.score && index < (data?.index ?? Infinity) && !isUnits(cells),
    ) ?? top
  );
}

function isUnits(cells: readonly string[]): boolean {
  return !cells.some(isValue) && cells.some((cell) => cell !== "" && unitOf(cell) !== undefined);
}

export function textTable(reading: Reading, head: readonly Line[]): Table {
  const texts = head.slice(0, MOST_ABOVE).map(({ text }) => text.slice(0, LONGEST_LOOKED_AT));
  const data = firstRow(texts);
  const found = headerOf(reading, texts, data);
  const top = found ?? data;
  if (!top) {
    throw reading.refuse(
      reading.line(head[0].number),
      `${shown(head[0].text)} starts no format that twohop knows. See traffic.trace.format`,
    );
  }
  const { delimiter, index } = top;
  const under = found && cellsOf(texts[index + 1]?.replace(/^[#%]\s*/, "") ?? "", delimiter);
  const units =
    under && (isUnits(under) || under.filter((cell) => /^[([].*[)\]]$/.test(cell)).length > 1) ? under : undefined;
  const last = found ? index + (units ? 1 : 0) : index - 1;
  const first = head
    .slice(last + 1)
    .flatMap(({ text }) => (isComment(text) ? [] : [cellsOf(text, delimiter)]))
    .filter((cells) => cells.some(Boolean));
  // A unit that is not known leaves a name that is not known, and so is never passed over.
  const withUnit = (cell: string, column: number): string => {
    const unit = units?.[column]?.replace(/^[([]|[)\]]$/g, "") ?? "";
    return unit === "" || /^(id|#|text|string|int(eger)?|n\/?a|none)$/i.test(unit) ? cell : `${cell} (${unit})`;
  };
  const header = found?.cells.map(withUnit) ?? top.cells.map((_, column) => `column ${column + 1}`);
  const from = found ? head[last].number + 1 : head[index].number;
  const isWords = ({ text }: Line): boolean => /[\p{L}\p{N}]/u.test(text) && !/^"?sep=/i.test(text);
  return {
    header,
    names: header.map(nameOf),
    hasHeader: found !== undefined,
    line: reading.line(head[index].number),
    delimiter,
    first,
    above: head
      .slice(0, index)
      .filter(isWords)
      .map(({ number }) => reading.line(number)),
    each: (take, { longest }) => eachDelimited(reading, { delimiter, from, longest }, take),
  };
}
