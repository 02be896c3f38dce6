import type { Random } from "../base/random.js";
import type { FileLayout } from "./code.js";
import { codeOf } from "./codes.js";
import { heap, heap32, kernel, STRIP, scratch } from "./kernel.js";
import type { SourceBlocks } from "./source-blocks.js";
import { type Coded, drawBlocks, Form, vectorSize } from "./vector.js";

const FIRST_BATCH = 64;
const LARGEST_BATCH = 2048;
const BATCH_BYTES = 4 * 2 ** 20;

/**
 * A fountain: an endless series of freshly encoded packets. They are made in batches, which lets a dense code
 * share its tables among packets; the series does not depend on the batch size.
 */
export class Encoder {
  readonly #file: FileLayout;
  readonly #source: SourceBlocks;
  readonly #drawVector: (memory: DataView, at: number) => void;
  readonly #form: Form;
  readonly #vectorSize: number;
  readonly #packetSize: number;
  #batch = Buffer.alloc(0);
  #used = 0;
  #given = false;
  #batchSize = FIRST_BATCH;

  constructor(file: FileLayout, source: SourceBlocks, random: Random) {
    const { code, blocks } = file;
    this.#file = file;
    this.#source = source;
    this.#drawVector = codeOf(code).vectors(code, blocks, random);
    this.#form = codeOf(code).form;
    this.#vectorSize = vectorSize(this.#form, blocks);
    this.#packetSize = this.#vectorSize + file.blockSize;
  }

  /** A packet that is only `lent` lasts until the next call, which lets the next batch use the same memory. */
  next(lent = false): Coded {
    if (this.#used === this.#batch.length) this.#encodeBatch();
    this.#given ||= !lent;
    const bytes = new Uint8Array(this.#batch.buffer, this.#used, this.#packetSize);
    this.#used += this.#packetSize;
    return { form: this.#form, bytes };
  }

  /** Block `index` as it is. */
  uncoded(index: number): Coded {
    const { blocks, blockSize } = this.#file;
    const bytes = Buffer.allocUnsafe(vectorSize(Form.block, blocks) + blockSize);
    const start = this.#source.address + index * blockSize;
    bytes.set(heap().subarray(start, start + blockSize), bytes.writeUInt32LE(index));
    return { form: Form.block, bytes };
  }

  #encodeBatch(): void {
    const count = Math.min(this.#batchSize, Math.ceil(BATCH_BYTES / this.#packetSize));
    this.#batchSize = Math.min(2 * this.#batchSize, LARGEST_BATCH);
    const packets = this.#form === Form.bitmap ? this.#encodeDense(count) : this.#encodeSparse(count);
    if (this.#given || this.#batch.length !== count * this.#packetSize)
      this.#batch = Buffer.allocUnsafeSlow(count * this.#packetSize);
    this.#given = false;
    this.#batch.set(heap().subarray(packets, packets + this.#batch.length));
    this.#used = 0;
  }

  #encodeDense(count: number): number {
    const { blocks, blockSize } = this.#file;
    const words = Math.ceil(blocks / 64);
    const [packets, bitmaps, strips] = scratch(count * this.#packetSize, count * 8 * words, count * STRIP);
    const memory = heap();
    const view = new DataView(memory.buffer);
    for (let i = 0; i < count; i++) {
      const bitmap = bitmaps + i * 8 * words;
      const end = bitmap + this.#vectorSize;
      this.#drawVector(view, bitmap);
      for (let at = end; at < bitmap + 8 * words; at++) memory[at] = 0;
      memory.copyWithin(packets + i * this.#packetSize, bitmap, end);
    }
    const payloads = packets + this.#vectorSize;
    kernel.multiply(payloads, this.#packetSize, bitmaps, words, count, this.#source.address, blockSize, strips);
    return packets;
  }

  #encodeSparse(count: number): number {
    const { blocks, blockSize } = this.#file;
    const [packets, columns] = scratch(count * this.#packetSize, 4 * blocks);
    const vector = new Uint8Array(this.#vectorSize);
    const view = new DataView(vector.buffer);
    const integers = heap32();
    for (let i = 0; i < count; i++) {
      // In this order, each packet overwrites what the sum before it spilled past its end.
      const packet = packets + i * this.#packetSize;
      this.#drawVector(view, 0);
      heap().set(vector, packet);
      const degree = drawBlocks(vector, blocks, integers, columns / 4);
      heap().fill(0, packet + vector.length, packet + this.#packetSize);
      kernel.addBlocks(packet + vector.length, columns, degree, -1, this.#source.address, blockSize);
    }
    return packets;
  }
}
