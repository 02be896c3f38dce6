import { type Clock, endOfStep, stepAt } from "../../../src/base/time.js";
import { type Itinerary, tripOf } from "../../../src/mobility/mobility.js";

/** A node's simulated time, and when the node leaves. */
export class NodeClock implements Clock {
  time: number;
  /** A node that makes no trip leaves with the last vehicle. This is Infinity until the host knows when that is. */
  leavesAt = Infinity;
  leavingStep = Infinity;
  readonly stepSeconds: number;
  readonly #start: number;
  /** A vehicle's clock stops when its trip ends. That of any other node runs on to the end of the step. */
  readonly #stopsAt: number;

  constructor(node: Itinerary, stepSeconds: number) {
    this.time = node.start;
    this.stepSeconds = stepSeconds;
    this.#start = node.start;
    this.#stopsAt = tripOf(node)?.leave ?? Infinity;
  }

  /** Whether the node has made a trip, and that is over. */
  get hasArrived(): boolean {
    return this.time >= this.#stopsAt;
  }

  /** The time that the clock shows when the node leaves. */
  get lastMoment(): number {
    return this.#stopsAt < Infinity ? this.leavesAt : endOfStep(this.leavingStep, this.stepSeconds);
  }

  leaveAt(time: number): void {
    this.leavesAt = Math.max(time, this.#start);
    this.leavingStep = stepAt(this.leavesAt, this.stepSeconds);
  }

  /** The clock never goes back. */
  advanceTo(time: number): void {
    if (time > this.time) this.time = time;
  }

  advanceToEndOf(stepIndex: number): void {
    this.advanceTo(Math.min(endOfStep(stepIndex, this.stepSeconds), this.#stopsAt));
  }
}
