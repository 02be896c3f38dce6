/** How many places that are spent it leaves at the front of its list. */
const SLACK = 32;

/**
 * A node's links, in the order in which they are due. One that has just had its slot is nearly always the last, so it
 * finds its place from that end.
 */
export class DueOrder<Item extends { readonly due: number; isAfter(other: Item): boolean }> {
  readonly #items: Item[] = [];
  #first = 0;
  #end = 0;

  /** When the first is due. */
  get due(): number {
    return this.#first < this.#end ? this.#items[this.#first].due : Infinity;
  }

  clear(): void {
    this.#first = this.#end = 0;
  }

  add(item: Item): void {
    const items = this.#items;
    if (2 * this.#first > this.#end + SLACK) {
      for (let place = this.#first; place < this.#end; place++) items[place - this.#first] = items[place];
      this.#end -= this.#first;
      this.#first = 0;
    }
    let place = this.#end++;
    for (; place > this.#first && items[place - 1].isAfter(item); place--) items[place] = items[place - 1];
    items[place] = item;
  }

  take(): Item | undefined {
    return this.#first < this.#end ? this.#items[this.#first++] : undefined;
  }

  /** Of those that are due together with the first, it lets the first that `matches` go ahead, and says whether any did. */
  promote(matches: (item: Item) => boolean): boolean {
    const [items, { due }] = [this.#items, this];
    for (let place = this.#first; place < this.#end && items[place].due === due; place++) {
      if (!matches(items[place])) continue;
      items.splice(this.#first, 0, ...items.splice(place, 1));
      return true;
    }
    return false;
  }
}
