/** Ids to a page, which is 16 words of 32 bits. */
const PAGE = 512;

/** A set of no more than this is a sorted list. Pages would cost much in one that is cleared in every step. */
const FEW = 16;

/** Where a list of runs is made, so that no new one has to grow. */
const made: number[] = [];

/** 32 if there is none. */
const lowestBit = (bits: number): number => (bits === 0 ? 32 : 31 - Math.clz32(bits & -bits));

/**
 * A set of packets' ids, or of other whole numbers from 0. A node numbers its packets one after another, so this keeps
 * them as bitmaps, which is several times as fast as a `Set`.
 */
export class IdSet {
  readonly #pages = new Map<number, number[]>();
  /** Its first `#size` are the ids, while there are no pages. */
  readonly #few: number[] = [];
  #size = 0;
  /** The page that was last added to, which most often takes the next id too; -1 while there are none. */
  #place = -1;
  #page: number[] = [];

  get size(): number {
    return this.#size;
  }

  has(id: number): boolean {
    if (this.#place < 0) return this.#placeAmongFew(id) < 0;
    const page = this.#pages.get(Math.floor(id / PAGE));
    return page !== undefined && Number.isInteger(id) && ((page[(id >> 5) & 15] >> (id & 31)) & 1) === 1;
  }

  add(id: number): void {
    if (this.#place >= 0 || this.#size === FEW || !(Number.isSafeInteger(id + 1) && Number.isInteger(id) && id >= 0)) {
      this.#addRun(id, 1);
      return;
    }
    const place = this.#placeAmongFew(id);
    if (place < 0) return;
    for (let at = this.#size++; at > place; at--) this.#few[at] = this.#few[at - 1];
    this.#few[place] = Math.abs(id);
  }

  clear(): void {
    if (this.#place >= 0) this.#pages.clear();
    this.#size = 0;
    this.#place = -1;
  }

  /** The set as a short message, in pairs: the gap since the last run of consecutive ids, and the length of the next. */
  toRuns(): number[] {
    if (this.#place < 0) return this.#runsOfFew();
    let count = 0;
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
          if (first === end && count > 0) made[count - 1] += length;
          else {
            made[count++] = first - end;
            made[count++] = length;
          }
          end = first + length;
          bits &= carried;
        }
      }
    }
    return made.slice(0, count);
  }

  /** Adds the ids of another set's `toRuns()`. */
  addRuns(runs: readonly number[]): void {
    for (let i = 0, end = 0; i < runs.length; i += 2) {
      this.#addRun(end + runs[i], runs[i + 1]);
      end += runs[i] + runs[i + 1];
    }
  }

  /** Where it would go; -1 if it is there. */
  #placeAmongFew(id: number): number {
    let place = this.#size;
    while (place > 0 && this.#few[place - 1] > id) place--;
    return place > 0 && this.#few[place - 1] === id ? -1 : place;
  }

  #runsOfFew(): number[] {
    let count = 0;
    for (let at = 0, end = 0; at < this.#size; end = this.#few[at++] + 1) {
      if (this.#few[at] === end && count > 0) made[count - 1]++;
      else {
        made[count++] = this.#few[at] - end;
        made[count++] = 1;
      }
    }
    return made.slice(0, count);
  }

  #moveToPages(): void {
    const few = this.#few.slice(0, this.#size);
    this.#size = 0;
    for (const id of few) this.#addRun(id, 1);
  }

  #turnTo(place: number): void {
    const known = this.#pages.get(place);
    this.#place = place;
    this.#page = known ?? [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    if (!known) this.#pages.set(place, this.#page);
  }

  #addRun(first: number, length: number): void {
    const end = first + length;
    if (!(Number.isSafeInteger(first) && Number.isSafeInteger(end) && first >= 0 && length > 0)) {
      throw new RangeError(`an IdSet holds whole numbers from 0, and cannot take ${length} from ${first}`);
    }
    if (this.#place < 0 && this.#size > 0) this.#moveToPages();
    for (let id = first; id < end; ) {
      const place = Math.floor(id / PAGE);
      if (place !== this.#place) this.#turnTo(place);
      const page = this.#page;
      const word = (id >> 5) & 15;
      const count = Math.min(end - id, 32 - (id & 31));
      const added = (-1 >>> (32 - count)) << (id & 31);
      this.#size += count;
      for (let twice = added & page[word]; twice !== 0; twice &= twice - 1) this.#size--;
      page[word] |= added;
      id += count;
    }
  }
}
