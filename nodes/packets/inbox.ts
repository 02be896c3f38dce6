import type { Arrival } from "./packet.js";

function byArrival(one: Arrival, other: Arrival): number {
  return one.time - other.time || one.link.grant.link - other.link.grant.link;
}

/** A queue of arrivals. They come host by host, and leave in order of time and link number, whatever the hosts. */
export class Inbox<Item extends Arrival> {
  #items: Item[] = [];
  #taken = 0;
  #inOrder = true;

  /** Add only before the first is taken, or after the last. */
  add(item: Item): void {
    const items = this.#items;
    if (items.length > 0 && byArrival(items[items.length - 1], item) > 0) this.#inOrder = false;
    items.push(item);
  }

  get first(): Item | undefined {
    if (!this.#inOrder) this.#items.sort(byArrival);
    this.#inOrder = true;
    return this.#items.length > 0 ? this.#items[this.#taken] : undefined;
  }

  take(): Item | undefined {
    const item = this.first;
    if (item && ++this.#taken === this.#items.length) {
      this.#items = [];
      this.#taken = 0;
    }
    return item;
  }
}
