import { sumOf } from "../../base/arithmetic.js";
import type { Attempts } from "../air/frames.js";
import type { ChannelTotals } from "../air/medium.js";

export const Fate = { arrived: 0, collided: 1, faded: 2 } as const;
export type Fate = (typeof Fate)[keyof typeof Fate];

/** Takes the numbers of attempts that arrived, collided and faded. */
export function attemptsOf([arrived, collisions, faded]: Iterable<number>): Attempts {
  return { attempts: arrived + collisions + faded, collisions, faded };
}

const BINS = 20;

export class ChannelTally {
  frames = 0;
  unacknowledged = 0;
  unsent = 0;
  /** Microseconds, over the measured vehicles. */
  busyTime = 0;
  presence = 0;
  readonly #width: number;
  /** By bin, and then by fate. One more bin takes the attempts that have no distance. */
  readonly #counts = new Float64Array(3 * (BINS + 1));

  /** `range` is that of the longest link. */
  constructor(range: number) {
    this.#width = range / BINS;
  }

  /** `distance` is NaN where there are no positions. */
  attempt(fate: Fate, distance: number): void {
    this.#counts[3 * (distance >= 0 ? Math.min(BINS - 1, Math.floor(distance / this.#width)) : BINS) + fate]++;
  }

  get totals(): ChannelTotals {
    const { frames, unacknowledged, unsent, presence } = this;
    const edge = (bin: number): number => Number((bin * this.#width).toPrecision(12));
    const bins = Array.from({ length: BINS + 1 }, (_, bin) => this.#counts.subarray(3 * bin, 3 * bin + 3));
    const all = attemptsOf(Object.values(Fate).map((fate) => sumOf(bins, (counts) => counts[fate])));
    const byDistance = bins
      .map((counts, bin) => ({ from: edge(bin), to: edge(bin + 1), ...attemptsOf(counts) }))
      .filter(({ attempts }, bin) => attempts > 0 && bin < BINS);
    return { frames, ...all, unacknowledged, unsent, busy: presence > 0 ? this.busyTime / presence : null, byDistance };
  }
}
