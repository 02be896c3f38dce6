/** A stretch of a list: from the place `start` on, it has the items of `source` from `first` on. */
interface Stretch<Item> {
  start: number;
  source: readonly Item[];
  first: number;
}

/**
 * What a node has yet to offer one peer. It follows a list that the node keeps for all its peers, and copies nothing of
 * that, so an item costs the same however many peers there are.
 */
export class Offers<Item> {
  #source: readonly Item[];
  /** How many items of the source have been added or passed over. */
  #seen = 0;
  #length = 0;
  readonly #stretches: Stretch<Item>[] = [];
  /** By place: the items that have moved there, in place of one that was taken. */
  readonly #moved = new Map<number, Item>();

  /** Items may be added to the end of `source` at any time. */
  constructor(source: readonly Item[]) {
    this.#source = source;
  }

  get length(): number {
    this.#catchUp();
    return this.#length;
  }

  /** Leaves out the next item that is added to the source. */
  skipNext(): void {
    this.#catchUp();
    this.#seen++;
  }

  /** From now on it gets what is added to another list. */
  follow(source: readonly Item[]): void {
    this.#catchUp();
    this.#source = source;
    this.#seen = source.length;
  }

  /** Removes the item at a place below `length`, and moves the last one there. */
  take(place: number): Item {
    const item = this.#at(place);
    const last = --this.#length;
    this.#moved.set(place, this.#at(last));
    this.#moved.delete(last);
    if (this.#stretches[this.#stretches.length - 1].start === last) this.#stretches.pop();
    return item;
  }

  #catchUp(): void {
    const source = this.#source;
    if (this.#seen >= source.length) return;
    this.#stretches.push({ start: this.#length, source, first: this.#seen });
    this.#length += source.length - this.#seen;
    this.#seen = source.length;
  }

  #at(place: number): Item {
    const moved = this.#moved.get(place);
    if (moved !== undefined) return moved;
    let low = 0;
    let high = this.#stretches.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#stretches[middle].start <= place) low = middle;
      else high = middle - 1;
    }
    const { start, source, first } = this.#stretches[low];
    return source[first + place - start];
  }
}
