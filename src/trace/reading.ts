import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { whyNoId } from "../scenario/ids.js";
import type { TraceOptions } from "../scenario/scenario.js";
import { type Breathe, Spool } from "./spool.js";
import { linesOf } from "./text-stream.js";
import type { TraceNode } from "./trace.js";

/** A value from the file, short enough for a message. */
export function shown(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** What the readers of every format share while one trace is read: its nodes, warnings and temporary files. */
export class Reading {
  readonly options: TraceOptions;
  readonly breathe: Breathe;
  readonly nodes: TraceNode[] = [];
  readonly #indices = new Map<string, number>();
  readonly #warnings = new Map<string, { count: number; line: number }>();
  readonly #spools: Spool[] = [];

  constructor(options: TraceOptions, breathe: Breathe) {
    this.options = options;
    this.breathe = breathe;
  }

  get warnings(): string[] {
    return [...this.#warnings].map(([text, { count, line }]) => {
      if (count === 0) return text;
      return `${text} (${count === 1 ? "once, at" : `${count} times, first at`} line ${line})`;
    });
  }

  /** With a `line`, it counts how often the same thing is said. */
  warn(text: string, line?: number): void {
    const warning = this.#warnings.get(text) ?? { count: 0, line: Infinity };
    this.#warnings.set(text, warning);
    if (line !== undefined) [warning.count, warning.line] = [warning.count + 1, Math.min(warning.line, line)];
  }

  refuse(line: number | undefined, cause: string, file = this.options.file): InputError {
    return new InputError(`${file}${line === undefined ? "" : `:${line}`}: ${cause}`);
  }

  /** The index of the node that `key` stands for. */
  node(id: string, line: number, key = id): number {
    const known = this.#indices.get(key);
    if (known !== undefined) return known;
    // An accent may be written with its letter or after it, and is the same accent.
    const index = key === key.normalize() ? this.newNode(id, line) : this.node(id.normalize(), line, key.normalize());
    // A slice of a string would keep the whole of its chunk of the file alive.
    this.#indices.set(structuredClone(key), index);
    return index;
  }

  newNode(id: string, line: number): number {
    const cause = whyNoId(id);
    if (cause !== undefined) {
      const advice = /[\x80-\x9f]/.test(id) ? ". If the file is in a code page, name it in traffic.trace.encoding" : "";
      throw this.refuse(line, `the id ${shown(id)} ${cause}${advice}`);
    }
    if (this.nodes.length === LIMITS.vehicles) {
      throw this.refuse(line, `more than ${LIMITS.vehicles} nodes, which is the limit. Check traffic.trace.columns.id`);
    }
    const node = { id: structuredClone(id), aliases: [], start: Infinity, end: -Infinity, metres: 0, seconds: 0 };
    return this.nodes.push(node) - 1;
  }

  spool(width: number): Spool {
    return this.#spools[this.#spools.push(new Spool(width)) - 1];
  }

  /** Hands over each line that is not blank, trimmed. */
  async eachLine(take: (text: string, line: number) => void, file = this.options.file): Promise<void> {
    for await (const { first, lines } of linesOf(file, this.options.encoding)) {
      for (const [index, text] of lines.entries()) if (text.trim() !== "") take(text.trim(), first + index);
      await this.breathe();
    }
  }

  release(): void {
    for (const spool of this.#spools) spool.release();
  }
}
