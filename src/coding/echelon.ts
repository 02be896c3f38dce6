import { helper, type Ticket } from "./helper.js";
import { allocate, heap, heap32, kernel, release, STRIP, scratch } from "./kernel.js";

/** For each 64 columns. */
const CHECK_BYTES = 1024;
const FAILURES_BYTES = 2048;

/** Gaussian elimination on rows of `width` bits, kept as an LU factorisation in the kernel's memory. */
export class Echelon {
  readonly #width: number;
  readonly #words: number;
  readonly #stride: number;
  readonly #size: number;
  /** The bitmap of columns that have a pivot. The matrix follows it. */
  readonly #pivots: number;
  readonly #matrix: number;
  /** What vectors have failed so far, and then the checks. */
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

  /** At full rank, the unknowns, given the right-hand side of each column's pivot row. The view is as short-lived. */
  solve(blockSize: number, payloadOf: (column: number) => Uint8Array): Uint8Array {
    const size = this.#width * blockSize;
    const [payloads, strips] = scratch(size, 64 * this.#words * STRIP);
    const memory = heap();
    for (let column = 0; column < this.#width; column++) memory.set(payloadOf(column), payloads + column * blockSize);
    kernel.substitute(this.#matrix, this.#stride, this.#width, payloads, blockSize, strips);
    return memory.subarray(payloads, payloads + size);
  }

  /** The same by the helper, if it can take that now. It keeps the first `size` bytes. */
  solveAside(blockSize: number, size: number, payloadOf: (column: number) => Uint8Array): Ticket | undefined {
    const [blocks, stride, matrixSize] = [this.#width, this.#stride, this.#size - this.#stride];
    const bytes = helper.bufferFor(matrixSize + blocks * blockSize);
    if (!bytes) return undefined;
    bytes.set(heap().subarray(this.#matrix, this.#matrix + matrixSize));
    for (let column = 0; column < blocks; column++) bytes.set(payloadOf(column), matrixSize + column * blockSize);
    return helper.send({ kind: "solve", matrixSize, stride, blocks, blockSize, size }, bytes);
  }

  release(): void {
    release(this.#pivots, this.#size);
    if (this.#checks !== undefined) release(this.#checks, FAILURES_BYTES + CHECK_BYTES * this.#words);
  }
}
