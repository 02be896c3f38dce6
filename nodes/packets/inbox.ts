import type { InboundLink } from "./packet.js";

interface Arrival {
  readonly time: number;
  readonly link: InboundLink;
}

function byArrival(one: Arrival, other: Arrival): number {
  return one.time - other.time || one.link.grant.link - other.link.grant.link;
}

/** A queue of arrivals. They come host by host, and leave in order of time and link number, whatever the hosts. */
export class Inbox<Item extends Arrival> {
  /** The array is filled again and again from its start. */
  readonly #items: (Item | undefined)[] = [];
  #count = 0;
  #taken = 0;
  #isInOrder = true;

  /** Add only before the first is taken, or after the last. */
  add(item: Item): void {
    const items = this.#items;
    if (this.#isInOrder && this.#count > 0) this.#isInOrder = byArrival(items[this.#count - 1] as Item, item) <= 0;
    items[this.#count++] = item;
  }

  get first(): Item | undefined {
    if (!this.#isInOrder) {
      this.#items.length = this.#count;
      (this.#items as Item[]).sort(byArrival);
      this.#isInOrder = true;
    }
    return this.#count > 0 ? this.#items[this.#taken] : undefined;
  }

  /** Those that have not been taken, in no order. */
  get waiting(): Item[] {
    return this.#items.slice(this.#taken, this.#count) as Item[];
  }

  take(): Item | undefined {
    const item = this.first;
    if (!item) return undefined;
    this.#items[this.#taken++] = undefined;
    if (this.#taken === this.#count) {
      this.#taken = 0;
      this.#count = 0;
    }
    return item;
  }
}
