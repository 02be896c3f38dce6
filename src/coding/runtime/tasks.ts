// Work that a second thread can do. A task's input and output lie in one buffer, which goes there and back.
import { createHash } from "node:crypto";
import { heap, kernel, STRIP, scratch } from "./kernel.js";

/** In: the LU factors, then each column's payload. Out: the file. */
export interface Solving {
  kind: "solve";
  matrixSize: number;
  stride: number;
  blocks: number;
  blockSize: number;
  /** The size of the file. It is null where the payloads are only a part of each block. */
  size: number | null;
}

/** In: the blocks, then `count` bitmaps of `words` 64-bit words. Out: the packets. */
export interface Encoding {
  kind: "encode";
  words: number;
  count: number;
  vectorSize: number;
  blockSize: number;
}

export type Task = Solving | Encoding;

export function sha256Of(file: Uint8Array): string {
  return createHash("sha256").update(file).digest("hex");
}

/** The scratch space that `encodeDense` needs: for the packets, and for the kernel. */
export function encodingSpace({ count, vectorSize, blockSize }: Encoding): [packets: number, strips: number] {
  return [count * (vectorSize + blockSize), count * STRIP];
}

/** Writes each packet, its vector and then its payload. All are addresses in the kernel's memory. */
export function encodeDense(work: Encoding, source: number, bitmaps: number, packets: number, strips: number): void {
  const { words, count, vectorSize, blockSize } = work;
  const packetSize = vectorSize + blockSize;
  for (let i = 0; i < count; i++) kernel.copy(packets + i * packetSize, bitmaps + i * 8 * words, vectorSize);
  kernel.multiply(packets + vectorSize, packetSize, bitmaps, words, count, source, blockSize, strips);
}

/** Returns a solved file's SHA-256. */
export function runTask(task: Task, bytes: Uint8Array): string | undefined {
  if (task.kind === "encode") {
    const { words, count, blockSize } = task;
    const sourceSize = 64 * words * blockSize;
    const space = encodingSpace(task);
    const [source, packets, strips] = scratch(sourceSize + count * 8 * words, ...space);
    heap().set(bytes.subarray(0, sourceSize + count * 8 * words), source);
    encodeDense(task, source, source + sourceSize, packets, strips);
    bytes.set(heap().subarray(packets, packets + space[0]));
    return undefined;
  }
  const { matrixSize, stride, blocks, blockSize, size } = task;
  const [matrix, strips] = scratch(bytes.length, (blocks + 64) * STRIP);
  heap().set(bytes, matrix);
  kernel.substitute(matrix, stride, blocks, matrix + matrixSize, blockSize, strips);
  const file = heap().subarray(matrix + matrixSize, matrix + matrixSize + (size ?? blocks * blockSize));
  bytes.set(file);
  return size === null ? undefined : sha256Of(file);
}
