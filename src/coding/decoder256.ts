import type { FileLayout } from "./code.js";
import type { Decoder } from "./decoder.js";
import { allocate, heap, kernel, release, STRIP, scratch } from "./kernel.js";
import { type Coded, Form, payloadOf, writeVector } from "./vector.js";

/** Over GF(256). It inverts the vectors' matrix a packet at a time, and solves by one multiplication. */
export class Decoder256 implements Decoder {
  rank = 0;
  readonly #file: FileLayout;
  readonly #stride: number;
  readonly #size: number;
  /** A byte for each column, set if it has a pivot. The matrix follows. */
  readonly #pivots: number;
  /** The innovative packets, by pivot column. */
  readonly #packets: Coded[];

  constructor(file: FileLayout) {
    this.#file = file;
    this.#stride = 16 * Math.ceil(file.blocks / 16);
    this.#size = (file.blocks + 1) * this.#stride;
    this.#pivots = allocate(this.#size);
    this.#packets = new Array(file.blocks);
    heap().fill(0, this.#pivots, this.#pivots + this.#stride);
  }

  get complete(): boolean {
    return this.rank === this.#file.blocks;
  }

  add(packets: readonly Coded[]): boolean[] {
    const [{ blocks }, stride, pivots] = [this.#file, this.#stride, this.#pivots];
    const [vector, work] = scratch(stride, stride);
    const innovative: boolean[] = [];
    for (let i = 0; i < packets.length && !this.complete; i++) {
      writeVector(packets[i], Form.factors, blocks, heap().fill(0, vector, vector + stride), vector);
      const column = kernel.eliminate256(pivots + stride, pivots, blocks, stride, vector, work);
      innovative.push(column >= 0);
      if (column < 0) continue;
      this.#packets[column] = packets[i];
      this.rank++;
    }
    return innovative;
  }

  solve(): Uint8Array {
    const [{ blocks, blockSize, size }, stride] = [this.#file, this.#stride];
    const [payloads, solved, strips] = scratch((blocks + 8) * blockSize, blocks * blockSize, blocks * STRIP);
    for (const [column, packet] of this.#packets.entries())
      heap().set(payloadOf(packet, blocks), payloads + column * blockSize);
    kernel.multiply256(solved, blockSize, this.#pivots + stride, stride, blocks, payloads, blocks, blockSize, strips);
    return heap().subarray(solved, solved + size);
  }

  release(): void {
    release(this.#pivots, this.#size);
  }
}
