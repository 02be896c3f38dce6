// 802.11's frame exchanges: a station gets the channel, sends, and is acknowledged or tries again.
import type { BitRate } from "../../scenario/scenario.js";
import { FrameKind, type Outcome } from "../air/frames.js";
import { ACK_TIMEOUT, ATTEMPTS, ackRate, ackTime, DETECTION, ErrorCurve, SIFS } from "../air/phy.js";
import { type ChannelTally, Fate } from "./channel-tally.js";
import { type Events, Phase } from "./events.js";
import type { Signals } from "./signals.js";
import type { Frame, Station, Transmission } from "./station.js";

function dueOf({ isAttempting, frame, queue, backoff }: Station): number {
  return isAttempting || (frame === undefined && queue.isEmpty) ? Infinity : backoff.due;
}

function isLate({ kind, path, duration }: Frame, now: number): boolean {
  return path !== undefined && (now + duration > path.close || (path.isCut && kind === FrameKind.message));
}

export class Exchanges {
  readonly #events: Events;
  readonly #signals: Signals;
  readonly #tally: ChannelTally;
  readonly #emit: (outcome: Outcome) => void;
  readonly #curves: { data: ErrorCurve; ack: ErrorCurve };
  readonly #ackTime: number;
  #serials = 0;

  constructor(
    bitRate: BitRate,
    events: Events,
    signals: Signals,
    tally: ChannelTally,
    emit: (outcome: Outcome) => void,
  ) {
    this.#events = events;
    this.#signals = signals;
    this.#tally = tally;
    this.#emit = emit;
    this.#curves = { data: new ErrorCurve(bitRate), ack: new ErrorCurve(ackRate(bitRate)) };
    this.#ackTime = ackTime(bitRate);
    signals.onIdle = (station) => this.#turnIdle(station);
  }

  enqueue(station: Station, frame: Frame, isUrgent: boolean, isExact: boolean): void {
    if (!station.frame && station.queue.isEmpty) station.backoff.request(this.#events.now, isExact);
    station.queue.add(frame, isUrgent);
    this.#contend(station);
  }

  step(phase: Phase, station: Station): void {
    const { now } = this.#events;
    if (phase === Phase.arrive) this.#arrive(station.transmission as Transmission);
    else if (phase === Phase.end) this.#end(station.transmission as Transmission);
    else if (phase === Phase.answer) this.#transmit(station, undefined, station.owesAnswerTo);
    else if (station.alarm <= now) {
      station.alarm = Infinity;
      if (dueOf(station) <= now) this.#try(station);
      else this.#contend(station);
    }
  }

  /** Call whenever a station's backoff or queue has changed. Most changes put it off, which needs no new alarm. */
  #contend(station: Station): void {
    const due = dueOf(station);
    if (due >= station.alarm) return;
    station.alarm = due;
    this.#events.step(due, Phase.start, station.number);
  }

  #turnIdle(station: Station): void {
    station.backoff.turnIdle(this.#events.now);
    this.#contend(station);
  }

  #try(station: Station): void {
    const { now } = this.#events;
    if (now > station.leaves) return;
    if (station.frame && isLate(station.frame, now)) station.backoff.giveUp();
    let frame = station.frame ?? station.queue.take();
    for (; frame && isLate(frame, now); frame = station.queue.take())
      if (frame.path && frame.kind === FrameKind.message) frame.path.isCut = true;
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
    sender.transmission = {
      serial: this.#serials++ & 0x3fffffff,
      start,
      curve,
      sender,
      end,
      frame,
      answered,
    };
    sender.receiver.setSending(true);
    if (!sender.backoff.isBusy) sender.backoff.turnBusy(start);
    events.step(start + DETECTION, Phase.arrive, sender.number);
  }

  #arrive(transmission: Transmission): void {
    const { sender, end } = transmission;
    this.#signals.spread(transmission, this.#events.now);
    this.#events.step(end, Phase.end, sender.number);
  }

  #end(transmission: Transmission): void {
    const { serial, sender, frame, answered, end } = transmission;
    this.#signals.clear(transmission, end + SIFS + this.#ackTime);
    sender.receiver.setSending(false);
    if (!sender.receiver.isBusy) this.#turnIdle(sender);
    if (answered) this.#conclude(answered, answered.heard === serial && answered.hasReceived);
    else if (end <= sender.leaves) this.#report(transmission, frame as Frame);
  }

  #report(transmission: Transmission, frame: Frame): void {
    const { sender, start, end } = transmission;
    const reached: number[] = [];
    let addressed = 0;
    const { paths, place } = sender;
    const time = end / 1e6;
    const isPlaced = place.moveTo(time);
    const after = frame.path ? frame.path.index + 1 : paths.peers.length;
    for (let index = frame.path?.index ?? 0; index < after; index++) {
      const peer = paths.peers[index];
      if (paths.opens[index] > start || (frame.kind === FrameKind.broadcastPacket && !peer.receivesPackets)) continue;
      const fate = this.#signals.fateAt(peer, transmission);
      addressed++;
      paths.count(index, fate);
      this.#tally.attempt(fate, isPlaced ? Math.sqrt(peer.place.distanceSquared(place, time)) : Number.NaN);
      if (fate === Fate.arrived) reached.push(paths.links[index]);
    }
    this.#tally.frames++;
    const news = frame.hasArrived ? [] : reached;
    if (news.length > 0 || frame.attempts === 1 || sender.isWatched)
      this.#emit(["sent", sender.number, frame.number, time, frame.attempts, addressed, news]);
    if (frame.path && reached.length > 0) {
      const { peer } = frame.path;
      this.#settle(frame);
      frame.hasArrived = true;
      peer.owesAnswerTo = sender;
      this.#events.step(end + SIFS, Phase.answer, peer.number);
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
