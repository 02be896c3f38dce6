import type { FileLayout } from "../code.js";
import { aligned, allocate, heap, heap32, kernel, release, STRIP } from "../runtime/kernel.js";
import type { Coded } from "../vector.js";
import { Echelon } from "./echelon.js";
import type { SparseRows } from "./sparse-rows.js";
import { reduceSpareRows, type Triangulation } from "./triangulation.js";

/** The file's blocks as they become known, in the kernel's memory. */
class Unknowns {
  readonly #file: FileLayout;
  readonly #packets: readonly Coded[];
  readonly #starts: Int32Array;
  readonly #area: { address: number; size: number };
  /** One payload, with room for its vector before it and a strip of slack after it. */
  readonly #sum: number;
  readonly #blocks: number;
  readonly #columns: number;

  constructor(file: FileLayout, packets: readonly Coded[], { starts, columns, count }: SparseRows) {
    const { blocks, blockSize } = file;
    const [before, payload, all] = [blocks / 8 + STRIP, blockSize + STRIP, blocks * blockSize].map(aligned);
    // A power of two, so that few sizes are ever asked for.
    const size = before + payload + all + 4 * 2 ** Math.ceil(Math.log2(starts[count]));
    this.#file = file;
    this.#packets = packets;
    this.#starts = starts;
    this.#area = { address: allocate(size), size };
    this.#sum = this.#area.address + before;
    this.#blocks = this.#sum + payload;
    this.#columns = this.#blocks + all;
    heap32().set(columns.subarray(0, starts[count]), this.#columns / 4);
  }

  set(column: number, block: Uint8Array): void {
    heap().set(block, this.#blocks + column * this.#file.blockSize);
  }

  /** Finds a block from a row whose other blocks are known. */
  solveFor(column: number, row: number): void {
    const { blockSize } = this.#file;
    this.#reduce(row, column);
    kernel.copy(this.#blocks + column * blockSize, this.#sum, blockSize);
  }

  /** A row's payload, less the blocks that it names. The view lasts until the next call. */
  residual(row: number): Uint8Array {
    this.#reduce(row, -1);
    return heap().subarray(this.#sum, this.#sum + this.#file.blockSize);
  }

  /** The view lasts until the next call into this folder. */
  finish(): Uint8Array {
    release(this.#area.address, this.#area.size);
    return heap().subarray(this.#blocks, this.#blocks + this.#file.size);
  }

  #reduce(row: number, except: number): void {
    const { blockSize } = this.#file;
    const { bytes } = this.#packets[row];
    const first = this.#starts[row];
    heap().set(bytes, this.#sum + blockSize - bytes.length);
    kernel.addBlocks(
      this.#sum,
      this.#columns + 4 * first,
      this.#starts[row + 1] - first,
      except,
      this.#blocks,
      blockSize,
    );
  }
}

/** Solves a triangulated system of full rank for the file. The view lasts until the next call into this folder. */
export function solveSparse(
  file: FileLayout,
  packets: readonly Coded[],
  rows: SparseRows,
  plan: Triangulation,
): Uint8Array {
  const { blockSize } = file;
  const { pivotRows, pivotColumns, inactive, spare } = plan;
  const unknowns = new Unknowns(file, packets, rows);
  const substitute = (): void => {
    for (let i = 0; i < pivotRows.length; i++) unknowns.solveFor(pivotColumns[i], pivotRows[i]);
  };
  if (inactive.length > 0) {
    // With zeros for the inactive blocks, what the spare rows leave over is the right-hand side of the dense system.
    const zeros = new Uint8Array(blockSize);
    for (const column of inactive) unknowns.set(column, zeros);
    substitute();
    const { bits, size } = reduceSpareRows(rows, plan);
    const dense = new Echelon(inactive.length);
    const columns = dense
      .add(spare.length, (row, memory, at) => {
        for (let i = 0; i < inactive.length; i++) {
          memory[at + (i >> 3)] |= ((bits[inactive[i] * size + (row >> 3)] >> (row & 7)) & 1) << (i & 7);
        }
      })
      .slice();
    const solved = dense.solve(blockSize, (column) => unknowns.residual(spare[columns.indexOf(column)]));
    for (const [i, column] of inactive.entries())
      unknowns.set(column, solved.subarray(i * blockSize, (i + 1) * blockSize));
    dense.release();
  }
  substitute();
  return unknowns.finish();
}
