import type { Attempts } from "./frames.js";

/** What an 802.11p channel did in a run. docs/run-folder.md describes the fields. */
export interface ChannelTotals extends Attempts {
  frames: number;
  unacknowledged: number;
  unsent: number;
  busy: number | null;
  byDistance: ({ from: number; to: number } & Attempts)[];
}

export type Fate = "arrived" | "collisions" | "faded";

const BINS = 20;

export function countAttempt(counts: Attempts, fate: Fate): void {
  counts.attempts++;
  if (fate === "collisions") counts.collisions++;
  else if (fate === "faded") counts.faded++;
}

export class ChannelTally {
  frames = 0;
  unacknowledged = 0;
  unsent = 0;
  /** Microseconds, over the measured vehicles. */
  busyTime = 0;
  presence = 0;
  readonly #width: number;
  readonly #all: Attempts = { attempts: 0, collisions: 0, faded: 0 };
  readonly #bins: Attempts[] = Array.from({ length: BINS }, () => ({ ...this.#all }));

  /** `range` is that of the longest link. */
  constructor(range: number) {
    this.#width = range / BINS;
  }

  /** `distance` is NaN where there are no positions. */
  attempt(fate: Fate, distance: number): void {
    countAttempt(this.#all, fate);
    if (distance >= 0) countAttempt(this.#bins[Math.min(BINS - 1, Math.floor(distance / this.#width))], fate);
  }

  get totals(): ChannelTotals {
    const { frames, unacknowledged, unsent, presence } = this;
    const edge = (index: number): number => Number((index * this.#width).toPrecision(12));
    const bins = this.#bins.map((counts, index) => ({ from: edge(index), to: edge(index + 1), ...counts }));
    const busy = presence > 0 ? this.busyTime / presence : null;
    return { frames, ...this.#all, unacknowledged, unsent, busy, byDistance: bins.filter((bin) => bin.attempts > 0) };
  }
}
