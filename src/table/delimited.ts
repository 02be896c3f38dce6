// Lines of text, cut into cells.
import { CsvError, type Options, parse } from "csv-parse/sync";

/** The parser is slow on rows of unequal length, so it should get no more lines than this at once. */
export const LINES_A_PARSE = 2000;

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

export type Take = (cells: string[], number: number) => void;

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

export interface Cutting {
  delimiter: string;
  /** The most characters in a row. */
  longest: number;
  /** The error for a fault in the line with this number. */
  refuse(number: number, cause: string): Error;
}

/** Cuts lines into rows as they come. A quoted cell may span several. */
export class RowCutter {
  readonly #cutting: Cutting;
  readonly #take: Take;
  /** The lines of a row whose quote is still open. */
  #open = { lines: [] as string[], first: 0 };

  constructor(cutting: Cutting, take: Take) {
    this.#cutting = cutting;
    this.#take = take;
  }

  /** `number` is that of the first of these lines. */
  add(texts: readonly string[], number: number): void {
    const { delimiter, longest } = this.#cutting;
    // A comment is blanked, so that the count of lines holds.
    const fresh = texts.map((line) => (isComment(line) ? "" : tidied(line, delimiter)));
    const lines = [...this.#open.lines, ...fresh];
    const first = number - this.#open.lines.length;
    if (lines.some((line) => line.includes('"'))) {
      const left = takeQuoted(lines, first, delimiter, this.#take);
      this.#open = { lines: left, first: first + lines.length - left.length };
      if (left.reduce((size, line) => size + line.length + 1, 0) > longest) this.end();
    } else
      for (const [index, line] of lines.entries()) if (line !== "") this.#take(line.split(delimiter), first + index);
  }

  end(): void {
    if (this.#open.lines.length > 0)
      throw this.#cutting.refuse(this.#open.first, "a quote that opens in this row is not closed");
  }
}
