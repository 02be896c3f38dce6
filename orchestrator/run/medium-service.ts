import { endOfStep } from "../../src/base/time.js";
import type { FrameRequest, Outcome } from "../../src/radio/air/frames.js";
import type { ChannelTotals } from "../../src/radio/dot11p/channel-tally.js";
import { type Arrivals, Medium, type MediumSettings } from "../../src/radio/dot11p/medium.js";

/** The hosts, as the medium sees them. */
export interface Clients {
  /** The last step that each has finished, by host. */
  progress(): Iterable<[host: number, reached: number]>;
  /** Undefined for a node that is forgotten. */
  hostOf(node: number): number | undefined;
  answer(host: number, outcomes: Outcome[]): void;
}

/** Runs one 802.11p medium for all hosts. A step is run once no host can still have a frame for it. */
export class MediumService {
  readonly #medium: Medium;
  readonly #step: number;
  readonly #clients: Clients;
  /** The step that each host waits for. */
  readonly #waiting = new Map<number, number>();

  constructor(settings: MediumSettings, step: number, clients: Clients) {
    this.#medium = new Medium(settings);
    this.#step = step;
    this.#clients = clients;
  }

  add(arrivals: Arrivals): void {
    this.#medium.add(arrivals);
  }

  submit(host: number, step: number, frames: readonly FrameRequest[]): void {
    for (const frame of frames) this.#medium.submit(frame);
    this.#waiting.set(host, step);
    this.advance();
  }

  /** Call whenever a host has finished a schedule, or has ended. */
  advance(): void {
    let step = Infinity;
    for (const [host, reached] of this.#clients.progress()) step = Math.min(step, this.#waiting.get(host) ?? reached);
    const answers = new Map<number | undefined, Outcome[]>();
    for (const [host, awaited] of this.#waiting) if (awaited === step) answers.set(host, []);
    if (!Number.isFinite(step)) return;
    // A node whose host sits a step out has nothing on the air that it still cares about.
    for (const outcome of this.#medium.runUntil(endOfStep(step, this.#step)))
      answers.get(this.#clients.hostOf(outcome[1]))?.push(outcome);
    for (const [host, outcomes] of answers) {
      this.#waiting.delete(host as number);
      this.#clients.answer(host as number, outcomes);
    }
  }

  get totals(): ChannelTotals {
    return this.#medium.totals;
  }
}
