import type { Breathe } from "../../base/breathe.js";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { whyNoId } from "../../scenario/ids.js";
import type { TraceFormat, TraceOptions } from "../../scenario/scenario.js";
import { type Line, shown, type TableSource, Warnings } from "../../table/source.js";
import { headOf, linesOf, startOf } from "../../table/text-stream.js";
import { Cut } from "./cut.js";
import { type TraceFile, traceFiles } from "./files.js";
import { Heights } from "./heights.js";
import { Spool } from "./spool.js";
import type { TraceNode } from "./trace.js";

/** What one reading of a trace has found out for the next. */
export interface Hints {
  /** It is not UTF-8. */
  legacy?: boolean;
  /** Its date column holds more than one day. */
  manyDays?: boolean;
  /** Its times are not HHMMSS, as the first ones seemed. */
  plainNumbers?: boolean;
  /** Its clock passes midnight: a time before this second of the day is of the next day. */
  nextDayBefore?: number;
  /** Each of its files has nodes of its own, though they share this id. */
  clashingId?: string;
  /** Only its first rows are read, to try a piece of advice. */
  isTrial?: boolean;
}

/** Thrown to start again. */
export class ReadAgain extends Error {
  readonly hints: Hints;

  constructor(hints: Hints) {
    super("the trace is to be read again");
    this.hints = hints;
  }
}

export interface Messages {
  /** When the first is made. */
  first: number;
  /** By their numbers in The ONE, or by their names if those end in no number. */
  hosts: string[];
}

export interface ReadingContext {
  breathe: Breathe;
  /** For traffic that is made as it is read. */
  seed: number;
  /** Of the run's files, if they are The ONE's message events. Their hosts and times then belong to the trace too. */
  messages?: Messages;
  /** Where the run's nodes are hosts as in The ONE: the time up to which they are there. */
  hostsStayUntil?: number;
}

/** The rows that a trial reads. */
const TRIAL_LINES = 5000;

/** A `line` is a line's number, plus this times the index of its file. */
const LINES_A_FILE = 2 ** 32;

/** What the readers of every format share while one trace is read: its files, nodes, warnings and temporary files. */
export class Reading implements TableSource {
  readonly options: TraceOptions;
  readonly hints: Hints;
  readonly breathe: Breathe;
  readonly seed: number;
  readonly messages: Messages | undefined;
  readonly hostsStayUntil: number | undefined;
  readonly files: TraceFile[];
  readonly many: boolean;
  readonly cut: Cut;
  readonly nodes: TraceNode[] = [];
  /** The heights that its files have, and that are not used. */
  readonly unusedHeights = new Heights();
  /** The formats that the files may be in, where none is certain. */
  likely: TraceFormat[] = [];
  /** What a message calls a line. Null where the user has no file to look at. */
  lineName: "line" | "row" | null = "line";
  readonly #indices = new Map<string, number>();
  readonly #warnings = new Warnings();
  readonly #spools: Spool[] = [];
  #current = 0;
  #head: { index: number; lines: Line[] } | undefined;

  constructor(options: TraceOptions, { breathe, seed, messages, hostsStayUntil }: ReadingContext, hints: Hints) {
    this.hostsStayUntil = hostsStayUntil;
    this.messages = messages;
    const { files, passedOver, many } = traceFiles(options.file);
    this.options = options;
    this.hints = hints;
    this.breathe = breathe;
    this.seed = seed;
    this.files = files;
    this.many = many;
    this.cut = new Cut(options);
    const more = passedOver.length > 3 ? ` and ${passedOver.length - 3} more` : "";
    if (passedOver.length > 0)
      this.warn(`Files that hold no data are left out: ${passedOver.slice(0, 3).join(", ")}${more}`);
  }

  /** The one that is being read. */
  get file(): TraceFile {
    return this.files[this.#current];
  }

  get warnings(): string[] {
    return this.#warnings.list(this.lineName === null ? undefined : (line) => this.where(line));
  }

  /** The `line` that stands for this line of the present file. */
  line(number: number): number {
    return this.#current * LINES_A_FILE + number;
  }

  fileAt(line: number): TraceFile {
    return this.files[Math.floor(line / LINES_A_FILE)];
  }

  where(line: number): string {
    const file = this.many ? ` of ${this.fileAt(line).name}` : "";
    return `${this.lineName ?? "line"} ${Math.floor(line % LINES_A_FILE)}${file}`;
  }

  warn(text: string, line?: number): void {
    this.#warnings.add(text, line);
  }

  refuse(line: number | undefined, cause: string, file?: string): InputError {
    if (line === undefined) return new InputError(`${[this.options.file].flat()[0]}: ${cause}`);
    const path = file ?? this.fileAt(line).path;
    return new InputError(`${path}${this.lineName === null ? "" : `:${Math.floor(line % LINES_A_FILE)}`}: ${cause}`);
  }

  /** The first lines of the present file. Null if it is Parquet. */
  async head(): Promise<Line[] | null> {
    const { path } = this.file;
    if ((await startOf(path).catch(() => "")).toString().startsWith("PAR1")) return null;
    if (this.#head?.index !== this.#current) {
      this.#head = { index: this.#current, lines: await headOf(path, this.options.encoding, this.breathe) };
    }
    return this.#head.lines;
  }

  /** Makes each file that is not empty the present one in turn. */
  async *eachFile(): AsyncGenerator<TraceFile> {
    for (const index of this.files.keys()) {
      this.#current = index;
      if ((await this.head())?.length !== 0) yield this.file;
      else if (this.many) this.warn("An empty file is left out", this.line(1));
      if (this.hints.isTrial && this.nodes.length > 0) return;
      await this.breathe();
    }
  }

  /** Whether an id that stands in several files is another node in each. */
  get hasIdsPerFile(): boolean {
    return this.many && (this.options.ids === "per-file" || this.hints.clashingId !== undefined);
  }

  /** An id of the present file, as the run calls it. */
  ownId(id: string): string {
    const { vehicle } = this.file;
    return this.hasIdsPerFile && id !== vehicle && !id.startsWith(`${vehicle}/`) ? `${vehicle}/${id}` : id;
  }

  /** The index of the node that `key` stands for in the present file. */
  node(id: string, line: number, key = id): number {
    return this.hasIdsPerFile ? this.#node(this.ownId(id), line, `${this.#current} ${key}`) : this.#node(id, line, key);
  }

  #node(id: string, line: number, key: string): number {
    const known = this.#indices.get(key);
    if (known !== undefined) return known;
    // An accent may be written with its letter or after it, and is the same accent.
    const index = key === key.normalize() ? this.newNode(id, line) : this.#node(id.normalize(), line, key.normalize());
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

  setType(node: number, type: string | undefined): void {
    if (type) this.nodes[node].type ??= structuredClone(type);
  }

  spool(width: number): Spool {
    return this.#spools[this.#spools.push(new Spool(width)) - 1];
  }

  /** The lines of a file, in batches. */
  async *batches(path: string, longest: number): ReturnType<typeof linesOf> {
    for await (const batch of linesOf(path, this.options.encoding, longest)) {
      yield batch;
      if (this.hints.isTrial && batch.first > TRIAL_LINES) return;
    }
  }

  /** Hands over each line of the present file that is not blank, trimmed. */
  async eachLine(
    take: (text: string, line: number) => void,
    { path = this.file.path, longest = +LIMITS.lineLength } = {},
  ): Promise<void> {
    for await (const { first, lines } of this.batches(path, longest)) {
      for (const [index, text] of lines.entries()) if (text.trim() !== "") take(text.trim(), this.line(first + index));
      await this.breathe();
    }
  }

  release(): void {
    for (const spool of this.#spools) spool.release();
  }
}
