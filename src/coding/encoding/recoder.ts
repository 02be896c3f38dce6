import type { Random } from "../../base/random.js";
import type { FileLayout } from "../code.js";
import { allocate, heap, heap32, kernel, release, scratch } from "../runtime/kernel.js";
import { type Coded, Form, fullForm, payloadOf, vectorSize, writeVector } from "../vector.js";
import { SubsetSums } from "./subset-sums.js";

const CHUNK_BYTES = 2 ** 18;

/** Makes random sums of a list of packets, each of which is copied into the kernel's memory once. */
export class Recoder {
  readonly #file: FileLayout;
  readonly #random: Random;
  readonly #form: Form;
  readonly #rowSize: number;
  readonly #rowsAChunk: number;
  readonly #chunks: number[] = [];
  readonly #addresses = new Map<Coded, number>();
  readonly #free: number[] = [];
  /** The address of each packet of the list. */
  #list = new Int32Array(16);
  readonly #subsets: SubsetSums;

  /** It is faster if it `ownsRandom`, from which nothing else then draws. */
  constructor(file: FileLayout, random: Random, ownsRandom = false) {
    this.#file = file;
    this.#random = random;
    this.#form = fullForm(file.code);
    this.#rowSize = vectorSize(this.#form, file.blocks) + file.blockSize;
    this.#rowsAChunk = Math.min(file.blocks, Math.ceil(CHUNK_BYTES / this.#rowSize));
    this.#subsets = new SubsetSums(this.#rowSize, random, ownsRandom);
  }

  /** Puts a packet at a place in the list. */
  set(index: number, packet: Coded): void {
    if (index >= this.#list.length) {
      const list = new Int32Array(2 * index);
      list.set(this.#list);
      this.#list = list;
    }
    this.#list[index] = this.#addresses.get(packet) ?? this.#store(packet);
    this.#subsets.changed(index);
  }

  /** The sum of the list's first `length` packets, each times a random factor. All factors but all zeros are as likely. */
  sum(length: number): Coded {
    const sum = this.#form === Form.bitmap ? this.#subsets.next(this.#list, length) : this.#sumOfMultiples(length);
    return { form: this.#form, bytes: Buffer.from(heap().subarray(sum, sum + this.#rowSize)) };
  }

  #sumOfMultiples(length: number): number {
    const [sum, addresses, factors, lists] = scratch(this.#rowSize, 4 * length, length, 32 * length);
    const bytes = heap();
    const integers = heap32();
    for (let any = 0; any === 0; ) {
      for (let i = 0, drawn = 0; i < length; i++, drawn >>= 8) {
        if ((i & 3) === 0) drawn = this.#random.int32();
        integers[addresses / 4 + i] = this.#list[i];
        bytes[factors + i] = drawn;
        any |= drawn & 0xff;
      }
    }
    kernel.sum256(sum, addresses, factors, length, this.#rowSize, lists);
    return sum;
  }

  /** Frees a packet's copy. The list must then be set afresh. */
  forget(packet: Coded): void {
    const address = this.#addresses.get(packet);
    if (address !== undefined) this.#free.push(address);
    this.#addresses.delete(packet);
    if (this.#addresses.size === 0) this.release();
  }

  release(): void {
    for (const chunk of this.#chunks.splice(0)) release(chunk, this.#rowsAChunk * this.#rowSize);
    this.#addresses.clear();
    this.#free.length = 0;
    this.#subsets.release();
  }

  #store(packet: Coded): number {
    const { blocks, blockSize } = this.#file;
    if (this.#free.length === 0) {
      const chunk = allocate(this.#rowsAChunk * this.#rowSize);
      this.#chunks.push(chunk);
      for (let row = this.#rowsAChunk - 1; row >= 0; row--) this.#free.push(chunk + row * this.#rowSize);
    }
    const address = this.#free.pop() as number;
    const payload = address + this.#rowSize - blockSize;
    writeVector(packet, this.#form, blocks, heap().fill(0, address, payload), address);
    heap().set(payloadOf(packet, blocks), payload);
    this.#addresses.set(packet, address);
    return address;
  }
}
