import TinyQueue from "tinyqueue";
import { endOfStep, roundTime, stepAt } from "../../src/base/time.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { type AirInterface, airSize } from "../../src/radio/air/air-interface.js";
import type { ControlMessage } from "./control-message.js";
import { InFlight } from "./in-flight.js";
import type { LinkEnd } from "./link-end.js";
import { LinkSlots } from "./link-slots.js";
import type { Transfer } from "./transfer.js";
import {
  AT_ONCE,
  assertRoomToBroadcast,
  type Sending,
  type Slot,
  type Transmitter,
  type TransmitterNeeds,
} from "./transmitter.js";

const byDue = (one: LinkSlots, other: LinkSlots): number =>
  one.due - other.due || one.link.grant.link - other.link.grant.link;

/** The ideal channel: each link has its slots, whatever other links are open. */
export class IdealTransmitter implements Transmitter {
  readonly #needs: TransmitterNeeds;
  readonly #air: AirInterface;
  readonly #links = new Map<LinkEnd, LinkSlots>();
  /** The open links on which a slot or a message is still to end, the earliest first. */
  #agenda = new TinyQueue<LinkSlots>([], byDue);
  /** Whether a message has been queued or broadcast since all links were last planned. */
  #isPlanStale = false;
  /** The link whose slot the protocol is being asked about. */
  #current: LinkSlots | undefined;
  #lastStep = -Infinity;
  readonly #inFlight: InFlight;
  /** When the last broadcast message is over. */
  #broadcastsEnd = -Infinity;
  /** How many links have a slot that a broadcast packet has filled. */
  #filledLinks = 0;

  constructor(needs: TransmitterNeeds) {
    this.#needs = needs;
    this.#air = needs.air;
    this.#inFlight = new InFlight(needs.stepSeconds);
  }

  add(link: LinkEnd): void {
    this.#links.set(link, new LinkSlots(link, this.#air.packetSize));
  }

  afterOpening(link: LinkEnd): void {
    this.#plan(this.#slotsOf(link), link.grant.open);
  }

  remove(link: LinkEnd): void {
    const { message, airtime, filled } = this.#slotsOf(link);
    if (message !== undefined) link.countFragments(message, airtime.roomUntil(link.grant.close));
    if (filled > 0) this.#filledLinks--;
    this.#links.delete(link);
  }

  send(link: LinkEnd, message: ControlMessage): void {
    link.outbox.push(message);
    this.#isPlanStale = true;
  }

  /** It goes out at once, or after the node's earlier ones, at the radio's whole rate. Each link pays its bytes. */
  broadcast(message: ControlMessage): void {
    const { control, clock, capture } = this.#needs;
    const bytes = HEADER_SIZE + message.size;
    const start = Math.max(clock.time, this.#broadcastsEnd);
    this.#broadcastsEnd = start + bytes / this.#air.packetSize / this.#air.packetRate;
    if (start > clock.leavesAt) return;
    assertRoomToBroadcast(this.#inFlight.size);
    control.broadcasts++;
    control.bytes += bytes;
    for (const slots of this.#links.values()) if (slots.link.up) slots.charge(bytes, clock.time);
    this.#isPlanStale = true;
    const end = roundTime(this.#broadcastsEnd);
    capture?.sent(undefined, end, message);
    this.#inFlight.add(end, () => {
      for (const link of this.#links.keys()) {
        if (link.lastsFrom(start, end)) control[link.sendBroadcast(message, end) ? "heard" : "lost"]++;
      }
    });
  }

  startSteps(first: number, last: number): void {
    this.#lastStep = last;
    if (this.#isPlanStale) this.#planAll(endOfStep(first - 1, this.#needs.stepSeconds));
  }

  /** A slot comes before a link that opens at the same moment, unless a timer is due then too. */
  nextSlot(until: number, isTimerDue: boolean): number {
    const due = this.#nextDue;
    const isFirst = due < until || (due === until && !isTimerDue);
    return isFirst && stepAt(due, this.#needs.stepSeconds) <= this.#lastStep ? due : Infinity;
  }

  startSlot(): Slot | undefined {
    const slots = this.#agenda.pop() as LinkSlots;
    this.#current = slots;
    if (!this.#endOtherUse(slots)) return slots;
    this.#plan(slots, slots.due);
    return undefined;
  }

  fillSlot(choice: Sending | undefined): undefined {
    const slots = this.#current as LinkSlots;
    if (choice?.transfer) this.#beginTransfer(slots, choice.transfer);
    else if (choice) this.#sendPacket(slots, choice);
    else slots.starve(1);
    this.#plan(slots, slots.due);
  }

  afterTimer(time: number): void {
    if (this.#isPlanStale) this.#planAll(time);
  }

  endSteps(): void {
    this.#inFlight.deliverThrough(this.#lastStep);
  }

  nextStep(hasNothingToSend: boolean): number {
    if (this.#links.size === 0) return Infinity;
    if (this.#isPlanStale) return AT_ONCE;
    const due = hasNothingToSend && this.#isIdle() ? Infinity : this.#nextDue;
    return stepAt(Math.min(due, this.#inFlight.due), this.#needs.stepSeconds);
  }

  skipSteps(_: number, last: number): number {
    const { stepSeconds } = this.#needs;
    let lastEnd = -Infinity;
    while (stepAt(this.#nextDue, stepSeconds) <= last) {
      const slots = this.#agenda.pop() as LinkSlots;
      slots.starve(slots.countThrough(last, stepSeconds));
      lastEnd = Math.max(lastEnd, slots.airtime.endOf(0));
      this.#plan(slots, slots.due);
    }
    return lastEnd;
  }

  mostSlots(link: LinkEnd, stepIndex: number): number {
    if (!link.carriesPackets) return 0;
    const end = endOfStep(stepIndex, this.#needs.stepSeconds);
    const room = this.#slotsOf(link).airtime.roomUntil(end) - this.#air.packetSize;
    return room < 0 ? 0 : 1 + Math.floor(room / this.#air.leastSize);
  }

  #slotsOf(link: LinkEnd): LinkSlots {
    return this.#links.get(link) as LinkSlots;
  }

  get #nextDue(): number {
    return this.#agenda.peek()?.due ?? Infinity;
  }

  #isIdle(): boolean {
    for (const slots of this.#links.values()) if (!slots.isIdle) return false;
    return this.#inFlight.size === 0;
  }

  #plan(slots: LinkSlots, now: number): void {
    slots.plan(now);
    if (slots.due < Infinity) this.#agenda.push(slots);
  }

  #planAll(now: number): void {
    this.#isPlanStale = false;
    this.#agenda = new TinyQueue<LinkSlots>([], byDue);
    for (const slots of this.#links.values()) if (slots.link.up) this.#plan(slots, now);
  }

  /** Ends a message, or a slot that a broadcast has taken, if that is what is due. Says whether it was. */
  #endOtherUse(slots: LinkSlots): boolean {
    const { link, airtime, message } = slots;
    if (message !== undefined) {
      slots.message = undefined;
      airtime.spend(HEADER_SIZE + message.size);
      link.sendMessage(message, slots.due);
      this.#needs.capture?.sent(link, slots.due, message);
      return true;
    }
    if (slots.filled > 0) {
      airtime.spend(slots.filled);
      slots.filled = 0;
      this.#filledLinks--;
      return true;
    }
    // A link that opened in the middle of a broadcast did not hear it, but must not start another on top of it.
    if (this.#filledLinks === 0 || ![...this.#links.values()].some(({ isHearing }) => isHearing)) return false;
    airtime.spend(this.#air.packetSize);
    return true;
  }

  /** The slot that has just ended has carried the start of it. */
  #beginTransfer(slots: LinkSlots, transfer: Transfer): void {
    const { packetSize } = this.#air;
    slots.airtime.spend(packetSize);
    slots.load += packetSize;
    transfer.size = Math.max(transfer.size - packetSize, -HEADER_SIZE);
    slots.link.outbox.push(transfer);
  }

  /** A packet that is not the size of a slot moves the slots after it. One that is longer may outlast its link. */
  #sendPacket(slots: LinkSlots, sending: Sending): void {
    const { link, due, airtime } = slots;
    const { packet, header, isBroadcast } = sending;
    const size = airSize(this.#air, packet);
    const headerSize = header?.size ?? 0;
    const delay = header ? headerSize / this.#air.packetSize / link.grant.slotRate : 0;
    const fits = size + headerSize <= this.#air.packetSize || airtime.endOf(size + headerSize) < Infinity;
    airtime.spend(size + headerSize);
    slots.load += size + headerSize;
    this.#needs.control.bytes += headerSize;
    this.#inFlight.send(link, sending, due, delay, !fits);
    this.#needs.capture?.sent(isBroadcast ? undefined : link, header ? roundTime(due + delay) : due, packet, header);
    if (isBroadcast) this.#reachOthers(slots, sending, size, delay);
  }

  /** A broadcast reaches each other vehicle that was linked for the whole slot, and takes that link's next slot. */
  #reachOthers(slots: LinkSlots, sending: Sending, size: number, delay: number): void {
    const { link, due } = slots;
    const { header } = sending;
    const headerSize = header?.size ?? 0;
    const began = due - 1 / link.grant.slotRate;
    for (const other of this.#links.values()) {
      if (other === slots || !other.link.carriesPackets || !other.link.lastsFrom(began, due)) continue;
      if (!other.hasRoomFor(size)) continue;
      this.#inFlight.send(other.link, sending, due, delay, !other.hasRoomFor(size + headerSize));
      other.filled = size;
      other.load += size + headerSize;
      this.#filledLinks++;
      other.charge(headerSize, due);
      if (header) this.#isPlanStale = true;
    }
  }
}
