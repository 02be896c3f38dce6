import { addRepeatedly } from "../../src/base/arithmetic.js";
import { endOfStep } from "../../src/base/time.js";
import { Contention } from "../../src/radio/shared/contention.js";
import { Neighbourhood } from "./neighbourhood.js";

/** By bit rate, then by the number of stations. Each takes hundreds of powers to work out. */
const contentions = new Map<number, Contention[]>();

function contentionAmong(stations: number, bitRate: number): Contention {
  if (!contentions.has(bitRate)) contentions.set(bitRate, []);
  const known = contentions.get(bitRate) as Contention[];
  known[stations] ??= new Contention(stations, bitRate);
  return known[stations];
}

/** A node's part of the shared channel. It earns the channel's time at its fair share of each second, and spends it on frames. */
export class ChannelShare {
  readonly neighbourhood = new Neighbourhood();
  /** What a frame costs among the senders that the node last found around it. */
  contention: Contention;
  /** The time up to which `earned` is counted. */
  now = -Infinity;
  /** Seconds of the channel that the node has earned and not spent. */
  earned = 0;
  /** Seconds of the channel that it has used in this step. */
  used = 0;
  /** The seconds that it earns in each second. Undefined where the neighbourhood has changed since that was found. */
  #rate: number | undefined;
  /** Seconds by which the senders around have used more than there was, since each learns of the others a step late. */
  #overrun = 0;
  /** Whether all that is in `earned` was earned with the whole channel, starting from nothing. */
  #isUndisturbed = false;
  readonly #stepSeconds: number;
  readonly #bitRate: number;
  readonly #packetSize: number;

  constructor(stepSeconds: number, bitRate: number, packetSize: number) {
    this.#stepSeconds = stepSeconds;
    this.#bitRate = bitRate;
    this.#packetSize = packetSize;
    this.contention = contentionAmong(1, bitRate);
  }

  /** The seconds of the channel that a slot costs. */
  get slotCost(): number {
    return this.contention.unicast(this.#packetSize);
  }

  startStep(stepIndex: number): void {
    this.now = endOfStep(stepIndex - 1, this.#stepSeconds);
    const overrun = this.#overrun + this.used + (this.neighbourhood.used - 1) * this.#stepSeconds;
    this.#overrun = Math.max(this.#leastOverrun, overrun);
    this.used = 0;
    this.forgetRate();
  }

  forgetRate(): void {
    this.#rate = undefined;
  }

  /** Finds the node's share and the cost of its frames again, if the neighbourhood has changed. */
  update(): void {
    if (this.#rate !== undefined) return;
    const fair = this.neighbourhood.share;
    this.contention = contentionAmong(Math.round(1 / fair), this.#bitRate);
    this.#rate = fair * Math.min(1, Math.max(0, 1 - this.#overrun / this.#stepSeconds));
  }

  /** When the node will have earned this many seconds. Call `update` first. */
  timeToEarn(cost: number): number {
    return this.earned >= cost ? this.now : this.now + (cost - this.earned) / (this.#rate as number);
  }

  earnUntil(time: number): void {
    this.earned += (time - this.now) * (this.#rate as number);
    this.now = time;
    if (this.#rate !== 1) this.#isUndisturbed = false;
  }

  spend(cost: number): void {
    this.earned -= cost;
    this.used += cost;
    this.#isUndisturbed = false;
  }

  /** A node cannot save up the time for which it had no use. */
  forfeit(): void {
    this.earned = 0;
    this.#isUndisturbed = true;
  }

  /** The node has no link left. */
  reset(): void {
    this.forfeit();
    this.used = 0;
    this.#overrun = 0;
  }

  /** Whether the node has the channel to itself, and will until it or a neighbour sends. */
  get isQuiet(): boolean {
    const { neighbourhood } = this;
    if (!this.#isUndisturbed || this.used > 0 || this.#overrun > 0) return false;
    return (
      neighbourhood.used === 0 && neighbourhood.share === 1 && this.contention === contentionAmong(1, this.#bitRate)
    );
  }

  /** Passes over steps in which the channel is quiet. If the node `hasSlots`, it returns how many ended in them. */
  skipSteps(first: number, last: number, hasSlots: boolean): number {
    const least = this.#leastOverrun;
    for (let step = first; step <= last && this.#overrun !== least; step++)
      this.#overrun = Math.max(least, this.#overrun - this.#stepSeconds);
    if (!hasSlots) return 0;
    const slotStart = endOfStep(first - 1, this.#stepSeconds) - this.earned;
    this.now = endOfStep(last, this.#stepSeconds);
    const { sum: lastSlotEnd, count } = addRepeatedly(slotStart, this.slotCost, this.now);
    this.earned = this.now - lastSlotEnd;
    return count;
  }

  /** Frames are whole, so the senders may be a frame each behind without having left the channel idle. */
  get #leastOverrun(): number {
    return -(this.neighbourhood.size + 1) * this.slotCost;
  }
}
