import { endOfStep } from "../base/time.js";
import { longestRange } from "../content/fleet.js";
import { type Radio, radiosOf, type Scenario } from "../scenario/scenario.js";
import type { FrameRequest, Outcome } from "./air/frames.js";
import type { Additions, ChannelTotals, Medium, MediumSettings } from "./air/medium.js";
import { CHANNELS } from "./channels.js";

/** The radios of a scenario as their channels see them, each with the longest range of any node. */
export function radiosAtLongestRange(scenario: Scenario): Radio[] {
  return radiosOf(scenario).map((radio, number) => ({ ...radio, range: longestRange(scenario, number) }));
}

/** The media of a run: one for each radio whose channel has one. Lists of frames and of outcomes are by radio. */
export class Media {
  readonly #media: (Medium | undefined)[];
  readonly #stepSeconds: number;

  constructor(radios: readonly Radio[], stepSeconds: number, settings: Omit<MediumSettings, "radio" | "number">) {
    this.#media = radios.map((radio, number) => CHANNELS[radio.channel].createMedium?.({ ...settings, radio, number }));
    this.#stepSeconds = stepSeconds;
  }

  add(additions: Additions): void {
    for (const medium of this.#media) medium?.add(additions);
  }

  /**
   * Runs through the end of a step, with the frames that each host has queued for that step. The steps before it may
   * have been skipped, so they are run first: a frame must find the medium as it is at the step's start.
   */
  run(stepIndex: number, frames: readonly (readonly FrameRequest[][])[]): Outcome[][] {
    return this.#media.map((medium, radio) => {
      if (!medium) return [];
      const earlier = medium.runUntil(endOfStep(stepIndex - 1, this.#stepSeconds));
      for (const ofHost of frames) for (const request of ofHost[radio]) medium.submit(request);
      return earlier.concat(medium.runUntil(endOfStep(stepIndex, this.#stepSeconds)));
    });
  }

  /** Lets the frame exchanges end that were under way as the last node left. */
  finish(): void {
    for (const medium of this.#media) medium?.runUntil(Infinity);
  }

  totalsOf(radio: number): ChannelTotals | undefined {
    return this.#media[radio]?.totals;
  }
}
