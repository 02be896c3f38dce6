import type { Random } from "../../base/random.js";
import type { FileLayout } from "../code.js";
import { codeOf } from "../codes.js";
import { generationCount, generationOf, isDivided } from "../generations.js";
import { helper, type Ticket } from "../runtime/helper.js";
import { heap, heap32, kernel, scratch } from "../runtime/kernel.js";
import { type Encoding, encodeDense, encodingSpace } from "../runtime/tasks.js";
import { type Coded, Form, vectorSize, writeBlocks } from "../vector.js";
import type { Blocks } from "./source-blocks.js";

/**
 * An encoder whose batches have grown to this size will probably need the next batch too, so the helper thread makes
 * that ahead.
 */
const LEAST_BATCH_AHEAD = 256;
const MOST_BLOCKS_SINGLY = 256;
/** A batch of this size is too small to pay for look-up tables. Its packets still share one reading of the file. */
const SMALL_BATCH = 16;
const BATCH_BYTES = 4 * 2 ** 20;
/** Over GF(256), fewer packets do not pay for tables. */
const LEAST_BATCH_TABULATED = 8;

/** The packets in a fountain's first batch, and in its largest. Each has twice as many as the last. */
export type Batches = readonly [first: number, most: number];

const ALONE: Batches = [64, 2048];

/** The packets that are blocks as they are, shared by a source's fountains. They take no more memory than a batch. */
const uncodedOf = new WeakMap<Blocks, Coded[]>();

/**
 * For one of a node's many fountains, whose batches might mostly lie unused. A node at which the file starts may
 * hold a generation's worth of each, or two of a small one; any other, a few megabytes in all.
 */
export function batchesFor(file: FileLayout, fileCount: number, isOwn: boolean): Batches {
  const isOneOfMany = fileCount > 1;
  const { blocks, blockSize, code } = generationOf(file, 0);
  const { form } = codeOf(code);
  if (!isOneOfMany && !isDivided(file)) return ALONE;
  if (form === Form.seed) return [1, 1];
  if (isOneOfMany && blocks <= MOST_BLOCKS_SINGLY) return [1, isOwn ? Math.min(SMALL_BATCH, Math.ceil(blocks / 4)) : 1];
  if (!isDivided(file)) return ALONE;
  const share = Math.ceil(BATCH_BYTES / generationCount(file) / (blocks + blockSize));
  const ownShare = Math.max(blocks, Math.min(2 * blocks, ALONE[0]));
  return [1, Math.min(ALONE[1], Math.max(share, isOwn ? ownShare : 1))];
}

/** Block `index` as it is, behind its number. */
export function plainBlock({ blocks, blockSize }: FileLayout, source: Blocks, index: number): Coded {
  const bytes = Buffer.allocUnsafe(vectorSize(Form.block, blocks) + blockSize);
  source.load?.(blockSize);
  const start = source.address + index * blockSize;
  bytes.set(heap().subarray(start, start + blockSize), bytes.writeUInt32LE(index));
  return { form: Form.block, bytes };
}

/**
 * A fountain: an endless series of freshly encoded packets. They are made in batches, which lets a dense code
 * share its tables among packets; the series does not depend on the batch size.
 */
export class Encoder {
  readonly #file: FileLayout;
  readonly #source: Blocks;
  readonly #drawVector: (memory: DataView, at: number) => void;
  readonly #form: Form;
  readonly #vectorSize: number;
  readonly #packetSize: number;
  readonly #largestBatch: number;
  #batch = new Uint8Array(0);
  #buffer = this.#batch.buffer;
  #used = 0;
  #end = 0;
  /** The batch after this one, if the helper is making it. */
  #ahead: { ticket: Ticket; count: number } | undefined;
  #vector: DataView | undefined;
  #uncoded: Coded[] | undefined;
  #batchSize: number;

  /** `file` is one generation, where there are several. */
  constructor(file: FileLayout, source: Blocks, random: Random, [first, most] = ALONE) {
    const { code, blocks } = file;
    this.#batchSize = first;
    this.#largestBatch = most;
    this.#file = file;
    this.#source = source;
    this.#drawVector = codeOf(code).vectors(code, blocks, random);
    this.#form = codeOf(code).form;
    this.#vectorSize = vectorSize(this.#form, blocks);
    this.#packetSize = this.#vectorSize + file.blockSize;
  }

  next(): Coded {
    if (this.#largestBatch === 1) return this.#one();
    if (this.#used === this.#end) this.#renew();
    const bytes = new Uint8Array(this.#buffer, this.#used, this.#packetSize);
    this.#used += this.#packetSize;
    // A packet would keep its whole batch in memory until a full garbage collection. A copy is soon collected.
    if (this.#largestBatch <= SMALL_BATCH) return { form: this.#form, bytes: Buffer.from(bytes) };
    return { form: this.#form, bytes };
  }

  /** Block `index` as it is. */
  uncoded(index: number): Coded {
    const { blocks, blockSize } = this.#file;
    const fitsBatch = this.#largestBatch === ALONE[1] && blocks <= ALONE[1] && blocks * blockSize <= BATCH_BYTES;
    if (!fitsBatch) return plainBlock(this.#file, this.#source, index);
    if (!this.#uncoded) {
      this.#uncoded = uncodedOf.get(this.#source) ?? new Array(blocks);
      uncodedOf.set(this.#source, this.#uncoded);
    }
    this.#uncoded[index] ??= plainBlock(this.#file, this.#source, index);
    return this.#uncoded[index];
  }

  #one(): Coded {
    this.#source.load?.(this.#packetSize);
    const packet = this.#form === Form.factors ? this.#encode256(1) : this.#encodeSparse(1);
    return { form: this.#form, bytes: Buffer.from(heap().subarray(packet, packet + this.#packetSize)) };
  }

  #renew(): void {
    const count = this.#ahead?.count ?? this.#nextCount();
    this.#end = count * this.#packetSize;
    this.#source.load?.(this.#end);
    if (this.#ahead) {
      this.#batch = this.#ahead.ticket.collect().bytes;
    } else {
      const packets = this.#encode(count);
      // The packets of a large batch point into it, so only the memory of a small one is used again.
      if (this.#largestBatch > SMALL_BATCH || this.#batch.length < this.#end)
        this.#batch = new Uint8Array(Buffer.allocUnsafeSlow(this.#end).buffer);
      this.#batch.set(heap().subarray(packets, packets + this.#end));
    }
    this.#buffer = this.#batch.buffer;
    this.#used = 0;
    this.#batchSize = Math.min(2 * this.#batchSize, this.#largestBatch);
    this.#ahead = this.#form === Form.bitmap ? this.#encodeAhead(this.#nextCount()) : undefined;
  }

  #nextCount(): number {
    return Math.min(this.#batchSize, Math.ceil(BATCH_BYTES / this.#packetSize));
  }

  #encoding(count: number): Encoding {
    const { blockSize } = this.#file;
    return { kind: "encode", words: Math.ceil(this.#vectorSize / 8), count, vectorSize: this.#vectorSize, blockSize };
  }

  #drawVectors({ count, words }: Encoding, memory: Uint8Array, at: number): void {
    const view = new DataView(memory.buffer);
    for (let vector = at; vector < at + count * 8 * words; vector += 8 * words) {
      this.#drawVector(view, vector);
      for (let byte = vector + this.#vectorSize; byte < vector + 8 * words; byte++) memory[byte] = 0;
    }
  }

  /** Returns the packets' address. */
  #encode(count: number): number {
    if (this.#form === Form.bitmap && this.#largestBatch > SMALL_BATCH) return this.#encodeDense(count);
    return this.#form === Form.factors ? this.#encode256(count) : this.#encodeSparse(count);
  }

  #encode256(count: number): number {
    const { blocks, blockSize } = this.#file;
    const { address } = this.#source;
    const size = this.#packetSize;
    const work = this.#encoding(count);
    const stride = 8 * work.words;
    const [factors, packets, strips, rows, lists] = scratch(
      count * stride,
      ...encodingSpace(work),
      4 * blocks,
      32 * blocks,
    );
    const isTabulated = count >= LEAST_BATCH_TABULATED;
    this.#drawVectors(work, heap(), factors);
    if (isTabulated)
      kernel.multiply256(packets + blocks, size, factors, stride, count, address, blocks, blockSize, strips);
    else
      for (let block = 0, integers = heap32(); block < blocks; block++)
        integers[rows / 4 + block] = address + block * blockSize;
    for (let i = 0; i < count; i++) {
      kernel.copy(packets + i * size, factors + i * stride, blocks);
      if (!isTabulated && blockSize > 0)
        kernel.sum256(packets + i * size + blocks, rows, factors + i * stride, blocks, blockSize, lists);
    }
    return packets;
  }

  #encodeDense(count: number): number {
    const work = this.#encoding(count);
    const [bitmaps, packets, strips] = scratch(count * 8 * work.words, ...encodingSpace(work));
    this.#drawVectors(work, heap(), bitmaps);
    encodeDense(work, this.#source.address, bitmaps, packets, strips);
    return packets;
  }

  #encodeAhead(count: number): { ticket: Ticket; count: number } | undefined {
    if (count < LEAST_BATCH_AHEAD || this.#file.blockSize === 0) return undefined;
    const work = this.#encoding(count);
    const { address } = this.#source;
    const size = 64 * work.words * this.#file.blockSize;
    const bytes = helper.bufferFor(Math.max(size + count * 8 * work.words, count * this.#packetSize));
    if (!bytes) return undefined;
    bytes.set(heap().subarray(address, address + size));
    this.#drawVectors(work, bytes, size);
    return { ticket: helper.send(work, bytes), count };
  }

  /** Sums the blocks of each packet by themselves. */
  #encodeSparse(count: number): number {
    const { blocks, blockSize } = this.#file;
    const [packets, columns] = scratch(count * this.#packetSize, 4 * blocks);
    this.#vector ??= new DataView(new ArrayBuffer(this.#vectorSize + 3));
    const view = this.#vector;
    const vector = new Uint8Array(view.buffer, 0, this.#vectorSize);
    const integers = heap32();
    for (let i = 0; i < count; i++) {
      // In this order, each packet overwrites what the sum before it spilled past its end.
      const packet = packets + i * this.#packetSize;
      this.#drawVector(view, 0);
      heap().set(vector, packet);
      const degree = writeBlocks({ form: this.#form, bytes: vector }, blocks, integers, columns / 4);
      heap().fill(0, packet + vector.length, packet + this.#packetSize);
      kernel.addBlocks(packet + vector.length, columns, degree, -1, this.#source.address, blockSize);
    }
    return packets;
  }
}
