import { helper, type Ticket } from "../runtime/helper.js";
import { allocate, heap, heap32, kernel, release, STRIP, scratch } from "../runtime/kernel.js";

/** The bytes that the parity checks take for each 64 columns. */
const CHECK_BYTES = 1024;
const FAILURES_BYTES = 2048;
/** With fewer unknowns than this, copying them to a second thread costs as much time as that thread saves. */
const LEAST_WIDTH_SHARED = 500;

/** It is asked once for each column, and its view need last only until the next call. */
type PayloadOf = (column: number) => Uint8Array;

/** Gaussian elimination on rows of `width` bits, kept as an LU factorisation in the kernel's memory. */
export class Echelon {
  readonly #width: number;
  readonly #words: number;
  readonly #stride: number;
  readonly #size: number;
  /** The bitmap of columns that have a pivot. The matrix follows it. */
  readonly #pivots: number;
  readonly #matrix: number;
  /** This area holds the vectors that have failed a check so far, followed by the checks. */
  #checks: number | undefined;
  #checkedWords = 0;

  constructor(width: number) {
    this.#width = width;
    this.#words = Math.ceil(width / 64);
    this.#stride = 8 * this.#words + STRIP;
    this.#size = (64 * this.#words + 1) * this.#stride;
    this.#pivots = allocate(this.#size);
    this.#matrix = this.#pivots + this.#stride;
    heap().fill(0, this.#pivots, this.#matrix);
  }

  /**
   * Takes `count` rows, which `write` puts into zeroed memory. Returns each one's pivot column, or -1 if it depends
   * on the rows before it. The view lasts until the next call into this folder.
   */
  add(count: number, write: (row: number, memory: Uint8Array, at: number) => void): Int32Array {
    const [rows, columns, selectors] = scratch(count * this.#stride, 4 * count, 8 * count);
    const memory = heap().fill(0, rows, rows + count * this.#stride);
    for (let row = 0; row < count; row++) write(row, memory, rows + row * this.#stride);
    kernel.eliminate(this.#matrix, this.#pivots, this.#words, this.#stride, rows, count, columns, selectors);
    return heap32().subarray(columns / 4, columns / 4 + count);
  }

  /** Draws parity checks on the first `columns`, which all rows so far pass. */
  drawChecks(columns: number): void {
    this.#checks ??= allocate(FAILURES_BYTES + CHECK_BYTES * this.#words);
    this.#checkedWords = Math.min(this.#words, Math.ceil(columns / 64));
    heap().fill(0, this.#checks, this.#checks + FAILURES_BYTES);
    kernel.drawChecks(this.#checks + FAILURES_BYTES, this.#matrix, this.#pivots, this.#checkedWords, this.#stride);
  }

  /**
   * If true, the row is certainly independent of those before the checks were drawn and of all that were shown to
   * them since. If false, it most likely is not. Each true spends one of 128 checks.
   */
  failsCheck(write: (memory: Uint8Array, at: number) => void): boolean {
    const [row] = scratch(8 * this.#words);
    const failures = this.#checks as number;
    write(heap().fill(0, row, row + 8 * this.#words), row);
    return kernel.failsCheck(failures + FAILURES_BYTES, failures, row, this.#checkedWords) !== 0;
  }

  /**
   * At full rank, the unknowns, given the right-hand side of each column's pivot row. The view is as short-lived.
   * If the helper thread is idle, it solves for the second half of each payload.
   */
  solve(blockSize: number, payloadOf: PayloadOf): Uint8Array {
    const width = this.#width;
    const [payloads, strips] = scratch(width * blockSize, 64 * this.#words * STRIP);
    if (!this.#solveShared(blockSize, payloadOf, payloads, strips)) {
      const memory = heap();
      for (let column = 0; column < width; column++) memory.set(payloadOf(column), payloads + column * blockSize);
      kernel.substitute(this.#matrix, this.#stride, width, payloads, blockSize, strips);
    }
    return heap().subarray(payloads, payloads + width * blockSize);
  }

  /**
   * Has the helper thread do the whole solve, if it is free. The helper keeps the first `size` bytes, and hashes them.
   */
  solveAside(blockSize: number, size: number | null, payloadOf: PayloadOf): Ticket | undefined {
    const blocks = this.#width;
    const stride = this.#stride;
    const matrixSize = this.#size - this.#stride;
    const bytes = helper.bufferFor(matrixSize + blocks * blockSize);
    if (!bytes) return undefined;
    bytes.set(heap().subarray(this.#matrix, this.#matrix + matrixSize));
    for (let column = 0; column < blocks; column++) bytes.set(payloadOf(column), matrixSize + column * blockSize);
    return helper.send({ kind: "solve", matrixSize, stride, blocks, blockSize, size }, bytes);
  }

  /** Leaves the unknowns at `payloads`, unless the helper cannot take its half. */
  #solveShared(blockSize: number, payloadOf: PayloadOf, payloads: number, strips: number): boolean {
    const width = this.#width;
    const rest = STRIP * Math.floor(blockSize / 2 / STRIP);
    const memory = heap();
    if (rest === 0 || width < LEAST_WIDTH_SHARED || !helper.isIdle) return false;
    const own = blockSize - rest;
    const ticket = this.solveAside(rest, null, (column) => {
      const payload = payloadOf(column);
      memory.set(payload.subarray(0, own), payloads + column * own);
      return payload.subarray(own);
    });
    if (!ticket) return false;
    kernel.substitute(this.#matrix, this.#stride, width, payloads, own, strips);
    const { bytes } = ticket.collect();
    for (let column = width; column-- > 0; ) {
      kernel.copy(payloads + column * blockSize, payloads + column * own, own);
      memory.set(bytes.subarray(column * rest, (column + 1) * rest), payloads + column * blockSize + own);
    }
    helper.recycle(bytes);
    return true;
  }

  release(): void {
    release(this.#pivots, this.#size);
    if (this.#checks !== undefined) release(this.#checks, FAILURES_BYTES + CHECK_BYTES * this.#words);
  }
}
