// How many hosts a run takes when the user does not say.
import type { Mobility } from "../../src/mobility/mobility.js";
import type { Load } from "../../src/wire/messages.js";
import type { TimeSlice } from "./time-slices.js";

/** A run must have this many slots for each host, or starting the host takes longer than it saves. */
const SLOTS_A_HOST = 500_000;
/** A step must have this many seconds of work for each host, or swapping messages takes longer than the host saves. */
const STEP_SECONDS_A_HOST = 2.5e-3;
/** A host is given up only when the work falls to this share of that, so that the count does not swing. */
const SLACK = 0.6;
/** Seconds that a slot takes under the simplest protocol. */
const LEAST_SLOT_SECONDS = 2e-6;
/** Seconds of work over which a step's cost is averaged: more than the compiler's warm-up or a collection lasts. */
const WINDOW_SECONDS = 2;

/** The most hosts that are worth starting. */
export function mostHosts({ crowd, start, end }: Mobility, packetRate: number, cores: number): number {
  return Math.max(1, Math.min(cores, Math.ceil((crowd * (end - start) * packetRate) / SLOTS_A_HOST) || 1));
}

/** Follows the cost of a step in lockstep, which only a run can show, since the protocol is part of it. */
export class HostCount {
  readonly #most: number;
  /** The hosts that can each have a second core, for coding. */
  readonly #paired: number;
  #count = 1;
  #window = { seconds: 0, steps: new Map<number, number>() };
  #stepSeconds = 0;

  constructor(most: number, cores: number) {
    this.#most = most;
    this.#paired = Math.max(1, Math.floor(cores / 2));
  }

  weigh(host: number, { seconds, steps }: Load): void {
    const window = this.#window;
    window.seconds += seconds;
    window.steps.set(host, (window.steps.get(host) ?? 0) + steps);
    if (window.seconds < WINDOW_SECONDS * this.#count) return;
    this.#stepSeconds = window.seconds / Math.max(1, ...window.steps.values());
    this.#window = { seconds: 0, steps: new Map() };
  }

  /** The hosts that take the slice's new nodes. Its slots count too, since a trace may start with all its nodes. */
  for({ slotsAStep }: Pick<TimeSlice, "slotsAStep">): number {
    const seconds = Math.max(this.#stepSeconds, slotsAStep * LEAST_SLOT_SECONDS);
    this.#count = Math.max(this.#worth(seconds), Math.min(this.#count, this.#worth(seconds / SLACK)));
    return this.#count;
  }

  #worth(stepSeconds: number): number {
    const hosts = stepSeconds / STEP_SECONDS_A_HOST;
    // A host that takes the others' second cores away must be worth twice as much.
    return Math.min(this.#most, Math.ceil(Math.max(1, Math.min(hosts, this.#paired), hosts / 2)));
  }
}
