import TinyQueue from "tinyqueue";

/** The order of what happens in one microsecond. */
export const Phase = { end: 0, close: 1, open: 2, release: 3, start: 4, arrive: 5 } as const;
type Phase = (typeof Phase)[keyof typeof Phase];

interface Event {
  time: number;
  /** Its phase and its node, so that the order does not depend on which host spoke first. */
  rank: number;
  order: number;
  action: () => void;
}

/** Above any node's number. */
const NODES = 2 ** 21;

/** The medium's clock, in whole microseconds. */
export class Events {
  now = -Infinity;
  readonly #queue = new TinyQueue<Event>(
    [],
    (one, other) => one.time - other.time || one.rank - other.rank || one.order - other.order,
  );
  #added = 0;

  at(time: number, phase: Phase, node: number, action: () => void): void {
    this.#queue.push({ time: Math.max(time, this.now), rank: phase * NODES + node, order: this.#added++, action });
  }

  runUntil(until: number): void {
    for (let next = this.#queue.peek(); next && next.time <= until; next = this.#queue.peek()) {
      this.#queue.pop();
      this.now = next.time;
      next.action();
    }
    this.now = Math.max(this.now, until);
  }
}
