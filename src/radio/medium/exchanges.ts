// 802.11's frame exchanges: a station gets the channel, sends, and is acknowledged or tries again.
import type { BitRate } from "../../scenario/scenario.js";
import { ACK_TIMEOUT, ATTEMPTS, ackRate, ackTime, DETECTION, ErrorCurve, SIFS } from "../phy.js";
import { type ChannelTally, countAttempt } from "./channel-tally.js";
import type { Ether } from "./ether.js";
import { type Events, Phase } from "./events.js";
import type { QueuedFrame } from "./frame-queue.js";
import { FrameKind, type Outcome } from "./frames.js";
import type { Path, Station, Transmission } from "./station.js";

type Frame = QueuedFrame<Path>;

export class Exchanges {
  readonly #events: Events;
  readonly #ether: Ether;
  readonly #tally: ChannelTally;
  readonly #emit: (outcome: Outcome) => void;
  readonly #curves: { data: ErrorCurve; ack: ErrorCurve };
  readonly #ackTime: number;

  constructor(bitRate: BitRate, events: Events, ether: Ether, tally: ChannelTally, emit: (outcome: Outcome) => void) {
    this.#events = events;
    this.#ether = ether;
    this.#tally = tally;
    this.#emit = emit;
    this.#curves = { data: new ErrorCurve(bitRate), ack: new ErrorCurve(ackRate(bitRate)) };
    this.#ackTime = ackTime(bitRate);
  }

  enqueue(station: Station, frame: Frame, isUrgent: boolean): void {
    if (!station.frame && station.queue.isEmpty) station.backoff.request(this.#events.now);
    station.queue.add(frame, isUrgent);
    this.#contend(station);
  }

  /** Call whenever a station's backoff or queue has changed. An event that is overtaken stays, and does nothing. */
  #contend(station: Station): void {
    const wants = !station.isAttempting && (station.frame !== undefined || !station.queue.isEmpty);
    const due = wants ? station.backoff.due : Infinity;
    if (due === station.due) return;
    station.due = due;
    if (due < Infinity)
      this.#events.at(due, Phase.start, station.number, () => station.due === due && this.#try(station));
  }

  #sense(station: Station): void {
    const { receiver, backoff } = station;
    if (receiver.isBusy === backoff.isBusy) return;
    if (backoff.isBusy) backoff.turnIdle(this.#events.now);
    else backoff.turnBusy(this.#events.now);
    this.#contend(station);
  }

  #try(station: Station): void {
    const { now } = this.#events;
    station.due = Infinity;
    if (now > station.leaves) return;
    const isLate = ({ kind, path, duration }: Frame): boolean =>
      path !== undefined && (now + duration > path.close || (path.isCut && kind === FrameKind.message));
    if (station.frame && isLate(station.frame)) station.backoff.giveUp();
    let frame = station.frame ?? station.queue.take();
    for (; frame && isLate(frame); frame = station.queue.take())
      if (frame.kind === FrameKind.message) (frame.path as Path).isCut = true;
    station.frame = frame;
    if (!frame) return;
    frame.attempts++;
    station.isAttempting = true;
    this.#transmit(station, frame, undefined);
  }

  #transmit(sender: Station, frame: Frame | undefined, answered: Station | undefined): void {
    const events = this.#events;
    const start = events.now;
    const end = start + (frame?.duration ?? this.#ackTime);
    const curve = frame ? this.#curves.data : this.#curves.ack;
    const transmission: Transmission = { start, curve, sender, end, frame, answered, hearers: [], powers: [] };
    sender.receiver.setSending(true);
    this.#sense(sender);
    events.at(start + DETECTION, Phase.arrive, sender.number, () => {
      this.#ether.spread(transmission, events.now);
      for (const hearer of transmission.hearers) this.#sense(hearer);
    });
    events.at(end, Phase.end, sender.number, () => this.#end(transmission));
  }

  #end(transmission: Transmission): void {
    const { sender, frame, answered, hearers, end } = transmission;
    this.#ether.clear(transmission);
    const addressee = frame?.path?.peer;
    for (const hearer of hearers) {
      if (addressee && hearer.hasReceived && hearer !== addressee) hearer.backoff.reserve(end + SIFS + this.#ackTime);
      this.#sense(hearer);
    }
    sender.receiver.setSending(false);
    this.#sense(sender);
    if (answered) this.#conclude(answered, answered.heard === transmission && answered.hasReceived);
    else if (end <= sender.leaves) this.#report(transmission, frame as Frame);
  }

  #report(transmission: Transmission, frame: Frame): void {
    const { sender, start, end } = transmission;
    const reached: number[] = [];
    let addressed = 0;
    for (const path of frame.path ? [frame.path] : sender.paths.values()) {
      if (path.open > start || (frame.kind === FrameKind.toVehicles && !path.peer.isVehicle)) continue;
      const fate = this.#ether.fateAt(path.peer, transmission);
      addressed++;
      countAttempt(path, fate);
      this.#tally.attempt(fate, this.#ether.distance(sender, path.peer, end));
      if (fate === "arrived") reached.push(path.link);
    }
    this.#tally.frames++;
    this.#emit([
      "sent",
      sender.number,
      frame.number,
      end / 1e6,
      frame.attempts,
      addressed,
      frame.hasArrived ? [] : reached,
    ]);
    if (frame.path && reached.length > 0) {
      const { peer } = frame.path;
      this.#settle(frame);
      frame.hasArrived = true;
      this.#events.at(end + SIFS, Phase.start, peer.number, () => this.#transmit(peer, undefined, sender));
    }
    if (frame.path && reached.length === 0) this.#conclude(sender, false, end);
    else if (!frame.path) this.#conclude(sender, true);
  }

  /** A packet is unsent from when it is queued until it has arrived or run out of attempts. */
  #settle({ kind, hasArrived }: Frame): void {
    if (kind === FrameKind.packet && !hasArrived) this.#tally.unsent--;
  }

  /** `sentAt` is the end of the station's frame. After a failure it waits for an acknowledgement until the timeout. */
  #conclude(station: Station, succeeded: boolean, sentAt = this.#events.now - SIFS - this.#ackTime): void {
    const { now } = this.#events;
    const frame = station.frame as Frame;
    const again = !succeeded && frame.attempts % ATTEMPTS > 0;
    if (!succeeded) station.backoff.reserve(sentAt + ACK_TIMEOUT);
    station.backoff.restart(now, again);
    station.isAttempting = false;
    if (!again) station.frame = undefined;
    if (!again && !succeeded && frame.kind === FrameKind.message) {
      station.queue.postpone(frame);
    } else if (!again && frame.path) {
      if (!succeeded) this.#tally.unacknowledged++;
      this.#settle(frame);
      this.#emit(["done", station.number, frame.number, now / 1e6, succeeded]);
    }
    this.#contend(station);
  }
}
