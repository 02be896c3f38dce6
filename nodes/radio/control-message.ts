// A control message arrives as it was sent, or is refused. It takes the airtime of its plain MessagePack, and what
// MessagePack cannot tell apart travels beside that, as part of the emulator's envelope.
import { Unpackr } from "msgpackr";
import { LIMITS } from "../../src/base/limits.js";
import { FrameRecord, MESSAGE, type RecordMemory, type Transmittable } from "../../src/wire/frame.js";
import { pack } from "../../src/wire/message-pack.js";
import { packNumbers, unpackNumbers } from "./number-list.js";

/** What a message's record has in place of a packet's id: how its bytes are to be read. */
const Encoding = { plain: 0, withRepairs: 1, verbatim: 2 } as const;

/** A message, or a packet's header. */
export interface ControlMessage extends Transmittable {
  /** The bytes that count as airtime, less the header. */
  readonly size: number;
}

/** A program's message, as the program wrote it. Another language has types that JavaScript would change. */
export class Verbatim {
  readonly bytes: Uint8Array;
  /** The message as JavaScript reads it. Its airtime is counted from this. */
  readonly value: unknown;

  constructor(bytes: Uint8Array, value?: unknown) {
    this.bytes = bytes;
    this.value = value;
  }
}

type Path = (string | number)[];
type Repair = [path: Path, kind: keyof typeof RESTORE | "hole", detail?: Uint8Array];

const RESTORE = {
  undefined: (): undefined => undefined,
  minusZero: (): number => -0,
  buffer: (bytes: unknown): Buffer => Buffer.from((bytes as Uint8Array).buffer),
  noPrototype: (object: unknown): object => Object.setPrototypeOf(object, null),
  text: (_: unknown, units?: Uint8Array): string => Buffer.from(units as Uint8Array).toString("utf16le"),
};

const LONE_SURROGATE = /\p{Cs}/u;
const unpackr = new Unpackr({ useRecords: false, structuredClone: false, copyBuffers: true });

function refuse(what: string): never {
  throw new TypeError(
    `a message cannot hold ${what}. Use numbers, text, booleans, null, Uint8Array, arrays and plain objects`,
  );
}

function assertOnlyData(object: object): void {
  const hasSymbols = Object.getOwnPropertySymbols(object).length > 0;
  if (!hasSymbols && Object.getPrototypeOf(object) === Object.prototype) return;
  const kind = Object.prototype.toString.call(object).slice("[object ".length, -1);
  if (kind !== "Object") refuse(`a ${kind}`);
  if (hasSymbols) refuse("a key that is a Symbol");
  for (let base = Object.getPrototypeOf(object); base && Object.getPrototypeOf(base); ) {
    const member = Reflect.ownKeys(base).find((key) => key !== "constructor");
    if (member !== undefined) refuse(`a ${object.constructor.name}, whose ${String(member)} would not arrive`);
    base = Object.getPrototypeOf(base);
  }
}

/** Adds to `repairs` what MessagePack would change in `value`, and throws if that cannot be undone. */
function findRepairs(value: unknown, path: Path, repairs: Repair[]): void {
  if (value === undefined) repairs.push([[...path], "undefined"]);
  else if (Object.is(value, -0)) repairs.push([[...path], "minusZero"]);
  else if (typeof value === "string") {
    if (LONE_SURROGATE.test(value)) repairs.push([[...path], "text", Buffer.from(value, "utf16le")]);
  } else if (value instanceof Uint8Array) {
    if (Buffer.isBuffer(value)) repairs.push([[...path], "buffer"]);
  } else if (
    value !== null &&
    (typeof value === "object" || typeof value === "function" || typeof value === "symbol")
  ) {
    if (path.length === LIMITS.nesting) throw new TypeError(`a message may be nested ${LIMITS.nesting} deep at most`);
    if (Array.isArray(value)) findRepairsInArray(value, path, repairs);
    else findRepairsInObject(value as Record<string, unknown>, path, repairs);
  }
}

function findRepairsInArray(array: unknown[], path: Path, repairs: Repair[]): void {
  for (let index = 0; index < array.length; index++) {
    const item = array[index];
    if (typeof item === "number" && item !== 0) continue;
    path.push(index);
    if (index in array) findRepairs(item, path, repairs);
    else repairs.push([[...path], "hole"]);
    path.pop();
  }
}

function findRepairsInObject(object: Record<string, unknown>, path: Path, repairs: Repair[]): void {
  assertOnlyData(object);
  if (Object.getPrototypeOf(object) === null) repairs.push([[...path], "noPrototype"]);
  for (const key of Object.keys(object)) {
    if (key === "__proto__" || LONE_SURROGATE.test(key)) refuse(`the key ${JSON.stringify(key)}`);
    path.push(key);
    findRepairs(object[key], path, repairs);
    path.pop();
  }
}

/** A message's record has its port in place of a packet's file, and the time of sending as that of its making. */
export function encodeMessage(message: unknown, port = 0, sentAt = 0): ControlMessage {
  const repairs: Repair[] = [];
  const verbatim = message instanceof Verbatim;
  const numbers = packNumbers(message);
  if (!verbatim && !numbers) findRepairs(message, [], repairs);
  const plain = numbers ?? pack(verbatim ? message.value : message);
  const size = plain.length;
  if (size > LIMITS.messageBytes) throw new RangeError(`a message may have ${LIMITS.messageBytes} bytes at most`);
  const id = verbatim ? Encoding.verbatim : repairs.length > 0 ? Encoding.withRepairs : Encoding.plain;
  const bytes = verbatim ? message.bytes : repairs.length > 0 ? pack([message, repairs]) : plain;
  return { id, hops: 0, form: MESSAGE, bytes, createdAt: sentAt, file: port, generation: 0, size };
}

function copyOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (value instanceof Uint8Array) return value.slice();
  const copy: Record<string, unknown> = { ...value };
  for (const key in copy) copy[key] = copyOf(copy[key]);
  return copy;
}

/** A message in a frame. A broadcast is decoded once, and each of its hearers gets a copy. */
export class MessageRecord extends FrameRecord {
  static #last: MessageRecord | undefined;
  #decoded: { value: unknown } | undefined;

  static of({ memory, at }: FrameRecord): MessageRecord {
    const last = MessageRecord.#last;
    MessageRecord.#last = last?.memory === memory && last.at === at ? last : new MessageRecord(memory, at);
    return MessageRecord.#last;
  }

  get port(): number {
    return this.file;
  }

  read(): unknown {
    if (!this.#decoded) {
      const value = decode(this.id, this.memory, this.start, this.end);
      if (!this.wasBroadcast || this.id !== Encoding.plain) return value;
      this.#decoded = { value };
    }
    return copyOf(this.#decoded.value);
  }
}

/** What the protocol sent along with a packet, if anything. */
export function decodeHeader({ memory, at, end, size }: FrameRecord): unknown {
  return end === at + size ? undefined : decode(memory.bytes[end], memory, end + 1, at + size);
}

/** The receiver's own copy, which shares no memory with anything. */
function decode(encoding: number, { bytes, view }: RecordMemory, start: number, end: number): unknown {
  if (encoding === Encoding.verbatim) return new Verbatim(bytes.slice(start, end));
  if (encoding === Encoding.plain) return unpackNumbers(view, start) ?? unpackr.unpack(bytes, { start, end });
  const decoded = unpackr.unpack(bytes, { start, end });
  // The message is entry 0, so that it has a parent too.
  for (const [path, kind, detail] of decoded[1] as Repair[]) {
    const keys = [0, ...path];
    const last = keys.pop() as string | number;
    const parent = keys.reduce((outer, key) => outer[key], decoded);
    if (kind === "hole") delete parent[last];
    else parent[last] = RESTORE[kind](parent[last], detail);
  }
  return decoded[0];
}
