import { type Random, randomStream } from "../../src/base/random.js";
import { endOfStep, roundTime, stepAt, TOLERANCE } from "../../src/base/time.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { type AirInterface, airSize } from "../../src/radio/air/air-interface.js";
import { Contention, frameDuration } from "../../src/radio/shared/contention.js";
import type { FrameRecord } from "../../src/wire/frame.js";
import type { Settings } from "../../src/wire/messages.js";
import type { HeldPacket } from "../packets/packet.js";
import type { ControlMessage } from "./control-message.js";
import { InFlight } from "./in-flight.js";
import type { LinkEnd } from "./link-end.js";
import { encodeCarrier, Neighbourhood } from "./neighbourhood.js";
import {
  assertRoomToBroadcast,
  type Choice,
  type Sender,
  Sending,
  type Transmitter,
  type Work,
} from "./transmitter.js";

/** By bit rate, then by the number of stations. */
const contentions = new Map<number, Contention[]>();

function contentionAmong(stations: number, bitRate: number): Contention {
  if (!contentions.has(bitRate)) contentions.set(bitRate, []);
  const known = contentions.get(bitRate) as Contention[];
  known[stations] ??= new Contention(stations, bitRate);
  return known[stations];
}

/**
 * The shared channel: one radio a node. The node earns the channel's time at its fair share of each second, and has
 * a slot whenever it has earned a frame's worth. Its links take turns. docs/radio.md has the model.
 */
export class SharedTransmitter implements Transmitter {
  readonly #sender: Sender;
  readonly #air: AirInterface;
  readonly #step: number;
  readonly #bitRate: number;
  readonly #collisions: Random;
  readonly #neighbourhood = new Neighbourhood();
  /** Links yet to open, and open ones in the order of their turns. */
  readonly #coming: LinkEnd[] = [];
  #turns: LinkEnd[] = [];
  readonly #broadcasts: { message: ControlMessage; queuedAt: number }[] = [];
  readonly #inFlight = new InFlight();
  #contention: Contention;
  #now = -Infinity;
  /** Seconds of the channel: earned so far, and used in this step. */
  #earned = 0;
  #used = 0;
  /** Seconds by which the senders around have used more than there was, since each learns of the others a step late. */
  #overrun = 0;
  #backlogged = true;
  /** The link whose message the node was last earning for, unless that message has been sent. */
  #talker: LinkEnd | undefined;

  constructor(sender: Sender, { air, step, seed }: Settings, id: string) {
    this.#sender = sender;
    this.#air = air;
    this.#step = step;
    this.#bitRate = 8 * air.packetSize * air.packetRate;
    this.#contention = contentionAmong(1, this.#bitRate);
    this.#collisions = randomStream(seed, "collisions", id);
  }

  get isBusy(): boolean {
    return this.#broadcasts.length > 0;
  }

  add(link: LinkEnd): void {
    this.#coming.push(link);
  }

  remove(link: LinkEnd): void {
    if (link === this.#talker) this.#cutShort(link);
    this.#turns = this.#turns.filter((other) => other !== link);
    this.#neighbourhood.remove(link);
    if (this.#turns.length === 0) [this.#earned, this.#used, this.#overrun] = [0, 0, 0];
  }

  sense(link: LinkEnd, record: FrameRecord): void {
    this.#neighbourhood.sense(link, record);
  }

  /** Hosts keep in lockstep on this channel, so there is only ever one step. */
  *transmit(step: number): Work {
    const sender = this.#sender;
    this.#now = endOfStep(step - 1, this.#step);
    const neighbourhood = this.#neighbourhood;
    // Frames are whole, so the senders may be a frame each behind without having left the channel idle.
    const behind = (neighbourhood.size + 1) * this.#contention.unicast(this.#air.packetSize);
    this.#overrun = Math.max(-behind, this.#overrun + this.#used + (neighbourhood.used - 1) * this.#step);
    this.#used = 0;
    for (let link = this.#coming.shift(); link; link = this.#coming.shift()) {
      yield* this.#runUntil(link.grant.open);
      this.#turns.push(link);
      neighbourhood.add(link);
      this.#backlogged ||= link.towardsVehicle;
      sender.open(link);
      if (sender.waits) yield;
    }
    yield* this.#runUntil(endOfStep(step, this.#step));
    while (stepAt(sender.timerDue, this.#step) <= step) {
      sender.fireTimer();
      if (sender.waits) yield;
    }
    this.#inFlight.land(step, this.#step);

    const waiting =
      this.isBusy || this.#turns.some((link) => link.outbox.length > 0 || (link.towardsVehicle && this.#backlogged));
    const used = this.#used / this.#step;
    const carrier = encodeCarrier({ used, backlogged: waiting, fairShare: neighbourhood.fairShare(used, waiting) });
    for (const link of this.#turns) link.sendCarrier(carrier);
  }

  broadcast(message: ControlMessage, time: number): void {
    assertRoomToBroadcast(this.#broadcasts.length);
    this.#broadcasts.push({ message, queuedAt: time });
  }

  mostSlots(link: LinkEnd): number {
    if (!link.towardsVehicle) return 0;
    return 2 + Math.ceil(this.#step / frameDuration(this.#air.leastSize, this.#bitRate));
  }

  *#runUntil(until: number): Work {
    if (until <= this.#now) return;
    const sender = this.#sender;
    const fair = this.#neighbourhood.share;
    this.#contention = contentionAmong(Math.round(1 / fair), this.#bitRate);
    const share = fair * Math.min(1, Math.max(0, 1 - this.#overrun / this.#step));
    while (this.#now < until) {
      if (sender.timerDue <= this.#now) {
        sender.fireTimer();
        if (sender.waits) yield;
        continue;
      }
      if (!this.#earn(Math.min(until, sender.timerDue), share)) continue;
      // Link after link is asked, until one has a packet.
      const time = roundTime(this.#now);
      const began = time - frameDuration(this.#air.packetSize, this.#bitRate);
      const hearers = this.#turns.filter((link) => link.towardsVehicle && link.lastsFrom(began, time));
      let choice: Choice;
      for (let turn = 0; choice === undefined && turn < hearers.length; turn++) {
        choice = sender.choose(hearers[turn], time);
        while (sender.waits) {
          yield;
          choice = sender.choose(hearers[turn], time);
        }
        if (choice !== undefined) this.#send(choice, hearers[turn], hearers, time);
      }
      if (choice === undefined) this.#starve(hearers);
    }
  }

  /** Goes on to the end of the next frame, or to `until`. It sends a message itself, and says whether a slot is due. */
  #earn(until: number, share: number): boolean {
    const open = (link: LinkEnd): boolean => link.grant.close > this.#now;
    if (this.#talker && !open(this.#talker)) this.#cutShort(this.#talker);
    const broadcast = this.isBusy ? this.#broadcasts[0] : undefined;
    const talker = broadcast ? undefined : this.#turns.find((link) => link.outbox.length > 0 && open(link));
    if (!broadcast && !talker && !this.#turns.some((link) => link.towardsVehicle && open(link))) {
      [this.#now, this.#earned] = [until, 0];
      return false;
    }
    this.#talker = talker ?? this.#talker;
    const cost = broadcast
      ? this.#contention.broadcast(HEADER_SIZE + broadcast.message.size)
      : this.#contention.unicast(talker ? HEADER_SIZE + talker.outbox[0].size : this.#air.packetSize);
    const paid = this.#earned >= cost ? this.#now : this.#now + (cost - this.#earned) / share;
    const due = broadcast ? Math.max(paid, broadcast.queuedAt + cost) : paid;
    const stop = Math.min(due, until, talker?.grant.close ?? Infinity);
    this.#earned += (stop - this.#now) * share;
    this.#now = stop;
    if (stop < due) return false;
    if (broadcast) this.#announce(cost);
    else if (talker) this.#talk(talker, cost);
    return !broadcast && !talker;
  }

  #announce(cost: number): void {
    const [{ message, queuedAt }] = this.#broadcasts.splice(0, 1);
    const { control, leaves } = this.#sender;
    const [bytes, time] = [HEADER_SIZE + message.size, roundTime(this.#now)];
    this.#earned -= cost;
    this.#used += cost;
    if (Math.max(queuedAt, time - cost) > leaves + TOLERANCE) return;
    control.broadcasts++;
    control.bytes += bytes;
    this.#sender.capture?.sent(undefined, time, message);
    const collides = this.#collisions.double() < this.#contention.broadcastLoss;
    const began = time - frameDuration(bytes, this.#bitRate);
    for (const link of this.#turns) {
      if (link.lastsFrom(began, time)) control[!collides && link.sendBroadcast(message, time) ? "heard" : "lost"]++;
    }
  }

  #talk(link: LinkEnd, cost: number): void {
    const message = link.outbox.shift() as ControlMessage;
    const time = Math.max(link.grant.open, Math.min(roundTime(this.#now), link.grant.close));
    this.#talker = undefined;
    link.sendMessage(message, time);
    this.#sender.capture?.sent(link, time, message);
    this.#spend(cost, link);
  }

  /** The link has closed before its message was over. The fragments that were sent have used their airtime. */
  #cutShort(link: LinkEnd): void {
    const bytes = HEADER_SIZE + link.outbox[0].size;
    const secondsAByte = this.#contention.unicast(bytes) / bytes;
    const cost = secondsAByte * link.countFragments(Math.min(bytes - 1, this.#earned / secondsAByte));
    this.#earned -= cost;
    this.#used += cost;
    this.#talker = undefined;
  }

  #send(choice: HeldPacket | Sending, link: LinkEnd, hearers: readonly LinkEnd[], time: number): void {
    this.#backlogged = true;
    if (!(choice instanceof Sending)) {
      link.sendPacket(choice, time);
      this.#sender.capture?.sent(link, time, choice);
      this.#spend(this.#contention.unicast(airSize(this.#air, choice)), link);
      return;
    }
    const { packet, header, isBroadcast } = choice;
    const bare = airSize(this.#air, packet);
    const bytes = bare + (header?.size ?? 0);
    this.#sender.control.bytes += bytes - bare;
    const delay = frameDuration(bytes, this.#bitRate) - frameDuration(bare, this.#bitRate);
    this.#sender.capture?.sent(isBroadcast ? undefined : link, roundTime(time + delay), packet, header);
    const collides = isBroadcast && this.#collisions.double() < this.#contention.broadcastLoss;
    for (const hearer of isBroadcast ? hearers : [link]) this.#inFlight.send(hearer, choice, time, delay, collides);
    this.#spend(isBroadcast ? this.#contention.broadcast(bytes) : this.#contention.unicast(bytes), link);
  }

  /** A slot that is starved takes no airtime. */
  #starve(hearers: readonly LinkEnd[]): void {
    this.#earned = 0;
    if (hearers.length === 0) return;
    this.#backlogged = false;
    hearers[0].starved++;
    this.#spend(0, hearers[0]);
  }

  /** The link goes to the back of the queue. */
  #spend(cost: number, link: LinkEnd): void {
    this.#earned -= cost;
    this.#used += cost;
    const turns = this.#turns;
    for (let place = turns.indexOf(link); place < turns.length - 1; place++) turns[place] = turns[place + 1];
    turns[turns.length - 1] = link;
  }
}
