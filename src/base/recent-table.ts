/**
 * Items by a whole number that counts up, of which only the recent ones are kept. It is a Map, with a direct look-up
 * before it that spares most of the hashing.
 */
export class RecentTable<Item extends { readonly key: number }> {
  readonly #all = new Map<number, Item>();
  #slots: (Item | undefined)[] = [undefined];

  get(key: number): Item | undefined {
    const item = this.#slots[key & (this.#slots.length - 1)];
    return item !== undefined && item.key === key ? item : this.#all.get(key);
  }

  add(item: Item): void {
    this.#all.set(item.key, item);
    const isFull = 4 * this.#all.size > this.#slots.length;
    if (isFull) this.#slots = Array.from({ length: 2 * this.#slots.length });
    for (const one of isFull ? this.#all.values() : [item]) this.#slots[one.key & (this.#slots.length - 1)] = one;
  }

  delete(key: number): void {
    this.#all.delete(key);
    const slot = key & (this.#slots.length - 1);
    if (this.#slots[slot]?.key === key) this.#slots[slot] = undefined;
  }
}
