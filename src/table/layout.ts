// Finds a table's delimiter, header and first row among the first lines of a text.
import { isMoment, timeOfDay } from "./dates.js";
import { cellsOf, isComment } from "./delimited.js";
import { type Name, nameOf, type Vocabulary } from "./names.js";
import { isMissing, plainNumber } from "./numbers.js";
import type { Line } from "./source.js";

export interface Layout {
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
}

export interface TextLayout extends Layout {
  delimiter: string;
  /** The line from which on the rows stand. */
  from: number;
}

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

function isValue({ isQuantity }: Vocabulary, cell: string): boolean {
  if (isQuantity?.(cell)) return true;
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
function firstRow(vocabulary: Vocabulary, texts: readonly string[]): Cut | undefined {
  const leastValues = Math.min(2, vocabulary.leastColumns);
  const values = ({ cells }: Cut): number => cells.filter((cell) => isValue(vocabulary, cell)).length;
  const rows = texts.map((text, index) => (text.startsWith("#") ? undefined : best(cutsOf(text, index), values)));
  const data = rows.filter((row): row is Cut => row !== undefined && values(row) >= leastValues);
  const isLike = (one: Cut, other: Cut): boolean =>
    one.delimiter === other.delimiter && one.cells.length === other.cells.length;
  const usual = best(data.toReversed(), (one) => data.filter((other) => isLike(one, other)).length);
  let first = usual && (data.find((one) => isLike(one, usual)) as Cut);
  for (const row of rows.slice(0, first?.index ?? 0).reverse()) {
    if (!row || !first) continue;
    const { cells } = first;
    const agrees = (cell: string, column: number): boolean =>
      isMissing(cell) ||
      isMissing(cells[column] ?? "") ||
      isValue(vocabulary, cell) === isValue(vocabulary, cells[column]);
    if (!data.includes(row) || row.delimiter !== first.delimiter || !row.cells.every(agrees)) break;
    first = row;
  }
  return first;
}

function headerOf(vocabulary: Vocabulary, texts: readonly string[], data: Cut | undefined): Cut | undefined {
  const { leastColumns } = vocabulary;
  const rows = texts
    .flatMap((text, index) => cutsOf(text.replace(/^[#%]\s*/, ""), index))
    .filter(({ cells }) => cells.length >= leastColumns && !cells.some((cell) => /^[+-]?[\d.,]+$/.test(cell)))
    .flatMap((row) => {
      const known = vocabulary.score(row.cells);
      const below = data && cellsOf(texts[data.index], row.delimiter).length;
      // A spreadsheet pads a title with empty cells.
      const isTitle = row.cells.filter(Boolean).length < 2;
      const fits =
        !isTitle && row.delimiter === data?.delimiter && row.index < data.index && row.cells.length === below;
      const isSentence = row.delimiter === " " && data !== undefined && (below as number) < row.cells.length - 1;
      // Between spaces, the words of a title could pass for names, so they count a little less.
      return (known >= Math.min(2, leastColumns) && !isSentence) || fits
        ? { ...row, score: known + Number(fits) / 4 - (row.delimiter === " " ? 0.5 : 0) }
        : [];
    });
  const top = best(rows, ({ score }) => score);
  // Of equal rows with no data between them, the last is the header and the others describe it.
  return (
    rows.findLast(
      ({ score, index, cells }) =>
        score === top?.score && index < (data?.index ?? Infinity) && !isUnits(vocabulary, cells),
    ) ?? top
  );
}

function isUnits(vocabulary: Vocabulary, cells: readonly string[]): boolean {
  const hasUnit = cells.some((cell) => cell !== "" && vocabulary.unitOf(cell) !== undefined);
  return hasUnit && cells.length > 1 && !cells.some((cell) => isValue(vocabulary, cell));
}

/** `head` holds the first lines that are not blank. Undefined if they are no table. */
export function layoutOf(head: readonly Line[], vocabulary: Vocabulary): TextLayout | undefined {
  const texts = head.slice(0, MOST_ABOVE).map(({ text }) => text.slice(0, LONGEST_LOOKED_AT));
  const data = firstRow(vocabulary, texts);
  const found = headerOf(vocabulary, texts, data);
  const top = found ?? data;
  if (!top) return undefined;
  const { delimiter, index } = top;
  const under = found && cellsOf(texts[index + 1]?.replace(/^[#%]\s*/, "") ?? "", delimiter);
  const units =
    under && (isUnits(vocabulary, under) || under.filter((cell) => /^[([].*[)\]]$/.test(cell)).length > 1)
      ? under
      : undefined;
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
    names: header.map((cell) => nameOf(cell, vocabulary.unitOf)),
    hasHeader: found !== undefined,
    line: head[index].number,
    delimiter,
    first,
    above: head
      .slice(0, index)
      .filter(isWords)
      .map(({ number }) => number),
    from,
  };
}
