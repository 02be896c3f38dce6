// Most long control messages are lists of ids or counts. These write and read such a list in the very bytes that
// msgpackr does, several times as fast, since they box no number.

let buffer = Buffer.alloc(0);
let view = new DataView(buffer.buffer);
let used = 0;
/** Where a list is read into, so that no new one has to grow. */
const items: number[] = [];

const LEAST_BUFFER = 2 ** 16;
const MOST_ITEMS = 0xffff;

/** Undefined unless it is a list of at most 65,535 numbers, none negative. */
export function packNumbers(list: unknown): Uint8Array | undefined {
  if (!Array.isArray(list) || list.length > MOST_ITEMS || typeof list[0] !== "number") return undefined;
  const { length } = list;
  if (used + 3 + 9 * length > buffer.length) {
    buffer = Buffer.allocUnsafeSlow(Math.max(LEAST_BUFFER, 3 + 9 * length));
    view = new DataView(buffer.buffer);
    used = 0;
  }
  const out = view;
  let at = used + (length < 16 ? 1 : 3);
  out.setUint8(used, length < 16 ? 0x90 + length : 0xdc);
  if (length >= 16) out.setUint16(used + 1, length);
  for (let index = 0; index < length; index++) {
    const item = list[index];
    if (typeof item !== "number" || !(item > 0 || Object.is(item, 0))) return undefined;
    if (item >>> 0 !== item) {
      out.setUint8(at, 0xcb);
      out.setFloat64(at + 1, item);
      at += 9;
    } else if (item < 0x80) {
      out.setUint8(at++, item);
    } else if (item < 0x100) {
      out.setUint16(at, 0xcc00 + item);
      at += 2;
    } else if (item < 0x10000) {
      out.setUint8(at, 0xcd);
      out.setUint16(at + 1, item);
      at += 3;
    } else {
      out.setUint8(at, 0xce);
      out.setUint32(at + 1, item);
      at += 5;
    }
  }
  const bytes = new Uint8Array(buffer.buffer, used, at - used);
  used = at;
  return bytes;
}

/** Undefined unless the MessagePack at `start` is such a list. */
export function unpackNumbers(source: DataView, start: number): number[] | undefined {
  const first = source.getUint8(start);
  if (first !== 0xdc && first >> 4 !== 9) return undefined;
  const length = first === 0xdc ? source.getUint16(start + 1) : first & 15;
  let at = start + (first === 0xdc ? 3 : 1);
  for (let index = 0; index < length; index++) {
    const token = source.getUint8(at++);
    if (token < 0x80) items[index] = token;
    else if (token === 0xcc) items[index] = source.getUint8(at++);
    else if (token === 0xcd) items[index] = source.getUint16(at);
    else if (token === 0xce) items[index] = source.getUint32(at);
    else if (token === 0xcb) items[index] = source.getFloat64(at);
    else return undefined;
    if (token > 0xcc) at += token === 0xcd ? 2 : 4;
    else if (token === 0xcb) at += 8;
  }
  return items.slice(0, length);
}
