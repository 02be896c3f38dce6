import type { Random } from "../base/random.js";
import type { FileLayout } from "./code.js";
import { allocate, heap, heap32, kernel, release, scratch } from "./kernel.js";
import { type Coded, Form, fullForm, payloadOf, vectorSize, writeVector } from "./vector.js";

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
  readonly #list: number[] = [];

  constructor(file: FileLayout, random: Random) {
    this.#file = file;
    this.#random = random;
    this.#form = fullForm(file.code);
    this.#rowSize = vectorSize(this.#form, file.blocks) + file.blockSize;
    this.#rowsAChunk = Math.min(file.blocks, Math.ceil(CHUNK_BYTES / this.#rowSize));
  }

  /** Puts a packet at a place in the list. */
  set(index: number, packet: Coded): void {
    this.#list[index] = this.#addresses.get(packet) ?? this.#store(packet);
  }

  /** The sum of the list's first `length` packets, each times a random factor. All factors but all zeros are as likely. */
  sum(length: number): Coded {
    const sum = this.#form === Form.bitmap ? this.#sumOfSubset(length) : this.#sumOfMultiples(length);
    return { form: this.#form, bytes: Buffer.from(heap().subarray(sum, sum + this.#rowSize)) };
  }

  #sumOfMultiples(length: number): number {
    const [sum, addresses, factors, lists] = scratch(this.#rowSize, 4 * length, length, 32 * length);
    const [bytes, integers] = [heap(), heap32()];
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

  #sumOfSubset(length: number): number {
    const [sum, addresses] = scratch(this.#rowSize, 4 * length);
    const integers = heap32();
    let count = 0;
    while (count === 0) {
      for (let i = 0, coins = 0; i < length; i++, coins >>= 1) {
        if ((i & 31) === 0) coins = this.#random.int32();
        // No branch on a coin, which the processor would guess wrong half the time.
        integers[addresses / 4 + count] = this.#list[i];
        count += coins & 1;
      }
    }
    heap().fill(0, sum, sum + this.#rowSize);
    kernel.addRows(sum, addresses, count, this.#rowSize);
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
