import type { FileLayout } from "./code.js";
import { allocate, heap, heap32, kernel, release, STRIP, scratch } from "./kernel.js";
import { type Coded, payloadOf, writeBitmap } from "./vector.js";

/** Rows beyond the missing rank to take in one pass. More are wasted work; fewer often need another pass. */
const SPARE_ROWS = 16;

/** Tracks rank on the vectors alone, by Gaussian elimination, and solves for the payloads once, at rank K. */
export class Decoder {
  rank = 0;
  readonly #file: FileLayout;
  readonly #words: number;
  readonly #stride: number;
  readonly #size: number;
  /** The bitmap of columns that have a pivot. The matrix follows it. */
  readonly #pivots: number;
  readonly #matrix: number;
  /** The innovative packets, by pivot column. */
  readonly #packets: Coded[];

  constructor(file: FileLayout) {
    this.#file = file;
    this.#words = Math.ceil(file.blocks / 64);
    this.#stride = 8 * this.#words + STRIP;
    this.#size = (64 * this.#words + 1) * this.#stride;
    this.#pivots = allocate(this.#size);
    this.#matrix = this.#pivots + this.#stride;
    heap().fill(0, this.#pivots, this.#matrix);
    this.#packets = new Array(file.blocks);
  }

  get complete(): boolean {
    return this.rank === this.#file.blocks;
  }

  /** Takes packets in order, up to the one that completes the file, and says of each whether it was innovative. */
  add(packets: readonly Coded[]): boolean[] {
    const innovative: boolean[] = [];
    while (innovative.length < packets.length && !this.complete) {
      const batch = packets.slice(innovative.length, innovative.length + this.#file.blocks - this.rank + SPARE_ROWS);
      const columns = this.#eliminate(batch);
      for (let i = 0; i < batch.length && !this.complete; i++) {
        innovative.push(columns[i] >= 0);
        if (columns[i] < 0) continue;
        this.#packets[columns[i]] = batch[i];
        this.rank++;
      }
    }
    return innovative;
  }

  /** The file, once `complete`. The view lasts until the next call into this folder. */
  solve(): Uint8Array {
    const { blocks, blockSize, size } = this.#file;
    const [payloads, strips] = scratch(blocks * blockSize, 64 * this.#words * STRIP);
    const memory = heap();
    for (let k = 0; k < blocks; k++) memory.set(payloadOf(this.#packets[k], blocks), payloads + k * blockSize);
    kernel.substitute(this.#matrix, this.#stride, blocks, payloads, blockSize, strips);
    return memory.subarray(payloads, payloads + size);
  }

  release(): void {
    release(this.#pivots, this.#size);
  }

  #eliminate(batch: readonly Coded[]): Int32Array {
    const count = batch.length;
    const [rows, columns, selectors] = scratch(count * this.#stride, 4 * count, 8 * count);
    const memory = heap().fill(0, rows, rows + count * this.#stride);
    for (let i = 0; i < count; i++) writeBitmap(batch[i], this.#file.blocks, memory, rows + i * this.#stride);
    kernel.eliminate(this.#matrix, this.#pivots, this.#words, this.#stride, rows, count, columns, selectors);
    return heap32().subarray(columns / 4, columns / 4 + count);
  }
}
