// The flat frames in which one host sends another what crossed their links. Each record is, in little-endian order:
//   envelope, the emulator's own:  end of a link (u32), length of bytes (u32), arrival time (f64)
//   header, counted as airtime:    id (f64), hops (u16), form (u8), a `Manner` (u8)
//   envelope again:                when it was made (f64), length of the protocol's header (u32), file and generation (u16s)
//   bytes:                         the vector and payload, or a control message
//   the protocol's header, if any: its encoding (u8), and its bytes
// The bytes of a whole file are not copied: its record ends the frame, and they follow as a frame of their own.
// A broadcast is written once for each host. Each further end of a link that it is for follows as a u32 with REPEAT added.

import { RunError } from "../base/errors.js";
import { HEADER_SIZE } from "../coding/packet-size.js";
import type { Form } from "../coding/vector.js";
import type { SlabPool } from "./slab-pool.js";

const ENVELOPE_SIZE = 32;
const RECORD_OVERHEAD = ENVELOPE_SIZE + HEADER_SIZE;
const NO_BYTES = new Uint8Array(0);
const REPEAT = 2 ** 31;
export const MOST_HOPS = 0xffff;
/** The form of a record that carries a control message. */
export const MESSAGE = 0xff;
/** The form of a packet that is a whole file: all its blocks in a row, with no vector. The coding never sees one. */
export const WHOLE = 0xfd as Form;
/** The form of a record that stands for carrier sense on the shared channel. It takes no airtime. */
export const CARRIER = 0xfe;

const Manner = { plain: 0, broadcast: 1, bytesFollow: 2 } as const;

/** Up to this many bytes, a loop copies faster than the view that `set` needs can be made. */
const SHORT = 64;

/** A packet or a control message. */
export interface Transmittable {
  readonly id: number;
  /** The links that it has crossed. */
  readonly hops: number;
  readonly form: Form | typeof MESSAGE | typeof CARRIER;
  readonly bytes: Uint8Array;
  readonly createdAt: number;
  /** Of a packet: the numbers of its file, and of its generation in that. */
  readonly file: number;
  readonly generation: number;
}

/** Writes records one after another into slabs. */
export class FrameWriter {
  readonly #pool: SlabPool;
  #slab: Buffer = Buffer.alloc(0);
  #memory = new RecordMemory(this.#slab);
  #start = 0;
  #end = 0;
  #frames: Buffer[] = [];
  /** The last record of the frame at hand, if it is a broadcast. */
  #broadcast: { content: Transmittable; time: number; header: Transmittable | undefined } | undefined;

  constructor(pool: SlabPool) {
    this.#pool = pool;
  }

  /** Sends `content` over one more link. */
  write(address: number, time: number, content: Transmittable, header?: Transmittable, isBroadcast = false): void {
    if (isBroadcast && this.#repeats(address, time, content, header)) return;
    if (content.form === WHOLE && content.bytes.length > 0) {
      this.#writeWhole(address, time, content, header);
      return;
    }
    const isRecord = content instanceof FrameRecord;
    const length = isRecord ? content.length : content.bytes.length;
    const headerSize = header ? 1 + header.bytes.length : 0;
    const size = RECORD_OVERHEAD + length + headerSize;
    if (this.#end + size > this.#slab.length) this.#renew(size);
    this.#broadcast = isBroadcast ? { content, time, header } : undefined;
    const at = this.#end;
    const { view } = this.#memory;
    // Most of a record that is passed on stays as it is.
    if (isRecord) content.copyTo(this.#memory, at, RECORD_OVERHEAD + length);
    else this.#lay(content, at);
    view.setUint32(at, address, true);
    view.setFloat64(at + 8, time, true);
    view.setUint16(at + 24, Math.min(view.getUint16(at + 24, true) + 1, MOST_HOPS), true);
    view.setUint8(at + 27, isBroadcast ? Manner.broadcast : Manner.plain);
    view.setUint32(at + 36, headerSize, true);
    this.#end += size;
    if (!header) return;
    this.#slab[this.#end - headerSize] = header.id;
    this.#slab.set(header.bytes, this.#end - headerSize + 1);
  }

  /** The frames of all that was written since the last call. */
  take(): Buffer[] {
    this.#cut();
    return this.#frames.splice(0);
  }

  #writeWhole(address: number, time: number, content: Transmittable, header: Transmittable | undefined): void {
    const { id, hops, form, bytes, createdAt, file, generation } = content;
    this.write(address, time, { id, hops, form, bytes: NO_BYTES, createdAt, file, generation }, header);
    this.#slab[this.#end - RECORD_OVERHEAD - (header ? 1 + header.bytes.length : 0) + 27] = Manner.bytesFollow;
    this.#cut();
    this.#frames.push(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  }

  #lay({ id, hops, form, bytes, createdAt, file, generation }: Transmittable, at: number): void {
    const { view } = this.#memory;
    view.setUint32(at + 4, bytes.length, true);
    view.setFloat64(at + 16, id, true);
    view.setUint16(at + 24, Math.min(hops, MOST_HOPS), true);
    view.setUint8(at + 26, form);
    view.setFloat64(at + 28, createdAt, true);
    view.setUint16(at + 40, file, true);
    view.setUint16(at + 42, generation, true);
    this.#slab.set(bytes, at + RECORD_OVERHEAD);
  }

  #repeats(address: number, time: number, content: Transmittable, header: Transmittable | undefined): boolean {
    const last = this.#broadcast;
    if (last?.content !== content || last.time !== time || last.header !== header) return false;
    if (this.#end + 4 > this.#slab.length) return false;
    this.#memory.view.setUint32(this.#end, address + REPEAT, true);
    this.#end += 4;
    return true;
  }

  #cut(): void {
    this.#broadcast = undefined;
    if (this.#end > this.#start) this.#frames.push(this.#slab.subarray(this.#start, this.#end));
    this.#start = this.#end;
  }

  #renew(least: number): void {
    this.#cut();
    this.#slab = this.#pool.swap(this.#slab, least);
    this.#memory = new RecordMemory(this.#slab);
    this.#start = 0;
    this.#end = 0;
  }
}

/** Bytes in which records lie, and the views of them that would otherwise be made again for each. */
export class RecordMemory {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly buffer: ArrayBufferLike;
  readonly offset: number;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.bytes = new Uint8Array(buffer, byteOffset, length);
    this.view = new DataView(buffer, byteOffset, length);
    this.buffer = buffer;
    this.offset = byteOffset;
  }
}

/** A handle on a record, which reads it where it lies. */
export class FrameRecord implements Transmittable {
  memory: RecordMemory;
  at: number;

  constructor(memory: RecordMemory, at: number) {
    this.memory = memory;
    this.at = at;
  }

  get time(): number {
    return this.memory.view.getFloat64(this.at + 8, true);
  }

  get id(): number {
    return this.memory.view.getFloat64(this.at + 16, true);
  }

  get hops(): number {
    return this.memory.view.getUint16(this.at + 24, true);
  }

  get form(): Transmittable["form"] {
    return this.memory.bytes[this.at + 26] as Transmittable["form"];
  }

  get wasBroadcast(): boolean {
    return this.memory.bytes[this.at + 27] === Manner.broadcast;
  }

  get createdAt(): number {
    return this.memory.view.getFloat64(this.at + 28, true);
  }

  get file(): number {
    return this.memory.view.getUint16(this.at + 40, true);
  }

  get generation(): number {
    return this.memory.view.getUint16(this.at + 42, true);
  }

  /** The length of its bytes. */
  get length(): number {
    return this.memory.view.getUint32(this.at + 4, true);
  }

  /** Where in the memory its bytes start. */
  get start(): number {
    return this.at + RECORD_OVERHEAD;
  }

  /** Where they end, and the protocol's header starts. */
  get end(): number {
    return this.start + this.length;
  }

  /** The size of the whole record, in bytes. */
  get size(): number {
    const { view } = this.memory;
    return RECORD_OVERHEAD + view.getUint32(this.at + 4, true) + view.getUint32(this.at + 36, true);
  }

  /** A new view at each call. To keep one for each packet would be most of the garbage collector's work. */
  get bytes(): Uint8Array {
    const { memory, start } = this;
    return new Uint8Array(memory.buffer, memory.offset + start, this.end - start);
  }

  /** Copies its first `size` bytes, though perhaps not its address. */
  copyTo(target: RecordMemory, place: number, size: number): void {
    const { memory, at } = this;
    if (size > SHORT) {
      target.bytes.set(new Uint8Array(memory.buffer, memory.offset + at, size), place);
      return;
    }
    const from = memory.view;
    const to = target.view;
    to.setInt32(place + 4, from.getInt32(at + 4, true), true);
    to.setFloat64(place + 8, from.getFloat64(at + 8, true), true);
    to.setFloat64(place + 16, from.getFloat64(at + 16, true), true);
    to.setInt32(place + 24, from.getInt32(at + 24, true), true);
    to.setFloat64(place + 28, from.getFloat64(at + 28, true), true);
    for (let i = 36; i < size - 4; i += 4) to.setInt32(place + i, from.getInt32(at + i, true), true);
    // The last word may overlap the one before.
    to.setInt32(place + size - 4, from.getInt32(at + size - 4, true), true);
  }
}

/** Steps through the records of a frame, whose memory its sender may use again. */
export class FrameReader extends FrameRecord {
  /** The end of a link that the record is for. */
  address = 0;
  /** Of a whole file: the frame after this one, if `bytesFollow` says that it has one. */
  wholeBytes: Uint8Array = NO_BYTES;
  #next = 0;

  constructor(frame: Uint8Array) {
    super(new RecordMemory(frame), 0);
  }

  get bytesFollow(): boolean {
    return this.memory.bytes[this.at + 27] === Manner.bytesFollow;
  }

  /** Moves to the next record, if there is one. */
  next(): boolean {
    const size = this.memory.bytes.length;
    if (this.#next === size) return false;
    const word = this.#next + 4 <= size ? this.memory.view.getInt32(this.#next, true) : 0;
    this.address = word & (REPEAT - 1);
    if (word < 0 && this.#next > 0) {
      this.#next += 4;
      return true;
    }
    this.at = this.#next;
    this.#next = this.start <= size ? this.at + this.size : this.start;
    if (this.#next > size) throw new RunError(`a frame of ${size} bytes is cut short in the record at byte ${this.at}`);
    return true;
  }
}
