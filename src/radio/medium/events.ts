import TinyQueue from "tinyqueue";

/** The order of what happens in one microsecond. */
export const Phase = { end: 0, close: 1, open: 2, release: 3, answer: 4, start: 5, arrive: 6 } as const;
export type Phase = (typeof Phase)[keyof typeof Phase];

/** Any node's number fits. An event's rank is its phase and its node, so that it does not matter which host spoke first. */
const NODE_BITS = 21;

/** The medium's clock, in whole microseconds. */
export class Events {
  now = -Infinity;
  /** Takes each step of a station's frame exchanges. */
  onStep: (phase: Phase, node: number) => void = () => {};
  /** Those steps are most of the medium's work, so they are a binary heap of bare numbers: a time, then a rank. */
  #steps = new Float64Array(256);
  #size = 0;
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

  step(time: number, phase: Phase, node: number): void {
    if (this.#size === this.#steps.length) {
      const steps = new Float64Array(2 * this.#size);
      steps.set(this.#steps);
      this.#steps = steps;
    }
    this.#size += 2;
    this.#rise(this.#size - 2, Math.max(time, this.now), (phase << NODE_BITS) + node);
  }

  runUntil(until: number): void {
    for (;;) {
      const other = this.#others.peek();
      const isDue = other !== undefined && other.time <= until;
      this.#stepUntil(isDue ? other.time : until, isDue ? other.rank : Infinity);
      if (!isDue) break;
      this.#others.pop();
      this.now = other.time;
      other.action();
    }
    this.now = Math.max(this.now, until);
  }

  #stepUntil(until: number, lastRank: number): void {
    while (this.#size > 0) {
      const steps = this.#steps;
      const time = steps[0];
      const rank = steps[1] | 0;
      if (time > until || (time === until && rank > lastRank)) return;
      // The gap at the top sinks to the bottom, where the last entry fills it.
      this.#size -= 2;
      const size = this.#size;
      let gap = 0;
      for (let child = 2; child < size; child = 2 * gap + 2) {
        if (child + 2 < size && isBefore(steps[child + 2], steps[child + 3], steps, child)) child += 2;
        steps[gap] = steps[child];
        steps[gap + 1] = steps[child + 1];
        gap = child;
      }
      this.#rise(gap, steps[size], steps[size + 1]);
      this.now = time;
      this.onStep((rank >> NODE_BITS) as Phase, rank & ((1 << NODE_BITS) - 1));
    }
  }

  #rise(from: number, time: number, rank: number): void {
    const steps = this.#steps;
    let gap = from;
    for (let parent = ((gap - 2) >> 2) << 1; gap > 0 && isBefore(time, rank, steps, parent); ) {
      steps[gap] = steps[parent];
      steps[gap + 1] = steps[parent + 1];
      gap = parent;
      parent = ((gap - 2) >> 2) << 1;
    }
    steps[gap] = time;
    steps[gap + 1] = rank;
  }
}

function isBefore(time: number, rank: number, steps: Float64Array, at: number): boolean {
  return time < steps[at] || (time === steps[at] && rank < steps[at + 1]);
}
