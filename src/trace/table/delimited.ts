// Lines of text, cut into cells.
import { CsvError, type Options, parse } from "csv-parse/sync";
import { LIMITS } from "../../base/limits.js";
import type { Reading } from "../reading/reading.js";
import { linesOf } from "../reading/text-stream.js";

/** The parser is slow on rows of unequal length, so it gets few lines between two breaths. */
const LINES_A_PARSE = 2000;

function parserOptions(delimiter: string): Options {
  return {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== "\t" && delimiter !== " ",
  };
}

export const isComment = (line: string): boolean => line[0] === "#" && (line.length === 1 || line[1] === " ");

function tidied(line: string, delimiter: string): string {
  return delimiter === " " ? line.trim().replace(/[ \t]+/g, " ") : line;
}

export function cellsOf(line: string, delimiter: string): string[] {
  const text = tidied(line, delimiter);
  try {
    return (text.includes('"') ? (parse(text, parserOptions(delimiter))[0] ?? []) : text.split(delimiter)).map((cell) =>
      cell.trim(),
    );
  } catch {
    // A title may have a stray quote.
    return [line];
  }
}

type Take = (cells: string[], number: number) => void;

/** Returns the lines at the end that belong to a row whose quote is still open. */
function takeQuoted(lines: readonly string[], first: number, delimiter: string, take: Take): string[] {
  let done = 0;
  const on_record = (cells: string[], { lines: through }: { lines: number }): null => {
    take(cells, first + done);
    done = through;
    return null;
  };
  try {
    parse(`${lines.join("\n")}\n`, { ...parserOptions(delimiter), on_record });
    return [];
  } catch (error) {
    if (error instanceof CsvError) return lines.slice(done);
    throw error;
  }
}

/** The rows of the present file, from the line with the number `from`. */
export async function eachDelimited(
  reading: Reading,
  { delimiter, from, longest = LIMITS.lineLength }: { delimiter: string; from: number; longest?: number },
  take: (cells: string[], line: number) => void,
): Promise<void> {
  const place: Take = (cells, number) => take(cells, reading.line(number));
  let open = { lines: [] as string[], first: 0 };
  const unclosed = (): Error =>
    reading.refuse(reading.line(open.first), "a quote that opens in this row is not closed");
  for await (const batch of linesOf(reading.file.path, reading.options.encoding, longest)) {
    for (let at = Math.max(0, from - batch.first); at < batch.lines.length; at += LINES_A_PARSE) {
      // A comment is blanked, so that the count of lines holds.
      const fresh = batch.lines
        .slice(at, at + LINES_A_PARSE)
        .map((line) => (isComment(line) ? "" : tidied(line, delimiter)));
      const [lines, first] = [[...open.lines, ...fresh], batch.first + at - open.lines.length];
      if (lines.some((line) => line.includes('"'))) {
        const left = takeQuoted(lines, first, delimiter, place);
        open = { lines: left, first: first + lines.length - left.length };
        if (left.reduce((size, line) => size + line.length + 1, 0) > longest) throw unclosed();
      } else for (const [index, line] of lines.entries()) if (line !== "") place(line.split(delimiter), first + index);
      await reading.breathe();
    }
  }
  if (open.lines.length > 0) throw unclosed();
}
