import { fillRandomly, type Random } from "../random.js";
import type { FileLayout } from "./code.js";
import { heap, heap32, kernel, STRIP, scratch } from "./kernel.js";
import { RobustSoliton } from "./soliton.js";
import type { SourceBlocks } from "./source-blocks.js";
import { type Coded, drawBlocks, Form, formOf, vectorSize } from "./vector.js";

const FIRST_BATCH = 64;
const LARGEST_BATCH = 2048;
const BATCH_BYTES = 4 * 2 ** 20;

/**
 * A fountain: an endless series of freshly encoded packets. They are made in batches, which lets the uniform code
 * share its tables among packets; the series does not depend on the batch size.
 */
export class Encoder {
  readonly #file: FileLayout;
  readonly #source: SourceBlocks;
  readonly #random: Random;
  readonly #soliton: RobustSoliton | undefined;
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
    this.#random = random;
    this.#soliton = code.name === "lt" ? new RobustSoliton(blocks, code.c, code.delta) : undefined;
    this.#form = formOf(code);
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
    const packets = this.#soliton ? this.#encodeLt(count, this.#soliton) : this.#encodeUniform(count);
    if (this.#given || this.#batch.length !== count * this.#packetSize)
      this.#batch = Buffer.allocUnsafeSlow(count * this.#packetSize);
    this.#given = false;
    this.#batch.set(heap().subarray(packets, packets + this.#batch.length));
    this.#used = 0;
  }

  #encodeUniform(count: number): number {
    const { blocks, blockSize } = this.#file;
    const words = Math.ceil(blocks / 64);
    const [packets, bitmaps, strips] = scratch(count * this.#packetSize, count * 8 * words, count * STRIP);
    const memory = heap();
    const view = new DataView(memory.buffer);
    const lastByte = 0xff >> (8 * this.#vectorSize - blocks);
    for (let i = 0; i < count; i++) {
      const bitmap = bitmaps + i * 8 * words;
      const end = bitmap + this.#vectorSize;
      for (let at = bitmap; at < end; at += 4) view.setInt32(at, this.#random.int32(), true);
      memory[end - 1] &= lastByte;
      for (let at = end; at < bitmap + 8 * words; at++) memory[at] = 0;
      memory.copyWithin(packets + i * this.#packetSize, bitmap, end);
    }
    const payloads = packets + this.#vectorSize;
    kernel.multiply(payloads, this.#packetSize, bitmaps, words, count, this.#source.address, blockSize, strips);
    return packets;
  }

  #encodeLt(count: number, soliton: RobustSoliton): number {
    const { blocks, blockSize } = this.#file;
    const [packets, columns] = scratch(count * this.#packetSize, 4 * blocks);
    const vector = Buffer.alloc(this.#vectorSize);
    const seed = vector.subarray(4);
    const integers = heap32();
    for (let i = 0; i < count; i++) {
      // In this order, each packet overwrites what the sum before it spilled past its end.
      const packet = packets + i * this.#packetSize;
      vector.writeUInt32LE(soliton.degreeAt(this.#random.double()));
      fillRandomly(seed, this.#random);
      heap().set(vector, packet);
      const degree = drawBlocks(vector, blocks, integers, columns / 4);
      heap().fill(0, packet + vector.length, packet + this.#packetSize);
      kernel.addBlocks(packet + vector.length, columns, degree, -1, this.#source.address, blockSize);
    }
    return packets;
  }
}
