import type { InboundLink } from "./packet.js";

interface Arrival {
  readonly time: number;
  readonly link: InboundLink;
}

function byArrival(one: Arrival, other: Arrival): number {
  return one.time - other.time || one.link.grant.link - other.link.grant.link;
}

/** Up to this many, it is quicker to put each in its place as it comes than to sort them. */
const FEW = 32;

/** A queue of arrivals. They come host by host, and leave in order of time and link number, whatever the hosts. */
export class Inbox<Item extends Arrival> {
  /** Filled again and again from its start. */
  readonly #items: (Item | undefined)[] = [];
  #count = 0;
  #taken = 0;
  #inOrder = true;
  /** The latest time of those that were added. */
  #latest = -Infinity;

  /** Add only before the first is taken, or after the last. */
  add(item: Item): void {
    const items = this.#items;
    const { time } = item;
    let place = this.#count++;
    if (time > this.#latest) this.#latest = time;
    else
      for (; place > 0 && byArrival(items[place - 1] as Item, item) > 0; place--) {
        this.#inOrder = this.#count <= FEW;
        if (!this.#inOrder) break;
        items[place] = items[place - 1];
      }
    items[place] = item;
  }

  get first(): Item | undefined {
    if (!this.#inOrder) {
      this.#items.length = this.#count;
      (this.#items as Item[]).sort(byArrival);
      this.#inOrder = true;
    }
    return this.#count > 0 ? this.#items[this.#taken] : undefined;
  }

  take(): Item | undefined {
    const item = this.first;
    if (!item) return undefined;
    this.#items[this.#taken++] = undefined;
    if (this.#taken === this.#count) this.#taken = this.#count = 0;
    return item;
  }
}
