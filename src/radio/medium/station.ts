import { type Random, randomStream } from "../../base/random.js";
import type { NodePlan } from "../../mobility/mobility.js";
import { Backoff } from "./backoff.js";
import { FrameQueue, type QueuedFrame } from "./frame-queue.js";
import type { Attempts } from "./frames.js";
import { Place } from "./places.js";
import { Receiver, type Signal } from "./receiver.js";

/** The first whole microsecond from a time in seconds on, and the last up to it. */
export const microsecondFrom = (seconds: number): number => Math.ceil(1e6 * seconds - 1e-4);
export const microsecondUpTo = (seconds: number): number => Math.floor(1e6 * seconds + 1e-4);

/** One direction of a link. */
export interface Path extends Attempts {
  readonly link: number;
  readonly peer: Station;
  readonly open: number;
  readonly close: number;
  /** The sender's busy time as the link opened. */
  busyBefore: number;
  /** Whether a message has been too long for the time left. No later one may then arrive. */
  isCut: boolean;
}

export interface Transmission extends Signal {
  readonly sender: Station;
  readonly end: number;
  /** Undefined for an acknowledgement, which is for the station that is `answered`. */
  readonly frame: QueuedFrame<Path> | undefined;
  readonly answered: Station | undefined;
  readonly hearers: Station[];
  readonly powers: number[];
}

/** One node's radio, as the medium keeps it. Times are in microseconds. */
export class Station {
  readonly number: number;
  readonly isVehicle: boolean;
  readonly isMeasured: boolean;
  readonly range: number;
  readonly start: number;
  leaves: number;
  /** For its backoffs, and for the fading and errors of what it sends. */
  readonly random: Random;
  readonly place = new Place();
  readonly receiver = new Receiver();
  readonly backoff: Backoff;
  readonly queue = new FrameQueue<Path>();
  /** Of the links that are open, by their numbers. */
  readonly paths = new Map<number, Path>();
  /** The frame that has left the queue, and has attempts to go. */
  frame: QueuedFrame<Path> | undefined = undefined;
  /** From the start of an attempt until its outcome is known. */
  isAttempting = false;
  /** When its next attempt is set to start. */
  due = Infinity;
  /** The last transmission to end at this station, its power, and whether it was received. */
  heard: Transmission | undefined = undefined;
  heardPower = 0.5;
  hasReceived = false;
  /** The errors that it would have taken to spoil that, if it was drawn. */
  tolerance = Number.NaN;

  constructor(plan: NodePlan, seed: number, range: number) {
    this.number = plan.number;
    this.isVehicle = plan.kind === "vehicle";
    this.isMeasured = plan.kind === "vehicle" && plan.measured;
    this.range = range;
    this.start = microsecondFrom(plan.start);
    this.leaves = plan.kind === "vehicle" ? microsecondUpTo(plan.leave) : Infinity;
    this.random = randomStream(seed, "medium", plan.id);
    this.backoff = new Backoff(this.random);
  }
}
