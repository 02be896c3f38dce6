import type { FileLayout } from "./code.js";
import type { Decoder } from "./decoder.js";
import { Echelon } from "./echelon.js";
import type { Ticket } from "./helper.js";
import { type Coded, payloadOf, writeBitmap } from "./vector.js";

/** Rows beyond the missing rank to take in one pass. More are wasted work; fewer often need another pass. */
const SPARE_ROWS = 16;

/** Gaussian elimination on the whole matrix. */
export class DenseDecoder implements Decoder {
  rank = 0;
  readonly #file: FileLayout;
  readonly #echelon: Echelon;
  /** The innovative packets, by pivot column. */
  readonly #packets: Coded[];

  constructor(file: FileLayout) {
    this.#file = file;
    this.#echelon = new Echelon(file.blocks);
    this.#packets = new Array(file.blocks);
  }

  get complete(): boolean {
    return this.rank === this.#file.blocks;
  }

  add(packets: readonly Coded[]): boolean[] {
    const { blocks } = this.#file;
    const innovative: boolean[] = [];
    while (innovative.length < packets.length && !this.complete) {
      const batch = packets.slice(innovative.length, innovative.length + blocks - this.rank + SPARE_ROWS);
      const columns = this.#echelon.add(batch.length, (row, memory, at) => writeBitmap(batch[row], blocks, memory, at));
      for (let i = 0; i < batch.length && !this.complete; i++) {
        innovative.push(columns[i] >= 0);
        if (columns[i] < 0) continue;
        this.#packets[columns[i]] = batch[i];
        this.rank++;
      }
    }
    return innovative;
  }

  solve(): Uint8Array {
    const { blocks, blockSize, size } = this.#file;
    return this.#echelon.solve(blockSize, (column) => payloadOf(this.#packets[column], blocks)).subarray(0, size);
  }

  solveAside(): Ticket | undefined {
    const { blocks, blockSize, size } = this.#file;
    return this.#echelon.solveAside(blockSize, size, (column) => payloadOf(this.#packets[column], blocks));
  }

  release(): void {
    this.#echelon.release();
  }
}
