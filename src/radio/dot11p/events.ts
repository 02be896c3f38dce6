import TinyQueue from "tinyqueue";

/** The order of what happens in one microsecond. */
export const Phase = { end: 0, close: 1, open: 2, release: 3, answer: 4, start: 5, arrive: 6 } as const;
export type Phase = (typeof Phase)[keyof typeof Phase];

/** Any node's number fits. An event's rank is its phase and its node, so that it does not matter which host spoke first. */
const NODE_BITS = 21;
const RANKS = 2 ** (NODE_BITS + 3);
/** The microseconds that keys may lie from their base. Twice this, times RANKS, is still exact in a double. */
const SPAN = 2 ** 28;

/** The medium's clock, in whole microseconds. */
export class Events {
  now = -Infinity;
  /** Takes each step of a station's frame exchanges. */
  onStep: (phase: Phase, node: number) => void = () => {};
  /** Those steps are most of the medium's work, so they are a binary heap of bare numbers, with Infinity after it. */
  #steps = new Float64Array(128).fill(Infinity);
  #size = 0;
  #isTopSpent = false;
  /** The keys in the heap count time from this moment. */
  #base = 0;
  readonly #others = new TinyQueue<{ time: number; rank: number; order: number; action: () => void }>(
    [],
    (one, other) => one.time - other.time || one.rank - other.rank || one.order - other.order,
  );
  #added = 0;

  at(time: number, phase: Phase, node: number, action: () => void): void {
    this.#others.push({
      time: Math.max(time, this.now),
      rank: (phase << NODE_BITS) + node,
      order: this.#added++,
      action,
    });
  }

  /** `time` is within four minutes of the other steps that wait. */
  step(time: number, phase: Phase, node: number): void {
    const due = Math.max(time, this.now);
    if (Math.abs(due - this.#base) >= SPAN) this.#rebase(due);
    const key = this.#keyOf(due, (phase << NODE_BITS) + node);
    if (this.#isTopSpent) {
      this.#sink(key);
      return;
    }
    if (this.#size + 1 === this.#steps.length) {
      const steps = new Float64Array(2 * this.#steps.length).fill(Infinity);
      steps.set(this.#steps);
      this.#steps = steps;
    }
    const steps = this.#steps;
    let gap = this.#size++;
    for (; gap > 0 && key < steps[(gap - 1) >> 1]; gap = (gap - 1) >> 1) steps[gap] = steps[(gap - 1) >> 1];
    steps[gap] = key;
  }

  runUntil(until: number): void {
    for (;;) {
      const other = this.#others.peek();
      const isDue = other !== undefined && other.time <= until;
      this.#stepUntil(isDue ? other.time : until, isDue ? other.rank : RANKS - 1);
      if (!isDue) break;
      this.#others.pop();
      this.now = other.time;
      other.action();
    }
    this.now = Math.max(this.now, until);
  }

  /** Most steps add another, which is soon due. It then takes the place of the first, and sinks only a little. */
  #stepUntil(until: number, lastRank: number): void {
    while (this.#size > 0 && this.#steps[0] <= this.#keyOf(until, lastRank)) {
      const key = this.#steps[0];
      const rank = key & (RANKS - 1);
      this.now = this.#base + (key - rank) / RANKS;
      this.#isTopSpent = true;
      this.onStep((rank >> NODE_BITS) as Phase, rank & ((1 << NODE_BITS) - 1));
      if (!this.#isTopSpent) continue;
      const last = this.#steps[--this.#size];
      this.#steps[this.#size] = Infinity;
      if (this.#size > 0) this.#sink(last);
      this.#isTopSpent = false;
    }
  }

  #sink(key: number): void {
    const steps = this.#steps;
    let gap = 0;
    for (let child = 1; child < this.#size; child = 2 * gap + 1) {
      // No branch here, which the processor would guess wrong half the time.
      child += +(steps[child + 1] < steps[child]);
      if (key <= steps[child]) break;
      steps[gap] = steps[child];
      gap = child;
    }
    steps[gap] = key;
    this.#isTopSpent = false;
  }

  #keyOf(time: number, rank: number): number {
    return (time - this.#base) * RANKS + rank;
  }

  #rebase(base: number): void {
    for (let place = 0; place < this.#size; place++) this.#steps[place] -= (base - this.#base) * RANKS;
    this.#base = base;
  }
}
