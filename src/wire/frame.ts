// The flat frames in which one host sends another what crossed their links. Each record is, in little-endian order:
//   envelope, the emulator's own:  link (u32), length of bytes (u32), arrival time (f64)
//   header, counted as airtime:    id (f64), hops (u16), form (u16)
//   bytes:                         the vector and payload, or a control message
import type { Form } from "../coding/vector.js";
import { RunError } from "../errors.js";

const ENVELOPE_SIZE = 16;
export const HEADER_SIZE = 12;
const RECORD_OVERHEAD = ENVELOPE_SIZE + HEADER_SIZE;
const MOST_HOPS = 0xffff;
/** The form of a record that carries a control message. */
export const MESSAGE = 0xff;

const SMALLEST_SLAB = 2 ** 14;
const LARGEST_SLAB = 2 ** 19;

/** A packet or a control message. */
export interface Cargo {
  readonly id: number;
  /** The links that it has crossed. */
  readonly hops: number;
  readonly form: Form | typeof MESSAGE;
  readonly bytes: Uint8Array;
}

/** Writes records one after another into slabs. No byte is written twice: ZeroMQ reads after `send` has returned. */
export class FrameWriter {
  #slab: Buffer = Buffer.alloc(0);
  #view = new DataView(this.#slab.buffer);
  #start = 0;
  #end = 0;
  #frames: Buffer[] = [];

  /** Sends `cargo` over one more link. */
  write(link: number, time: number, { id, hops, form, bytes }: Cargo): void {
    const size = RECORD_OVERHEAD + bytes.length;
    if (this.#end + size > this.#slab.length) this.#renew(size);
    const at = this.#end;
    const view = this.#view;
    view.setUint32(at, link, true);
    view.setUint32(at + 4, bytes.length, true);
    view.setFloat64(at + 8, time, true);
    view.setFloat64(at + 16, id, true);
    view.setUint16(at + 24, Math.min(hops + 1, MOST_HOPS), true);
    view.setUint16(at + 26, form, true);
    this.#slab.set(bytes, at + RECORD_OVERHEAD);
    this.#end += size;
  }

  /** The frames of all that was written since the last call. */
  take(): Buffer[] {
    this.#cut();
    return this.#frames.splice(0);
  }

  #cut(): void {
    if (this.#end > this.#start) this.#frames.push(this.#slab.subarray(this.#start, this.#end));
    this.#start = this.#end;
  }

  #renew(least: number): void {
    this.#cut();
    this.#slab = Buffer.allocUnsafeSlow(Math.max(least, SMALLEST_SLAB, Math.min(2 * this.#slab.length, LARGEST_SLAB)));
    this.#view = new DataView(this.#slab.buffer);
    this.#start = 0;
    this.#end = 0;
  }
}

export type RecordVisitor = (
  link: number,
  time: number,
  id: number,
  hops: number,
  form: Cargo["form"],
  bytes: Uint8Array,
) => void;

/** Calls `visit` for each record. Its bytes are a view of the frame. */
export function readFrame(frame: Uint8Array, visit: RecordVisitor): void {
  const { buffer, byteOffset, length: size } = frame;
  const view = new DataView(buffer, byteOffset, size);
  for (let at = 0; at < size; ) {
    const start = at + RECORD_OVERHEAD;
    const length = start <= size ? view.getUint32(at + 4, true) : size;
    if (start + length > size) throw new RunError(`a frame of ${size} bytes is cut short in the record at byte ${at}`);
    visit(
      view.getUint32(at, true),
      view.getFloat64(at + 8, true),
      view.getFloat64(at + 16, true),
      view.getUint16(at + 24, true),
      view.getUint16(at + 26, true) as Cargo["form"],
      new Uint8Array(buffer, byteOffset + start, length),
    );
    at = start + length;
  }
}
