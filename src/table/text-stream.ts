// A trace or a map as text, a piece at a time, whatever its compression, encoding and line ends.
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Breathe } from "../base/breathe.js";
import { causeOf, InputError, systemCode } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { encodingOf } from "../system/text-file.js";
import { whyNoText } from "./packages.js";
import type { Line } from "./source.js";

export const TRACE_KEY = "traffic.trace";

const CHUNK_BYTES = 2 ** 18;
/** A small file may compress to next to nothing, and does no harm. */
const HARMLESS_BYTES = 2 ** 22;

/** The file does not say what its encoding is, and it is not UTF-8. */
export class NotUtf8 extends Error {}

export async function startOf(file: string): Promise<Buffer> {
  const handle = await open(file);
  return (await handle.read(Buffer.alloc(8), 0, 8, 0).finally(() => handle.close())).buffer;
}

async function* bytesOf(file: string, key: string): AsyncGenerator<Buffer> {
  let stream: Readable | undefined;
  try {
    const magic = await startOf(file);
    const gunzip = magic.readUInt16BE() === 0x1f8b ? createGunzip({ chunkSize: CHUNK_BYTES }) : undefined;
    const source = createReadStream(file, { highWaterMark: CHUNK_BYTES });
    stream = gunzip ? pipeline(source, gunzip, () => {}) : source;
    let size = 0;
    for await (const chunk of stream) {
      const advice = size === 0 ? whyNoText(file, chunk, key) : undefined;
      if (advice !== undefined) throw new Error(advice);
      size += chunk.length;
      if (gunzip && size > Math.max(HARMLESS_BYTES, LIMITS.gzipRatio * gunzip.bytesWritten)) {
        throw new Error(
          `it unpacks to over ${LIMITS.gzipRatio} times its size, which is the limit. If it is sound, unpack it and name that in ${key}`,
        );
      }
      yield chunk;
    }
  } catch (error) {
    const damaged = systemCode(error)?.startsWith("Z_") ? "its gzip data is cut short or damaged: " : "";
    throw new InputError(`${file}: cannot be read: ${damaged}${causeOf(error)}`);
  } finally {
    stream?.destroy();
  }
}

/** What the first bytes say of the encoding. A mark outranks the scenario, which outranks XML's declaration. */
function decoderOf(file: string, first: Buffer, given: string | undefined): TextDecoder {
  const start = first.toString("latin1", 0, 200);
  const marked = encodingOf(first) !== "utf-8" || start.startsWith("\xef\xbb\xbf");
  // A file that declares UTF-16 in single bytes was converted after it was written.
  const declared = /^<\?xml[^>]*encoding=["'](?!utf-?16)([\w-]+)/i.exec(start)?.[1];
  const encoding = marked ? encodingOf(first) : (given ?? declared ?? "utf-8");
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(`${file}: no encoding is called "${encoding}". Set traffic.trace.encoding`);
  }
}

/** Line ends come as "\n". `key` is the scenario's key that names the file. */
export async function* textOf(file: string, encoding: string | undefined, key = TRACE_KEY): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  const decode = (bytes?: Buffer): string => {
    try {
      return decoder?.decode(bytes, { stream: bytes !== undefined }) ?? "";
    } catch {
      if (encoding === undefined && decoder?.encoding === "utf-8") throw new NotUtf8();
      const advice = key === TRACE_KEY ? `. Check ${key}.encoding` : "";
      throw new InputError(`${file}: is not valid ${decoder?.encoding}${advice}`);
    }
  };
  let afterReturn = false;
  for await (const bytes of bytesOf(file, key)) {
    decoder ??= decoderOf(file, bytes, encoding);
    const text = decode(bytes);
    if (text.includes("\0")) throw new InputError(`${file}: is not text in UTF-8, UTF-16 or a code page`);
    yield text.slice(afterReturn && text[0] === "\n" ? 1 : 0).replace(/\r\n?/g, "\n");
    afterReturn = text.endsWith("\r");
  }
  decode();
}

/** Whole lines in batches, each with the number of its first line. */
export async function* linesOf(
  file: string,
  encoding: string | undefined,
  longest: number = LIMITS.lineLength,
): AsyncGenerator<{ first: number; lines: string[] }> {
  let rest = "";
  let first = 1;
  for await (const text of textOf(file, encoding)) {
    const lines = text.split("\n");
    lines[0] = rest + lines[0];
    if (lines[0].length > longest) {
      throw new InputError(
        `${file}:${first}: this line is over the limit of ${longest} characters. Is traffic.trace the right file?`,
      );
    }
    rest = lines.pop() as string;
    yield { first, lines };
    first += lines.length;
  }
  // DOS ends a file with Ctrl-Z.
  if (rest !== "" && rest !== "\x1a") yield { first, lines: [rest] };
}

const MOST_HEAD_LINES = 1100;

/** Enough lines from the start of a file to tell its format by. None is blank, and only a very long one is cut short. */
export async function headOf(file: string, encoding: string | undefined, breathe: Breathe): Promise<Line[]> {
  const head: Line[] = [];
  let rest = "";
  let number = 0;
  let size = 0;
  const take = (text: string): void => {
    number++;
    if (text.trim() === "" || text === "\x1a" || head.length === MOST_HEAD_LINES) return;
    head.push({ text, number });
    size += text.length;
  };
  for await (const text of textOf(file, encoding)) {
    const lines = (rest + text).split("\n");
    rest = lines.pop() as string;
    lines.forEach(take);
    if (rest.length >= CHUNK_BYTES) break;
    if (size >= CHUNK_BYTES / 2 || head.length === MOST_HEAD_LINES) return head;
    await breathe();
  }
  take(rest);
  return head;
}
