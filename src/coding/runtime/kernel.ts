import { readFileSync } from "node:fs";
import { RunError } from "../../base/errors.js";
import { installedPath } from "../../system/installation.js";

/** The functions of kernel/, which documents them. Every address is an offset into `heap()`. */
interface Kernel {
  memory: WebAssembly.Memory;
  heapBase(): number;
  eliminate(
    matrix: number,
    pivots: number,
    words: number,
    stride: number,
    rows: number,
    count: number,
    columns: number,
    selectors: number,
  ): void;
  drawChecks(checks: number, matrix: number, pivots: number, words: number, stride: number): void;
  failsCheck(checks: number, failures: number, vector: number, words: number): number;
  substitute(matrix: number, stride: number, blocks: number, payloads: number, blockSize: number, strips: number): void;
  multiply(
    payloads: number,
    payloadStride: number,
    bitmaps: number,
    words: number,
    count: number,
    blocks: number,
    blockSize: number,
    strips: number,
  ): void;
  peel(
    starts: number,
    columns: number,
    count: number,
    width: number,
    pivotRows: number,
    pivotColumns: number,
    states: number,
    work: number,
  ): number;
  cancelPivots(
    starts: number,
    columns: number,
    pivotRows: number,
    pivotColumns: number,
    pivots: number,
    table: number,
    size: number,
  ): void;
  multiply256(
    payloads: number,
    payloadStride: number,
    factors: number,
    factorStride: number,
    count: number,
    blocks: number,
    width: number,
    blockSize: number,
    strips: number,
  ): void;
  sum256(target: number, addresses: number, factors: number, count: number, bytes: number, lists: number): void;
  eliminate256(matrix: number, pivots: number, width: number, stride: number, vector: number, work: number): number;
  copy(to: number, from: number, bytes: number): void;
  sumSubsets(
    sums: number,
    subsets: number,
    coins: number,
    addresses: number,
    count: number,
    bytes: number,
    work: number,
  ): void;
  addSubset(target: number, coins: number, addresses: number, first: number, count: number, bytes: number): void;
  addRows(target: number, addresses: number, count: number, bytes: number): void;
  addBlocks(target: number, columns: number, count: number, except: number, blocks: number, blockSize: number): void;
}

/** Bytes that the kernel handles at once. It may read or write this far past a row. */
export const STRIP = 128;
const PAGE = 65536;

function instantiate(): Kernel {
  const compiled = new WebAssembly.Module(readFileSync(installedPath("dist", "kernel.wasm")));
  try {
    return new WebAssembly.Instance(compiled).exports as unknown as Kernel;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new RunError("coding cannot reserve its memory. Raise ulimit -v, or give node --disable-wasm-trap-handler");
  }
}

export const kernel = instantiate();

let bytes = new Uint8Array(kernel.memory.buffer);
let integers = new Int32Array(kernel.memory.buffer);
let top = aligned(kernel.heapBase());
/** A run asks for the same few sizes again and again, so freed areas are kept by size and never merged. */
const freed = new Map<number, number[]>();
let scratchArea = { address: 0, size: 0 };

/** Rounds up to whole strips. */
export function aligned(size: number): number {
  return Math.ceil(size / STRIP) * STRIP;
}

/** The kernel's memory. `allocate` and `scratch` invalidate the view. */
export function heap(): Uint8Array {
  return bytes;
}

/** The same memory as `heap()`, indexed by address / 4. */
export function heap32(): Int32Array {
  return integers;
}

/** Each growth sets the garbage collector off, so it takes half as much again if it can. Unused pages cost nothing. */
function grow(least: number): void {
  for (const size of [least + bytes.length / 2, least]) {
    try {
      kernel.memory.grow(Math.ceil(size / PAGE));
    } catch {
      continue;
    }
    bytes = new Uint8Array(kernel.memory.buffer);
    integers = new Int32Array(kernel.memory.buffer);
    return;
  }
  throw new RunError(
    "coding needs more than one host can address, which is 4 GiB or less under ulimit -v: use more processes or fewer blocks",
  );
}

/** Grows the memory so that it reaches `end`, and one strip beyond that. */
export function makeReadable(end: number): void {
  if (end + STRIP > bytes.length) grow(end + STRIP - bytes.length);
}

/** An uninitialised area of `size` bytes, followed by a strip of slack. */
export function allocate(size: number): number {
  const reused = freed.get(size)?.pop();
  if (reused !== undefined) return reused;
  const address = top;
  const end = top + aligned(size) + STRIP;
  makeReadable(end);
  top = end;
  return address;
}

export function release(address: number, size: number): void {
  const addresses = freed.get(size);
  if (addresses) addresses.push(address);
  else freed.set(size, [address]);
}

/** Uninitialised areas of the given sizes, each followed by a strip of slack, valid until the next call. */
export function scratch(...sizes: number[]): number[] {
  let needed = 0;
  const offsets = sizes.map((size) => {
    const offset = needed;
    needed += aligned(size) + STRIP;
    return offset;
  });
  if (needed > scratchArea.size) {
    const size = Math.max(needed, Math.ceil(1.5 * scratchArea.size));
    scratchArea = { address: allocate(size), size };
  }
  return offsets.map((offset) => scratchArea.address + offset);
}
