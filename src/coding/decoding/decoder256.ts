import type { FileLayout } from "../code.js";
import { allocate, heap, kernel, release, STRIP, scratch } from "../runtime/kernel.js";
import { type Coded, Form, writeVector } from "../vector.js";
import type { Decoder } from "./decoder.js";

/** Over GF(256). It inverts the vectors' matrix a packet at a time, and solves by one multiplication. */
export class Decoder256 implements Decoder {
  rank = 0;
  readonly #file: FileLayout;
  readonly #stride: number;
  readonly #size: number;
  /** A byte for each column, set if it has a pivot. Then the matrix, a packet's vector, and a row to work in. */
  readonly #pivots: number;
  /** The innovative packets, by pivot column. */
  readonly #packets: Coded[];

  constructor(file: FileLayout) {
    this.#file = file;
    this.#stride = 16 * Math.ceil(file.blocks / 16);
    this.#size = (file.blocks + 3) * this.#stride;
    this.#pivots = allocate(this.#size);
    this.#packets = new Array(file.blocks);
    heap().fill(0, this.#pivots, this.#pivots + this.#size);
  }

  get complete(): boolean {
    return this.rank === this.#file.blocks;
  }

  add(packets: readonly Coded[]): boolean[] {
    const { blocks } = this.#file;
    const stride = this.#stride;
    const pivots = this.#pivots;
    const vector = pivots + (blocks + 1) * stride;
    const innovative: boolean[] = [];
    for (let i = 0; i < packets.length && !this.complete; i++) {
      if (packets[i].form !== Form.factors) heap().fill(0, vector, vector + stride);
      writeVector(packets[i], Form.factors, blocks, heap(), vector);
      const column = kernel.eliminate256(pivots + stride, pivots, blocks, stride, vector, vector + stride);
      innovative.push(column >= 0);
      if (column < 0) continue;
      this.#packets[column] = packets[i];
      this.rank++;
    }
    return innovative;
  }

  solve(): Uint8Array {
    const { blocks, blockSize, size } = this.#file;
    const stride = this.#stride;
    const room = STRIP * Math.ceil(stride / STRIP);
    const [front, solved, strips] = scratch(room + (blocks + 8) * blockSize, blocks * blockSize, blocks * STRIP);
    const payloads = front + room;
    // Whole packets, from the last: each payload overwrites the vector of the one after it.
    for (let column = blocks - 1; column >= 0; column--) {
      const { bytes } = this.#packets[column];
      heap().set(bytes, payloads + (column + 1) * blockSize - bytes.length);
    }
    kernel.multiply256(solved, blockSize, this.#pivots + stride, stride, blocks, payloads, blocks, blockSize, strips);
    return heap().subarray(solved, solved + size);
  }

  release(): void {
    release(this.#pivots, this.#size);
  }
}
