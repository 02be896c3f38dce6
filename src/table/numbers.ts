import { shown, type TableSource } from "./source.js";

export type Mark = "point" | "comma";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const GROUPED: Record<Mark, RegExp> = {
  point: /^[+-]?[1-9]\d{0,2}(?:[,\s'’]\d{3})+(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:[.\s'’]\d{3})+(?:,\d*)?$/,
};

/** Whether a cell stands for no value. */
export function isMissing(text: string): boolean {
  return text.length < 5 && /^(|-|na|[+-]?nan|n\/a|null|none|#n\/a|\\n)$/i.test(text);
}

/** A number as programs write it, or NaN. */
export function plainNumber(text: string | undefined): number {
  const value = text !== undefined && PLAIN.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

function valueUnder(mark: Mark, text: string): number {
  const bare = GROUPED[mark].test(text) ? text.replace(mark === "point" ? /[,\s'’]/g : /[.\s'’]/g, "") : text;
  if (mark === "point") return plainNumber(bare);
  return bare.includes(".") ? Number.NaN : plainNumber(bare.replace(",", "."));
}

export interface NumberRules {
  /** Whether 1.234 is in doubt too, as it is between semicolons. */
  wary: boolean;
  /** The decimal mark, if the user has named it, and the key by which a user can. */
  mark?: Mark;
  key?: string;
}

/** Reads a table's numbers. A file has one decimal mark, and any number that has only one reading shows which. */
export class NumberReader {
  readonly #source: TableSource;
  readonly #wary: boolean;
  readonly #key: string | undefined;
  #mark: Mark | undefined;

  constructor(source: TableSource, { wary, mark, key }: NumberRules) {
    this.#source = source;
    this.#wary = wary;
    this.#mark = mark;
    this.#key = key;
  }

  /** Undefined while no number has shown it. */
  get mark(): Mark | undefined {
    return this.#mark;
  }

  /** A reading that is further from 0 than `most` is none. */
  learn(text: string, most = Infinity): void {
    if (this.#mark !== undefined) return;
    const [point, comma] = [valueUnder("point", text), valueUnder("comma", text)].map(
      (value) => Math.abs(value) <= most,
    );
    if (point !== comma) this.#mark = point ? "point" : "comma";
  }

  /** NaN if it is no number at all. */
  read(written: string, line: number): number {
    const text = written[0] === "−" ? `-${written.slice(1)}` : written;
    if (this.#mark === "point" && PLAIN.test(text)) return plainNumber(text);
    this.learn(text);
    const point = valueUnder("point", text);
    const comma = valueUnder("comma", text);
    if (this.#mark === undefined) {
      if (Object.is(point, comma) || (PLAIN.test(text) && !this.#wary)) return point;
      const advice = this.#key
        ? `Set ${this.#key} to point or comma`
        : "Write thousands with no separator, or a fraction with a fourth digit";
      throw this.#source.refuse(line, `${shown(text)} could be ${point} or ${comma}. ${advice}`);
    }
    const [value, other] = this.#mark === "point" ? [point, comma] : [comma, point];
    if (Number.isFinite(value) || Number.isNaN(other)) return value;
    const cause = `${shown(text)} does not have the decimal ${this.#mark} of the other numbers`;
    throw this.#source.refuse(line, this.#key ? `${cause}, or of ${this.#key}` : cause);
  }
}
