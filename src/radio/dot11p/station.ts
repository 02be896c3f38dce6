import { type Random, randomStream } from "../../base/random.js";
import { type NodePlan, tripOf } from "../../mobility/mobility.js";
import type { Access, Levels } from "../air/phy.js";
import { Place } from "../space/places.js";
import { Backoff } from "./backoff.js";
import { FrameQueue, type QueuedFrame } from "./frame-queue.js";
import { type Path, Paths } from "./paths.js";
import { Receiver, type Signal } from "./receiver.js";

/** The last whole microsecond up to a time in seconds. */
export function microsecondUpTo(seconds: number): number {
  const nearest = Math.round(1e6 * seconds);
  return (nearest / 1e6 > seconds ? nearest - 1 : nearest) + 0;
}

/** The first whole microsecond from a time in seconds on. */
export const microsecondFrom = (seconds: number): number => 0 - microsecondUpTo(-seconds);

export type Frame = QueuedFrame<Path<Station>>;

export interface Transmission extends Signal {
  readonly serial: number;
  readonly sender: Station;
  readonly end: number;
  /** Undefined for an acknowledgement, which is for the station that is `answered`. */
  readonly frame: Frame | undefined;
  readonly answered: Station | undefined;
}

export interface StationSettings {
  seed: number;
  range: number;
  isWatched: boolean;
  levels: Levels;
  access: Access;
}

/** One node's radio, as the medium keeps it. Times are in microseconds. */
export class Station {
  readonly number: number;
  readonly receivesPackets: boolean;
  readonly isMeasured: boolean;
  readonly isWatched: boolean;
  readonly range: number;
  readonly start: number;
  leaves: number;
  /** The stream for the station's backoffs, and for the fading and the errors of what it sends. */
  readonly random: Random;
  readonly place = new Place();
  readonly receiver: Receiver;
  readonly access: Access;
  readonly backoff: Backoff;
  readonly queue = new FrameQueue<Path<Station>>();
  readonly paths = new Paths<Station>();
  /** The frame that has left the queue, and has attempts to go. */
  frame: Frame | undefined = undefined;
  /** From the start of an attempt until its outcome is known. */
  isAttempting = false;
  /** When it will next be looked at, which is never after its next attempt is due. */
  alarm = Infinity;
  /** Its last transmission, the stations that that reached, and with what power. */
  transmission: Transmission | undefined = undefined;
  readonly hearers: Station[] = [];
  readonly powers: number[] = [];
  hearerCount = 0;
  /** Until when those hearers stay the same, provided that `Signals` is still at this version. */
  sameHearersUntil = -Infinity;
  hearersVersion = -1;
  owesAnswerTo: Station | undefined = undefined;
  /** Of the last transmission to end here, if that was strong enough to lock on to: its serial, power and outcome. */
  heard = -1;
  heardPower = 0.5;
  hasReceived = false;
  /** How many expected errors would have spoilt that transmission. It is NaN unless the figure had to be drawn. */
  tolerance = Number.NaN;

  constructor(plan: NodePlan, { seed, range, isWatched, levels, access }: StationSettings) {
    const trip = tripOf(plan);
    this.isWatched = isWatched;
    this.number = plan.number;
    this.receivesPackets = plan.role.receivesPackets;
    this.isMeasured = trip?.measured ?? false;
    this.range = range;
    this.start = microsecondFrom(plan.start);
    this.leaves = trip ? microsecondUpTo(trip.leave) : Infinity;
    this.random = randomStream(seed, "medium", plan.id);
    this.backoff = new Backoff(this.random, access);
    this.receiver = new Receiver(levels);
    this.access = access;
  }
}
