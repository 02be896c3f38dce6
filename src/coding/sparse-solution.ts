import type { FileLayout } from "./code.js";
import { Echelon } from "./echelon.js";
import { allocate, heap, heap32, kernel, release, STRIP } from "./kernel.js";
import { reduceSpareRows, type SparseRows, type Triangulation } from "./triangulation.js";
import { type Coded, payloadOf } from "./vector.js";

/** The file's blocks as they become known, in the kernel's memory. */
class Unknowns {
  readonly #file: FileLayout;
  readonly #size: number;
  readonly #blocks: number;
  /** One payload with a strip of slack, and a list of addresses. */
  readonly #sum: number;
  readonly #addresses: number;

  constructor(file: FileLayout) {
    const stride = Math.ceil(file.blockSize / STRIP + 1) * STRIP;
    this.#file = file;
    this.#size = stride + 4 * (file.blocks + 32) + file.blocks * file.blockSize;
    this.#sum = allocate(this.#size);
    this.#addresses = this.#sum + stride;
    this.#blocks = this.#addresses + Math.ceil(file.blocks / 32) * STRIP;
  }

  #at(column: number): number {
    return this.#blocks + column * this.#file.blockSize;
  }

  set(column: number, block: Uint8Array): void {
    heap().set(block, this.#at(column));
  }

  /** A packet's payload, less the blocks that it names but for `except`. The view lasts until the next call. */
  residual(packet: Coded, columns: readonly number[], except = -1): Uint8Array {
    const { blocks, blockSize } = this.#file;
    const integers = heap32();
    let count = 0;
    for (const column of columns) if (column !== except) integers[this.#addresses / 4 + count++] = this.#at(column);
    heap().set(payloadOf(packet, blocks), this.#sum);
    kernel.addRows(this.#sum, this.#addresses, count, blockSize);
    return heap().subarray(this.#sum, this.#sum + blockSize);
  }

  /** The view lasts until the next call into this folder. */
  finish(): Uint8Array {
    release(this.#sum, this.#size);
    return heap().subarray(this.#blocks, this.#blocks + this.#file.size);
  }
}

/** Solves a triangulated system of full rank for the file. The view lasts until the next call into this folder. */
export function solveSparse(
  file: FileLayout,
  packets: readonly Coded[],
  rows: SparseRows,
  plan: Triangulation,
): Uint8Array {
  const { blocks, blockSize } = file;
  const { pivotRows, pivotColumns, inactive, spare } = plan;
  const unknowns = new Unknowns(file);
  const substitute = (): void => {
    for (const [i, row] of pivotRows.entries()) {
      unknowns.set(pivotColumns[i], unknowns.residual(packets[row], rows[row], pivotColumns[i]));
    }
  };
  if (inactive.length > 0) {
    // With zeros for the inactive blocks, what the spare rows leave over is the right-hand side of the dense system.
    const zeros = new Uint8Array(blockSize);
    for (const column of inactive) unknowns.set(column, zeros);
    substitute();
    const { bits, size } = reduceSpareRows(rows, blocks, plan);
    const dense = new Echelon(inactive.length);
    const columns = dense
      .add(spare.length, (row, memory, at) => {
        for (let i = 0; i < inactive.length; i++) {
          memory[at + (i >> 3)] |= ((bits[inactive[i] * size + (row >> 3)] >> (row & 7)) & 1) << (i & 7);
        }
      })
      .slice();
    const solved = dense.solve(blockSize, (column) => {
      const row = spare[columns.indexOf(column)];
      return unknowns.residual(packets[row], rows[row]);
    });
    for (const [i, column] of inactive.entries())
      unknowns.set(column, solved.subarray(i * blockSize, (i + 1) * blockSize));
    dense.release();
  }
  substitute();
  return unknowns.finish();
}
