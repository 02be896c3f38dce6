// The requests to a program. They hold an entry for every packet and every link, whose keys are packed here only once.
import { sumOf } from "../../src/base/arithmetic.js";
import { pack } from "../../src/wire/message-pack.js";
import { Verbatim } from "../radio/control-message.js";

/** The keys of one kind of map. */
export class Shape {
  readonly keys: readonly Uint8Array[];

  /** At most 15. */
  constructor(...keys: string[]) {
    this.keys = keys.map((key) => Uint8Array.from(pack(key)));
  }
}

/** A list in MessagePack, which is written as it grows. */
export class PackedList {
  length = 0;
  #bytes = new Uint8Array(1024);
  #view = new DataView(this.#bytes.buffer);
  #end = 0;

  /** Adds a map of plain data. A `Verbatim` stands for its bytes. */
  add(map: object): void {
    this.addAs(new Shape(...Object.keys(map)), Object.values(map));
  }

  addAs(shape: Shape, values: readonly unknown[]): void {
    this.length++;
    this.#map(shape, values);
  }

  /** The entries, which last until the next is added. The list is then empty. */
  take(): Uint8Array {
    const entries = this.#bytes.subarray(0, this.#end);
    this.length = this.#end = 0;
    return entries;
  }

  #map({ keys }: Shape, values: readonly unknown[]): void {
    this.#reserve(1);
    this.#bytes[this.#end++] = 0x80 + keys.length;
    for (let index = 0; index < keys.length; index++) {
      this.#raw(keys[index]);
      const value = values[index];
      if (typeof value === "number") this.#number(value);
      else if (typeof value === "boolean") this.#bytes[this.#end++] = value ? 0xc3 : 0xc2;
      else if (value === undefined) this.#bytes[this.#end++] = 0xc0;
      else if (typeof value === "bigint") this.#long(value);
      else if (value instanceof Verbatim) this.#raw(value.bytes);
      else if (value instanceof Point) this.#map(POINT, [value.x, value.y]);
      else this.#raw(pack(value));
    }
  }

  #number(value: number): void {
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
  }

  #long(value: bigint): void {
    this.#bytes[this.#end] = 0xd3;
    this.#view.setBigInt64(this.#end + 1, value);
    this.#end += 9;
  }

  /** It leaves room for a number after them. */
  #raw(bytes: Uint8Array): void {
    const { length } = bytes;
    this.#reserve(length + 9);
    const [target, at] = [this.#bytes, this.#end];
    if (length > 32) target.set(bytes, at);
    else for (let i = 0; i < length; i++) target[at + i] = bytes[i];
    this.#end += length;
  }

  #reserve(size: number): void {
    if (this.#end + size <= this.#bytes.length) return;
    const bytes = new Uint8Array(2 * (this.#end + size));
    bytes.set(this.#bytes);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }
}

const POINT = new Shape("x", "y");

/** A position or a velocity. */
export class Point {
  readonly x: number;
  readonly y: number;

  constructor({ x, y }: Point) {
    this.x = x;
    this.y = y;
  }
}

/** A value that is sent again and again. */
export function packed(value: unknown): Verbatim {
  return new Verbatim(Uint8Array.from(pack(value)));
}

const [EVENTS, SLOTS] = new Shape("events", "slots").keys;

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
