// A user's file that is read whole, such as a catalogue or a list of sites.
import { isUtf8 } from "node:buffer";
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { decodeText, encodingOf, readFileBytes } from "../system/text-file.js";
import { whyNoText } from "./packages.js";
import { LEGACY_ENCODING, type Line, type TableSource, Warnings } from "./source.js";

/** The bytes by which an archive or a spreadsheet is recognised. */
const MOST_LOOKED_AT = 2 ** 18;

export class ListFile implements TableSource {
  readonly path: string;
  readonly text: string;
  readonly #warnings = new Warnings();

  /** `key` is the scenario's key that names the file. */
  constructor(path: string, mostBytes: number, key: string) {
    this.path = path;
    const bytes = readFileBytes(path, mostBytes);
    const advice = whyNoText(path, bytes.subarray(0, MOST_LOOKED_AT), key);
    if (advice !== undefined) throw this.refuse(undefined, `cannot be read: ${advice}`);
    const isLegacy = encodingOf(bytes) === "utf-8" && !isUtf8(bytes);
    if (isLegacy) this.warn(`It is not UTF-8, and is read as ${LEGACY_ENCODING}. If ids look wrong, save it as UTF-8`);
    const text = decodeText(path, bytes, isLegacy ? LEGACY_ENCODING : undefined);
    // DOS ends a file with Ctrl-Z.
    this.text = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  }

  get warnings(): string[] {
    return this.worded(this.#warnings);
  }

  /** Warnings about this file, each with its path and its first line. */
  worded(warnings: Warnings): string[] {
    return warnings.list((line) => `line ${line}`).map((warning) => `${this.path}: ${warning}`);
  }

  /** Every line, blank ones too. They are made one at a time, so that a refusal need not wait for the rest. */
  *lines(): Generator<Line> {
    const { text } = this;
    for (let start = 0, number = 1; start < text.length; number++) {
      const found = text.indexOf("\n", start);
      const end = found < 0 ? text.length : found;
      if (end - start > LIMITS.lineLength)
        throw this.refuse(number, `this line is over the limit of ${LIMITS.lineLength} characters`);
      yield { text: text.slice(start, end), number };
      start = end + 1;
    }
  }

  /** Up to `count` of the first lines that are not blank. */
  head(count: number, isWanted: (text: string) => boolean = () => true): Line[] {
    const head: Line[] = [];
    for (const line of this.lines())
      if (line.text.trim() !== "" && isWanted(line.text) && head.push(line) === count) break;
    return head;
  }

  warn(text: string, line?: number): void {
    this.#warnings.add(text, line);
  }

  refuse(line: number | undefined, cause: string): InputError {
    return new InputError(`${this.path}${line === undefined ? "" : `:${line}`}: ${cause}`);
  }
}
