import { countUpTo } from "../base/sorted.js";

/** When a node comes into being, and when it leaves. */
export interface Stay {
  start: number;
  leave: number;
}

/** The times at which some nodes are there. */
export class Presence {
  readonly #starts: number[];
  /** For each of those, the latest time at which a node leaves that has started by then. */
  readonly #leaves: number[] = [];

  constructor(stays: readonly Stay[]) {
    const sorted = stays.toSorted((one, other) => one.start - other.start);
    this.#starts = sorted.map(({ start }) => start);
    for (const { leave } of sorted) this.#leaves.push(Math.max(leave, this.#leaves.at(-1) ?? -Infinity));
  }

  get isEmpty(): boolean {
    return this.#starts.length === 0;
  }

  /** Whether any of them is there at some time from `from` to `until`. */
  overlaps(from: number, until: number): boolean {
    const started = countUpTo(this.#starts, until);
    return started > 0 && this.#leaves[started - 1] >= from;
  }
}
