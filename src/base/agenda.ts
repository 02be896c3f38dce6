import TinyQueue from "tinyqueue";

/** Items by time. Those of one time come in the order in which they were added. */
export class Agenda<Item> {
  /** The earliest time; Infinity if there is no item. */
  due = Infinity;
  readonly #queue = new TinyQueue<{ time: number; order: number; item: Item }>(
    [],
    (one, other) => one.time - other.time || one.order - other.order,
  );
  #added = 0;

  get size(): number {
    return this.#queue.length;
  }

  get first(): Item | undefined {
    return this.#queue.peek()?.item;
  }

  add(time: number, item: Item): void {
    this.#queue.push({ time, order: this.#added++, item });
    this.due = Math.min(this.due, time);
  }

  /** There must be one. */
  take(): Item {
    const { item } = this.#queue.pop() as { item: Item };
    this.due = this.#queue.peek()?.time ?? Infinity;
    return item;
  }
}
