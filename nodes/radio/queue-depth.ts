/**
 * How many packets a radio keeps queued. A protocol is asked at the start of a step, so too short a queue leaves the
 * channel idle, and too long a one sends what is stale. It holds twice what the channel has lately taken in a step.
 */
export class QueueDepth {
  queued = 0;
  readonly #stepSeconds: number;
  /** What a radio could send in a step if it were alone. */
  readonly #most: number;
  /** The packets that the channel takes in a step, while any wait. Undefined if none waited in the last step. */
  #service: number | undefined;
  #served = 0;
  #waitingTime = 0;
  #since = 0;
  #lastStep = Number.NaN;

  constructor(stepSeconds: number, frameSeconds: number) {
    this.#stepSeconds = stepSeconds;
    this.#most = Math.ceil(stepSeconds / frameSeconds);
  }

  get ceiling(): number {
    return this.#most + 2;
  }

  /** Until it has been measured, the channel is assumed to be shared evenly with the neighbours. */
  hasRoom(neighbours: number): boolean {
    return this.queued < Math.min(this.#most, 2 * (this.#service ?? this.#most / (neighbours + 1))) + 2;
  }

  add(time: number): void {
    if (this.queued++ === 0) this.#since = time;
  }

  remove(time: number, wasServed: boolean): void {
    this.#served += Number(wasServed);
    if (--this.queued === 0) this.#waitingTime += time - this.#since;
  }

  /** Service comes in bursts, so the estimate falls by at most a half in each step. */
  startStep(stepIndex: number, time: number): void {
    const waited = this.#waitingTime + (this.queued > 0 ? time - this.#since : 0);
    const isKnown = waited > 0 && stepIndex === this.#lastStep + 1;
    this.#service = isKnown
      ? Math.max((this.#served * this.#stepSeconds) / waited, (this.#service ?? 0) / 2)
      : undefined;
    this.#served = 0;
    this.#waitingTime = 0;
    this.#since = time;
    this.#lastStep = stepIndex;
  }
}
