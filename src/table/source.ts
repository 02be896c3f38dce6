// What the table reader needs of a user's file: a way to refuse it, and a way to warn about it.
import type { InputError } from "../base/errors.js";

/** What a text that is not valid UTF-8 is taken for. */
export const LEGACY_ENCODING = "windows-1252";

export interface Line {
  text: string;
  number: number;
}

export interface TableSource {
  /** With no `line`, the fault is the whole file's. */
  refuse(line: number | undefined, cause: string): InputError;
  /** With a `line`, it counts how often the same thing is said. */
  warn(text: string, line?: number): void;
}

/** A value from the file, short enough for a message. */
export function shown(text: string, longest = 60): string {
  return JSON.stringify(text.length > longest ? `${text.slice(0, longest - 3)}...` : text);
}

/** The warnings about a file. Each is given once, with how often it applies and where it first does. */
export class Warnings {
  readonly #byText = new Map<string, { count: number; line: number }>();

  add(text: string, line?: number): void {
    const warning = this.#byText.get(text) ?? { count: 0, line: Infinity };
    this.#byText.set(text, warning);
    if (line !== undefined) {
      warning.count++;
      warning.line = Math.min(warning.line, line);
    }
  }

  /** `where` names a line. It is left out where the user has no file to look at. */
  list(where?: (line: number) => string): string[] {
    return [...this.#byText].map(([text, { count, line }]) => {
      if (count === 0) return text;
      const place = where ? `, ${count === 1 ? "" : "first "}at ${where(line)}` : "";
      return `${text} (${count === 1 ? "once" : `${count} times`}${place})`;
    });
  }
}
