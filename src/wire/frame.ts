// The flat frame in which one host sends another all that crossed their links in one step. Each record is, in
// little-endian order:
//   envelope, the emulator's own:  link (u32), length of bytes (u32), arrival time (f64)
//   header, counted as airtime:    id (f64), hops (u16), form (u16)
//   bytes:                         the vector and payload, or a control message
import type { Form } from "../coding/vector.js";
import { RunError } from "../errors.js";

const ENVELOPE_SIZE = 16;
export const HEADER_SIZE = 12;
export const RECORD_OVERHEAD = ENVELOPE_SIZE + HEADER_SIZE;
export const MOST_HOPS = 0xffff;
/** The form of a record that carries a control message. */
export const MESSAGE = 0xff;

export interface Transmission {
  link: number;
  time: number;
  id: number;
  /** Links crossed, this one included. */
  hops: number;
  form: Form | typeof MESSAGE;
  bytes: Uint8Array;
}

/** Always a new buffer: ZeroMQ reads it after `send` has returned. */
export function encodeFrame(transmissions: readonly Transmission[]): Buffer {
  let size = 0;
  for (const { bytes } of transmissions) size += RECORD_OVERHEAD + bytes.length;
  const frame = Buffer.allocUnsafeSlow(size);
  const view = new DataView(frame.buffer);
  let at = 0;
  for (const { link, time, id, hops, form, bytes } of transmissions) {
    view.setUint32(at, link, true);
    view.setUint32(at + 4, bytes.length, true);
    view.setFloat64(at + 8, time, true);
    view.setFloat64(at + 16, id, true);
    view.setUint16(at + 24, hops, true);
    view.setUint16(at + 26, form, true);
    frame.set(bytes, at + RECORD_OVERHEAD);
    at += RECORD_OVERHEAD + bytes.length;
  }
  return frame;
}

/** Appends the frame's records to `into`. Their bytes are views of the frame. */
export function decodeFrame(frame: Uint8Array, into: Transmission[]): void {
  const { buffer, byteOffset, length: size } = frame;
  const view = new DataView(buffer, byteOffset, size);
  for (let at = 0; at < size; ) {
    const start = at + RECORD_OVERHEAD;
    const length = start <= size ? view.getUint32(at + 4, true) : Infinity;
    if (start + length > size) throw new RunError(`a frame of ${size} bytes is cut short in the record at byte ${at}`);
    into.push({
      link: view.getUint32(at, true),
      time: view.getFloat64(at + 8, true),
      id: view.getFloat64(at + 16, true),
      hops: view.getUint16(at + 24, true),
      form: view.getUint16(at + 26, true) as Transmission["form"],
      bytes: new Uint8Array(buffer, byteOffset + start, length),
    });
    at = start + length;
  }
}
