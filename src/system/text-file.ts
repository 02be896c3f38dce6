import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { causeOf, InputError } from "../base/errors.js";

export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a byte-order mark, UTF-16 shows as a zero byte beside the first character.
  if (bytes[0] !== 0 && bytes[1] === 0) return "utf-16le";
  if (bytes[0] === 0 && bytes[1] > 0) return "utf-16be";
  return "utf-8";
}

/** A pipe or a device has no size, and may have no end. */
function readUpTo(path: string, mostBytes: number): Buffer {
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    const chunks: Buffer[] = [];
    for (let total = 0; Math.max(size, total) <= mostBytes; ) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, 2 ** 16));
      const read = readSync(file, chunk);
      if (read === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, read));
      total += read;
    }
    throw new Error(`it is larger than the limit of ${mostBytes / 2 ** 20} MiB`);
  } finally {
    closeSync(file);
  }
}

/** The bytes of a user's file, unpacked if it is gzipped. */
export function readFileBytes(path: string, mostBytes: number): Buffer {
  try {
    const bytes = readUpTo(path, mostBytes);
    return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes, { maxOutputLength: mostBytes }) : bytes;
  } catch (error) {
    throw new InputError(`${path}: cannot be read: ${causeOf(error)}`);
  }
}

/** Makes the line ends "\n". Bytes that are not of the encoding become U+FFFD. */
export function decodeText(path: string, bytes: Uint8Array, encoding = encodingOf(bytes)): string {
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes("\0")) throw new InputError(`${path}: is not text in UTF-8 or UTF-16`);
  return text.replace(/\r\n?/g, "\n");
}

/** A user's text file, perhaps gzipped, in UTF-8 or UTF-16. The caller refuses U+FFFD wherever it matters. */
export function readTextFile(path: string, mostBytes: number): string {
  return decodeText(path, readFileBytes(path, mostBytes));
}

/** XML allows nothing before its declaration, and editors leave blank lines there. */
export const withDeclarationFirst = (xml: string): string => xml.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1");
