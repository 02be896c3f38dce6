import type { Random } from "../../base/random.js";
import { aligned, allocate, heap, heap32, kernel, release, scratch } from "../runtime/kernel.js";

/** This many sums are made in one reading of the rows, which needs a row of work space for each pattern of them. */
const BATCH = 6;
const PATTERNS = 2 ** BATCH;
/** Making sums ahead pays only from this many rows on. A random subset of so many rows is never empty in practice. */
const LEAST_ROWS = 256;

const wordsFor = (rows: number): number => Math.ceil(rows / 32);

/**
 * Sums of random subsets of a list of rows, over GF(2). While the list only grows, several are made ahead at once, and
 * the rows that have come since are added to each. The sums are the same as if they were made one by one.
 */
export class SubsetSums {
  readonly #random: Random;
  readonly #rowSize: number;
  readonly #mayDrawAhead: boolean;
  /** Random bits that are drawn and not yet used, 32 to a number. Each decides whether one row is in a sum. */
  readonly #coins: number[] = [];
  /** How many sums are made ahead, where they lie, and of how many rows they are. */
  #left = 0;
  #ahead: number | undefined;
  #rows = 0;
  /** How many sums have been made since a row of the list was last replaced, and the list's length at the last sum. */
  #steady = 0;
  #length = 0;

  /** It `mayDrawAhead` if nothing else draws from `random`. */
  constructor(rowSize: number, random: Random, mayDrawAhead: boolean) {
    this.#rowSize = rowSize;
    this.#random = random;
    this.#mayDrawAhead = mayDrawAhead;
  }

  /** Call when the list gets another row at this place. */
  changed(index: number): void {
    if (index < this.#length) this.#left = this.#steady = 0;
  }

  /** Returns the sum's address, which lasts until the next call into this folder. */
  next(list: Int32Array, length: number): number {
    const words = wordsFor(length);
    this.changed(length);
    if (words !== wordsFor(this.#rows)) this.#left = 0;
    if (this.#left === 0 && this.#mayDrawAhead && length >= LEAST_ROWS && this.#steady >= BATCH)
      this.#sumAhead(list, length);
    this.#steady++;
    this.#length = length;

    const [sum, coins, addresses] = scratch(this.#rowSize, 4 * words, 4 * length);
    const first = this.#left > 0 ? this.#rows : 0;
    const integers = heap32();
    do this.#draw(words, coins);
    while (!this.#spend(length));
    for (let row = first; row < length; row++) integers[addresses / 4 + row] = list[row];
    if (this.#left === 0) heap().fill(0, sum, sum + this.#rowSize);
    else kernel.copy(sum, (this.#ahead as number) + (BATCH - this.#left--) * aligned(this.#rowSize), this.#rowSize);
    kernel.addSubset(sum, coins, addresses, first, length, this.#rowSize);
    return sum;
  }

  release(): void {
    if (this.#ahead !== undefined) release(this.#ahead, BATCH * aligned(this.#rowSize));
    this.#ahead = undefined;
    this.changed(0);
  }

  /** Writes the next random bits, without using them up. */
  #draw(words: number, at: number): void {
    const integers = heap32();
    while (this.#coins.length < words) this.#coins.push(this.#random.int32());
    for (let word = 0; word < words; word++) integers[at / 4 + word] = this.#coins[word];
  }

  /** Uses up the random bits of one subset, and says whether any row is in it. */
  #spend(length: number): boolean {
    const coins = this.#coins.splice(0, wordsFor(length));
    coins[coins.length - 1] <<= -length & 31;
    return coins.some((word) => word !== 0);
  }

  #sumAhead(list: Int32Array, length: number): void {
    const size = aligned(this.#rowSize);
    const words = BATCH * wordsFor(length);
    this.#ahead ??= allocate(BATCH * size);
    const [coins, addresses, work] = scratch(4 * words, 4 * length, PATTERNS * size + 4 * (2 * length + BATCH));
    this.#draw(words, coins);
    heap32().set(list.subarray(0, length), addresses / 4);
    kernel.sumSubsets(this.#ahead, BATCH, coins, addresses, length, size, work);
    this.#left = BATCH;
    this.#rows = length;
  }
}
