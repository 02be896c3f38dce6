import type { FileLayout } from "../code.js";
import type { Coded } from "../vector.js";
import type { Decoder } from "./decoder.js";
import { Echelon } from "./echelon.js";
import { SparseRows } from "./sparse-rows.js";
import { solveSparse } from "./sparse-solution.js";
import { reduceSpareRows, triangulate } from "./triangulation.js";

/** Rows beyond the missing rank to take in one pass, in units of the square root of K. */
const SPARE_ROWS = 2;
const ROWS_A_BATCH = 1024;

/**
 * The rows that are sums of earlier rows. Every sum of rows that vanishes is a sum of reduced spare rows in which
 * the inactive columns cancel. A row is redundant if such a sum has it as its last row. Going back from the last
 * row, that is so when its bits are independent of those of the inactive columns and of the later rows.
 */
function redundantRows(rows: SparseRows): Set<number> {
  const plan = triangulate(rows);
  const redundant = new Set<number>();
  if (plan.spare.length === 0) return redundant;
  const { bits, size } = reduceSpareRows(rows, plan);
  // The inactive columns, then the rows from the last to the first. What stands for a row is its pivot column, or
  // the complement of its place among the spare rows.
  const queue = new Int32Array(plan.inactive.length + rows.count);
  queue.set(plan.inactive);
  for (let i = 0; i < plan.pivotRows.length; i++) queue[queue.length - 1 - plan.pivotRows[i]] = plan.pivotColumns[i];
  for (let i = 0; i < plan.spare.length; i++) queue[queue.length - 1 - plan.spare[i]] = ~i;

  const echelon = new Echelon(plan.spare.length);
  for (let first = 0, rank = 0; first < queue.length && rank < plan.spare.length; first += ROWS_A_BATCH) {
    const columns = echelon.add(Math.min(ROWS_A_BATCH, queue.length - first), (i, memory, at) => {
      const source = queue[first + i];
      if (source < 0) memory[at + (~source >> 3)] = 1 << (~source & 7);
      else for (let byte = 0; byte < size; byte++) memory[at + byte] = bits[source * size + byte];
    });
    for (let i = 0; i < columns.length; i++) {
      if (columns[i] < 0) continue;
      rank++;
      if (first + i >= plan.inactive.length) redundant.add(queue.length - 1 - first - i);
    }
  }
  echelon.release();
  return redundant;
}

/** Peeling with inactivation: Gaussian elimination's verdicts, at a cost that grows about as K for sparse vectors. */
export class SparseDecoder implements Decoder {
  readonly #file: FileLayout;
  /** The packets that were innovative. */
  readonly #packets: Coded[] = [];
  readonly #rows: SparseRows;

  constructor(file: FileLayout) {
    this.#file = file;
    this.#rows = new SparseRows(file.blocks);
  }

  get rank(): number {
    return this.#packets.length;
  }

  get complete(): boolean {
    return this.rank === this.#file.blocks;
  }

  add(packets: readonly Coded[]): boolean[] {
    const { blocks } = this.#file;
    const innovative: boolean[] = [];
    while (innovative.length < packets.length && !this.complete) {
      const before = this.rank;
      const wanted = blocks - before + Math.ceil(SPARE_ROWS * Math.sqrt(blocks));
      const batch = packets.slice(innovative.length, innovative.length + wanted);
      for (const packet of batch) this.#rows.push(packet);
      const redundant = redundantRows(this.#rows);
      this.#rows.keep(before, (row) => !redundant.has(row));
      for (let i = 0; i < batch.length && !this.complete; i++) {
        innovative.push(!redundant.has(before + i));
        if (innovative[innovative.length - 1]) this.#packets.push(batch[i]);
      }
    }
    return innovative;
  }

  solve(): Uint8Array {
    return solveSparse(this.#file, this.#packets, this.#rows, triangulate(this.#rows));
  }

  release(): void {}
}
