/** Passes on numbered items in the order of their numbers, however they arrive. */
export class InOrder<Item> {
  readonly #waiting = new Map<number, Item>();
  readonly #take: (item: Item) => void;
  #next: number;

  constructor(first: number, take: (item: Item) => void) {
    this.#next = first;
    this.#take = take;
  }

  put(number: number, item: Item): void {
    this.#waiting.set(number, item);
    while (this.#waiting.has(this.#next)) this.#release(this.#next++);
  }

  /** Gives up on the items that are missing. */
  drain(): void {
    for (const number of [...this.#waiting.keys()].sort((a, b) => a - b)) this.#release(number);
  }

  #release(number: number): void {
    const item = this.#waiting.get(number) as Item;
    this.#waiting.delete(number);
    this.#take(item);
  }
}
