import { type Random, randomStream } from "../../src/base/random.js";
import { endOfStep, roundTime, stepAt, TOLERANCE } from "../../src/base/time.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { airSize } from "../../src/radio/air/air-interface.js";
import { frameDuration } from "../../src/radio/shared/contention.js";
import type { FrameRecord } from "../../src/wire/frame.js";
import { ChannelShare } from "./channel-share.js";
import type { ControlMessage } from "./control-message.js";
import { InFlight } from "./in-flight.js";
import type { LinkEnd } from "./link-end.js";
import { CarrierSignal } from "./neighbourhood.js";
import {
  AT_ONCE,
  assertRoomToBroadcast,
  type Sending,
  type Slot,
  type Transmitter,
  type TransmitterNeeds,
} from "./transmitter.js";

/** The frame that a node is earning for: its oldest broadcast message, a message on one link, or else a packet. */
interface NextFrame {
  isBroadcast: boolean;
  messageLink: LinkEnd | undefined;
  cost: number;
  due: number;
}

/**
 * The shared channel. A node sends a frame whenever it has earned the frame's cost, and its links take turns.
 * docs/channels.md has the model.
 */
export class SharedTransmitter implements Transmitter {
  readonly #needs: TransmitterNeeds;
  readonly #bitRate: number;
  readonly #share: ChannelShare;
  readonly #carrier = new CarrierSignal();
  readonly #collisions: Random;
  readonly #inFlight: InFlight;
  readonly #broadcasts: { message: ControlMessage; queuedAt: number }[] = [];
  /** The open links, in the order of their turns. */
  #turns: LinkEnd[] = [];
  #linksToOpen = 0;
  #stepIndex = -Infinity;
  /** How far the node earns in this step, unless a link opens a little later than that. */
  #stepEnd = -Infinity;
  /** Undefined while the node has nothing to earn for. */
  #nextFrame: NextFrame | undefined;
  /** False once a slot has been starved, until the node sends a packet or gets a new link. */
  #isBacklogged = true;
  /** The link whose message the node was last earning for, unless that message has been sent. */
  #unfinishedLink: LinkEnd | undefined;
  /** The slot that is being filled: the links that it can reach, and the place of the one that is being asked about. */
  #slot = { hearers: [] as LinkEnd[], place: 0, time: 0 };

  constructor(needs: TransmitterNeeds) {
    const { air, stepSeconds, seed, node } = needs;
    this.#needs = needs;
    this.#bitRate = 8 * air.packetSize * air.packetRate;
    this.#share = new ChannelShare(stepSeconds, this.#bitRate, air.packetSize);
    this.#collisions = randomStream(seed, "collisions", node.id);
    this.#inFlight = new InFlight(stepSeconds);
  }

  add(): void {
    this.#linksToOpen++;
  }

  open(link: LinkEnd): void {
    this.#linksToOpen--;
    this.#turns.push(link);
    this.#share.neighbourhood.add(link);
    this.#share.forgetRate();
    this.#carrier.forget();
    this.#isBacklogged ||= link.carriesPackets;
  }

  remove(link: LinkEnd): void {
    if (link === this.#unfinishedLink) this.#cutShort(link);
    this.#turns = this.#turns.filter((other) => other !== link);
    this.#share.neighbourhood.remove(link);
    if (this.#turns.length === 0) this.#share.reset();
  }

  send(link: LinkEnd, message: ControlMessage): void {
    link.outbox.push(message);
  }

  broadcast(message: ControlMessage): void {
    assertRoomToBroadcast(this.#broadcasts.length);
    this.#broadcasts.push({ message, queuedAt: this.#needs.clock.time });
  }

  sense(link: LinkEnd, record: FrameRecord): void {
    this.#share.neighbourhood.sense(link, record);
  }

  startSteps(stepIndex: number): void {
    this.#stepIndex = stepIndex;
    this.#stepEnd = endOfStep(stepIndex, this.#needs.stepSeconds);
    this.#share.startStep(stepIndex);
  }

  nextSlot(until: number): number {
    const limit = this.#clamped(until);
    if (limit <= this.#share.now) return Infinity;
    this.#share.update();
    const frame = this.#chooseFrame();
    this.#nextFrame = frame;
    // The closing of a link ends the wait for its message.
    const due = Math.min(frame?.due ?? Infinity, frame?.messageLink?.grant.close ?? Infinity);
    return due <= limit ? due : Infinity;
  }

  waitUntil(time: number): void {
    const limit = this.#clamped(time);
    if (limit <= this.#share.now) return;
    this.#share.earnUntil(limit);
    if (!this.#nextFrame) this.#share.forfeit();
  }

  startSlot(): Slot | undefined {
    const { isBroadcast, messageLink, cost, due } = this.#nextFrame as NextFrame;
    if (this.#share.now < due) return undefined;
    if (isBroadcast) this.#sendBroadcast(cost);
    else if (messageLink) this.#sendMessage(messageLink, cost);
    else return this.#startPacketSlot();
    return undefined;
  }

  /** Link after link is asked about, until the protocol has a packet for one. A slot that is starved takes no airtime. */
  fillSlot(choice: Sending | undefined): Slot | undefined {
    const slot = this.#slot;
    const { hearers, time } = slot;
    if (!choice && ++slot.place < hearers.length) return { link: hearers[slot.place], due: time };
    this.#isBacklogged = choice !== undefined;
    if (choice?.transfer) hearers[slot.place].outbox.push(choice.transfer);
    else if (choice) this.#sendPacket(choice, hearers[slot.place], hearers, time);
    else this.#starve(hearers[0]);
    if (!choice) this.#share.forfeit();
    return undefined;
  }

  endSteps(): void {
    const { neighbourhood } = this.#share;
    this.waitUntil(Infinity);
    this.#inFlight.deliverThrough(this.#stepIndex);
    const used = this.#share.used / this.#needs.stepSeconds;
    const backlogged = this.#hasMoreToSend;
    this.#carrier.send({ used, backlogged, fairShare: neighbourhood.fairShare(used, backlogged) }, this.#turns);
  }

  nextStep(hasNothingToSend: boolean): number {
    if (this.#turns.length === 0) return this.#broadcasts.length > 0 ? AT_ONCE : Infinity;
    const share = this.#share;
    if (!this.#carrier.isQuiet || this.#hasMoreToSend || this.#inFlight.size > 0 || !share.isQuiet) return AT_ONCE;
    if (hasNothingToSend || !this.#turns.some((link) => link.carriesPackets)) return Infinity;
    return stepAt(Math.min(share.now, this.#stepEnd) + share.slotCost - share.earned, this.#needs.stepSeconds);
  }

  skipSteps(first: number, last: number): undefined {
    if (this.#turns.length === 0) return;
    const links = this.#turns.filter((link) => link.carriesPackets);
    const slots = this.#share.skipSteps(first, last, links.length > 0);
    if (slots === 0) return;
    // After the first whole round of turns, each further one leaves the links in the same order.
    const furtherRounds = Math.max(0, Math.floor(slots / links.length) - 1);
    for (const link of links) link.starved += furtherRounds;
    for (let turn = 0; turn < slots - furtherRounds * links.length; turn++) this.#starve(links[turn % links.length]);
  }

  mostSlots(link: LinkEnd): number {
    const { stepSeconds, air } = this.#needs;
    return link.carriesPackets ? 2 + Math.ceil(stepSeconds / frameDuration(air.leastSize, this.#bitRate)) : 0;
  }

  #clamped(time: number): number {
    return this.#linksToOpen > 0 ? time : Math.min(time, this.#stepEnd);
  }

  get #hasMoreToSend(): boolean {
    if (this.#broadcasts.length > 0) return true;
    return this.#turns.some((link) => link.outbox.length > 0 || (link.carriesPackets && this.#isBacklogged));
  }

  #chooseFrame(): NextFrame | undefined {
    const share = this.#share;
    const isOpen = (link: LinkEnd): boolean => link.grant.close > share.now;
    if (this.#unfinishedLink && !isOpen(this.#unfinishedLink)) this.#cutShort(this.#unfinishedLink);
    if (this.#broadcasts.length > 0) {
      const [{ message, queuedAt }] = this.#broadcasts;
      const cost = share.contention.broadcast(HEADER_SIZE + message.size);
      return {
        isBroadcast: true,
        messageLink: undefined,
        cost,
        due: Math.max(share.timeToEarn(cost), queuedAt + cost),
      };
    }
    const messageLink = this.#turns.find((link) => link.outbox.length > 0 && isOpen(link));
    if (!messageLink && !this.#turns.some((link) => link.carriesPackets && isOpen(link))) return undefined;
    this.#unfinishedLink = messageLink ?? this.#unfinishedLink;
    const cost = messageLink ? share.contention.unicast(HEADER_SIZE + messageLink.outbox[0].size) : share.slotCost;
    return { isBroadcast: false, messageLink, cost, due: share.timeToEarn(cost) };
  }

  #startPacketSlot(): Slot | undefined {
    const time = roundTime(this.#share.now);
    const began = time - frameDuration(this.#needs.air.packetSize, this.#bitRate);
    const hearers = this.#turns.filter((link) => link.carriesPackets && link.lastsFrom(began, time));
    this.#slot = { hearers, place: 0, time };
    if (hearers.length > 0) return { link: hearers[0], due: time };
    this.#share.forfeit();
    return undefined;
  }

  #sendPacket(sending: Sending, link: LinkEnd, hearers: readonly LinkEnd[], time: number): void {
    const { packet, header, isBroadcast } = sending;
    const { air, control, capture } = this.#needs;
    const { contention } = this.#share;
    const size = airSize(air, packet);
    const bytes = size + (header?.size ?? 0);
    const delay = header ? frameDuration(bytes, this.#bitRate) - frameDuration(size, this.#bitRate) : 0;
    control.bytes += bytes - size;
    capture?.sent(isBroadcast ? undefined : link, roundTime(time + delay), packet, header);
    const collides = isBroadcast && this.#collisions.double() < contention.broadcastLoss;
    for (const hearer of isBroadcast ? hearers : [link]) this.#inFlight.send(hearer, sending, time, delay, collides);
    this.#share.spend(isBroadcast ? contention.broadcast(bytes) : contention.unicast(bytes));
    this.#endTurn(link);
  }

  #sendBroadcast(cost: number): void {
    const [{ message, queuedAt }] = this.#broadcasts.splice(0, 1);
    const { control, clock, capture } = this.#needs;
    const bytes = HEADER_SIZE + message.size;
    const time = roundTime(this.#share.now);
    this.#share.spend(cost);
    if (Math.max(queuedAt, time - cost) > clock.leavesAt + TOLERANCE) return;
    control.broadcasts++;
    control.bytes += bytes;
    capture?.sent(undefined, time, message);
    const collides = this.#collisions.double() < this.#share.contention.broadcastLoss;
    const began = time - frameDuration(bytes, this.#bitRate);
    for (const link of this.#turns) {
      if (link.lastsFrom(began, time)) control[!collides && link.sendBroadcast(message, time) ? "heard" : "lost"]++;
    }
  }

  #sendMessage(link: LinkEnd, cost: number): void {
    const message = link.outbox.shift() as ControlMessage;
    const time = Math.max(link.grant.open, Math.min(roundTime(this.#share.now), link.grant.close));
    this.#unfinishedLink = undefined;
    link.sendMessage(message, time);
    this.#needs.capture?.sent(link, time, message);
    this.#share.spend(cost);
    this.#endTurn(link);
  }

  /** The link has closed before its message was over. The fragments that were sent have used their airtime. */
  #cutShort(link: LinkEnd): void {
    const share = this.#share;
    const bytes = HEADER_SIZE + link.outbox[0].size;
    const secondsAByte = share.contention.unicast(bytes) / bytes;
    share.spend(secondsAByte * link.countFragments(link.outbox[0], Math.min(bytes - 1, share.earned / secondsAByte)));
    this.#unfinishedLink = undefined;
  }

  #starve(link: LinkEnd): void {
    link.starved++;
    this.#endTurn(link);
  }

  #endTurn(link: LinkEnd): void {
    this.#turns.splice(this.#turns.indexOf(link), 1);
    this.#turns.push(link);
  }
}
