// The requests to a program. They hold an entry for every packet and every link, whose keys are packed here only once.
import { sumOf } from "../../src/base/arithmetic.js";
import { pack } from "../../src/wire/message-pack.js";
import { Verbatim } from "../radio/control-message.js";

/** A key or a value that is sent again and again, as words, which are quicker to copy than a few bytes. */
export class Packed {
  readonly length: number;
  readonly words: Int32Array;

  /** Packs the values one after the other. */
  constructor(...values: unknown[]) {
    const bytes = Buffer.concat(values.map((value) => Uint8Array.from(pack(value))));
    const padded = Buffer.concat([bytes, Buffer.alloc(3)]);
    this.length = bytes.length;
    this.words = Int32Array.from({ length: Math.ceil(bytes.length / 4) }, (_, word) => padded.readInt32LE(4 * word));
  }
}

/** The most bytes that a number takes, and that a copy by words may spill. */
const SLACK = 12;

/** A list of maps in MessagePack, which is written as it grows. */
export class PackedList {
  length = 0;
  #bytes = new Uint8Array(1024);
  #view = new DataView(this.#bytes.buffer);
  #end = 0;

  /** Adds a map of plain data, with at most 15 keys. A `Verbatim` value stands for its bytes. */
  add(map: object): void {
    const entries = Object.entries(map);
    this.begin(entries.length);
    for (const [key, value] of entries) this.value(key).value(value);
  }

  /** Adds a map of at most 15 keys, whose keys and values are to follow in turn. */
  begin(keys: number): this {
    this.length++;
    return this.map(keys);
  }

  /** Starts such a map as the value of a key. */
  map(keys: number): this {
    this.#reserve(1);
    this.#bytes[this.#end++] = 0x80 + keys;
    return this;
  }

  value(value: unknown): this {
    const bytes = value instanceof Verbatim ? value.bytes : pack(value);
    this.#reserve(bytes.length);
    this.#bytes.set(bytes, this.#end);
    this.#end += bytes.length;
    return this;
  }

  /** Adds a packed key, and reserves room for the one `flag`, `number` or `whole` that may follow it. */
  put({ words, length }: Packed): this {
    this.#reserve(length);
    for (let word = 0; word < words.length; word++) this.#view.setInt32(this.#end + 4 * word, words[word], true);
    this.#end += length;
    return this;
  }

  flag(value: boolean | undefined): this {
    this.#bytes[this.#end++] = value === undefined ? 0xc0 : value ? 0xc3 : 0xc2;
    return this;
  }

  number(value: number): this {
    const at = this.#end;
    if (value >>> 0 === value && value < 0x80) {
      this.#bytes[this.#end++] = value;
    } else if (value >>> 0 === value || (value | 0) === value) {
      this.#bytes[at] = value < 0 ? 0xd2 : 0xce;
      this.#view.setInt32(at + 1, value);
      this.#end += 5;
    } else {
      this.#bytes[at] = 0xcb;
      this.#view.setFloat64(at + 1, value);
      this.#end += 9;
    }
    return this;
  }

  /** Adds a whole number from 0 up. `number` would write a large one as a float. */
  whole(value: number): this {
    if (value < 2 ** 32) return this.number(value);
    this.#bytes[this.#end] = 0xd3;
    this.#view.setInt32(this.#end + 1, value / 2 ** 32);
    this.#view.setInt32(this.#end + 5, value);
    this.#end += 9;
    return this;
  }

  /** The entries, which last until the next is added. The list is then empty. */
  take(): Uint8Array {
    const entries = this.#bytes.subarray(0, this.#end);
    this.length = this.#end = 0;
    return entries;
  }

  #reserve(size: number): void {
    if (this.#end + size + SLACK > this.#bytes.length) this.#grow(2 * (this.#end + size + SLACK));
  }

  #grow(size: number): void {
    const bytes = new Uint8Array(size);
    bytes.set(this.#bytes);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }
}

const EVENTS = Uint8Array.from(pack("events"));
const SLOTS = Uint8Array.from(pack("slots"));

function listOf(key: Uint8Array, parts: readonly PackedList[]): Uint8Array[] {
  const header = Buffer.allocUnsafe(5).fill(0xdd);
  header.writeUInt32BE(
    sumOf(parts, ({ length }) => length),
    1,
  );
  return [key, header, ...parts.map((part) => part.take())];
}

/** `{ time, events, slots }`. It empties the lists. */
export function packRequest(time: number, events: readonly PackedList[], slots: PackedList): Uint8Array {
  const request = Buffer.concat([pack({ time }), ...listOf(EVENTS, events), ...listOf(SLOTS, [slots])]);
  request[0] += 2;
  return request;
}
