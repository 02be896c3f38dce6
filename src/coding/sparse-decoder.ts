import type { FileLayout } from "./code.js";
import type { Decoder } from "./decoder.js";
import { Echelon } from "./echelon.js";
import { solveSparse } from "./sparse-solution.js";
import { reduceSpareRows, type SparseRows, triangulate } from "./triangulation.js";
import { blocksOf, type Coded } from "./vector.js";

/** Rows beyond the missing rank to take in one pass, in units of the square root of K. */
const SPARE_ROWS = 2;
const ROWS_A_BATCH = 4096;

/**
 * The rows that are sums of earlier rows. Every sum of rows that vanishes is a sum of reduced spare rows in which
 * the inactive columns cancel. A row is redundant if such a sum has it as its last row. Going back from the last
 * row, that is so when its bits are independent of those of the inactive columns and of the later rows.
 */
function redundantRows(rows: SparseRows, width: number): Set<number> {
  const plan = triangulate(rows, width);
  const redundant = new Set<number>();
  if (plan.spare.length === 0) return redundant;
  const { bits, size } = reduceSpareRows(rows, width, plan);
  // What stands for each row: its pivot column, or the complement of its place among the spare rows.
  const sources = new Int32Array(rows.length);
  for (const [i, row] of plan.pivotRows.entries()) sources[row] = plan.pivotColumns[i];
  for (const [i, row] of plan.spare.entries()) sources[row] = ~i;
  const queue = [...plan.inactive, ...sources.reverse()];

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
  /** The innovative ones. */
  readonly #packets: Coded[] = [];
  readonly #rows: number[][] = [];

  constructor(file: FileLayout) {
    this.#file = file;
  }

  get rank(): number {
    return this.#rows.length;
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
      const rows = batch.map((packet) => blocksOf(packet, blocks));
      const redundant = redundantRows(this.#rows.concat(rows), blocks);
      for (let i = 0; i < batch.length && !this.complete; i++) {
        innovative.push(!redundant.has(before + i));
        if (redundant.has(before + i)) continue;
        this.#packets.push(batch[i]);
        this.#rows.push(rows[i]);
      }
    }
    return innovative;
  }

  solve(): Uint8Array {
    return solveSparse(this.#file, this.#packets, this.#rows, triangulate(this.#rows, this.#file.blocks));
  }

  release(): void {}
}
