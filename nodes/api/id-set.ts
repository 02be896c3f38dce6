/** Ids to a page, which is 16 words of 32 bits. */
const PAGE = 512;

/** 32 if there is none. */
const lowestBit = (bits: number): number => (bits === 0 ? 32 : 31 - Math.clz32(bits & -bits));

/**
 * A set of packets' ids, or of other whole numbers from 0. A node numbers its packets one after another, so this keeps
 * them as bitmaps, which is several times as fast as a `Set`.
 */
export class IdSet {
  readonly #pages = new Map<number, number[]>();
  #size = 0;

  get size(): number {
    return this.#size;
  }

  has(id: number): boolean {
    const page = this.#pages.get(Math.floor(id / PAGE));
    return page !== undefined && Number.isInteger(id) && ((page[(id >> 5) & 15] >> (id & 31)) & 1) === 1;
  }

  add(id: number): void {
    this.#addRun(id, 1);
  }

  clear(): void {
    this.#pages.clear();
    this.#size = 0;
  }

  /** The set as a short message, in pairs: the gap since the last run of consecutive ids, and the length of the next. */
  toRuns(): number[] {
    const runs: number[] = [];
    const places = [...this.#pages.keys()];
    if (places.length > 1) places.sort((one, other) => one - other);
    let end = 0;
    for (const place of places) {
      const page = this.#pages.get(place) as number[];
      for (let word = 0; word < 16; word++) {
        for (let bits = page[word]; bits !== 0; ) {
          // Adding the lowest bit carries through the lowest run of ones.
          const carried = (bits + (bits & -bits)) | 0;
          const first = PAGE * place + 32 * word + lowestBit(bits);
          const length = lowestBit(carried) - lowestBit(bits);
          if (first === end && runs.length > 0) runs[runs.length - 1] += length;
          else runs.push(first - end, length);
          end = first + length;
          bits &= carried;
        }
      }
    }
    return runs;
  }

  /** Adds the ids of another set's `toRuns()`. */
  addRuns(runs: readonly number[]): void {
    for (let i = 0, end = 0; i < runs.length; i += 2) {
      this.#addRun(end + runs[i], runs[i + 1]);
      end += runs[i] + runs[i + 1];
    }
  }

  #addRun(first: number, length: number): void {
    const end = first + length;
    if (!(Number.isSafeInteger(first) && Number.isSafeInteger(end) && first >= 0 && length > 0)) {
      throw new RangeError(`an IdSet holds whole numbers from 0, and cannot take ${length} from ${first}`);
    }
    for (let id = first; id < end; ) {
      const place = Math.floor(id / PAGE);
      let page = this.#pages.get(place);
      if (page === undefined) {
        page = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
        this.#pages.set(place, page);
      }
      const [word, count] = [(id >> 5) & 15, Math.min(end - id, 32 - (id & 31))];
      const added = (-1 >>> (32 - count)) << (id & 31);
      this.#size += count;
      for (let twice = added & page[word]; twice !== 0; twice &= twice - 1) this.#size--;
      page[word] |= added;
      id += count;
    }
  }
}
