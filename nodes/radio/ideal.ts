import { endOfStep, roundTime, stepAt } from "../../src/base/time.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { type AirInterface, airSize } from "../../src/radio/air/air-interface.js";
import type { Settings } from "../../src/wire/messages.js";
import type { ControlMessage } from "./control-message.js";
import { DueOrder } from "./due-order.js";
import { InFlight } from "./in-flight.js";
import type { LinkEnd } from "./link-end.js";
import { LinkSlots } from "./link-slots.js";
import {
  assertRoomToBroadcast,
  type Choice,
  type Sender,
  Sending,
  type Transmitter,
  type Work,
} from "./transmitter.js";

/** The ideal channel: each link has its slots, whatever other links are open. */
export class IdealTransmitter implements Transmitter {
  readonly isBusy = false;
  readonly #sender: Sender;
  readonly #air: AirInterface;
  readonly #step: number;
  readonly #links = new Map<LinkEnd, LinkSlots>();
  /** The links with something due in the steps at hand. */
  readonly #agenda = new DueOrder<LinkSlots>();
  readonly #inFlight = new InFlight();
  /** When the last broadcast message is over. */
  #broadcastsEnd = -Infinity;
  /** How many links have a slot that a broadcast packet has filled. */
  #filled = 0;

  constructor(sender: Sender, { air, step }: Settings) {
    this.#sender = sender;
    this.#air = air;
    this.#step = step;
  }

  add(link: LinkEnd): void {
    this.#links.set(link, new LinkSlots(link, this.#air.packetSize));
  }

  remove(link: LinkEnd): void {
    const { message, airtime, filled } = this.#links.get(link) as LinkSlots;
    if (message !== undefined) link.countFragments(airtime.roomUntil(link.grant.close));
    if (filled > 0) this.#filled--;
    this.#links.delete(link);
  }

  get isIdle(): boolean {
    for (const slots of this.#links.values()) if (!slots.isIdle) return false;
    return this.#inFlight.size === 0;
  }

  starve(last: number): void {
    for (const slots of this.#links.values()) {
      for (; stepAt(slots.due, this.#step) <= last; slots.plan(slots.due)) this.#fill(slots, undefined);
    }
  }

  *transmit(first: number, last: number): Work {
    const [sender, agenda] = [this.#sender, this.#agenda];
    this.#enterAll(endOfStep(first - 1, this.#step), last);
    for (;;) {
      const { timerDue } = sender;
      if (timerDue < Infinity && this.#comesFirst(timerDue, last)) {
        sender.fireTimer();
        if (sender.waits) yield;
        this.#enterAll(timerDue, last);
        continue;
      }
      const slots = agenda.take();
      if (!slots) break;
      if (!slots.link.up) {
        sender.open(slots.link);
        if (sender.waits) yield;
      } else if (!this.#passes(slots)) {
        let choice = sender.choose(slots.link, slots.due);
        while (sender.waits) {
          yield;
          choice = sender.choose(slots.link, slots.due);
        }
        this.#fill(slots, choice);
      }
      this.#enter(slots, slots.due, last);
    }
    this.#inFlight.land(last, this.#step);
  }

  /** It goes out at once, or after the node's earlier ones, at the radio's whole rate. Each link pays its bytes. */
  broadcast(message: ControlMessage, time: number): void {
    const { control, leaves } = this.#sender;
    const bytes = HEADER_SIZE + message.size;
    const start = Math.max(time, this.#broadcastsEnd);
    this.#broadcastsEnd = start + bytes / this.#air.packetSize / this.#air.packetRate;
    if (start > leaves) return;
    assertRoomToBroadcast(this.#inFlight.size);
    control.broadcasts++;
    control.bytes += bytes;
    for (const slots of this.#links.values()) if (slots.link.up) slots.charge(bytes, time);
    const end = roundTime(this.#broadcastsEnd);
    this.#sender.capture?.sent(undefined, end, message);
    this.#inFlight.add(end, () => {
      for (const link of this.#links.keys()) {
        if (link.lastsFrom(start, end)) control[link.sendBroadcast(message, end) ? "heard" : "lost"]++;
      }
    });
  }

  mostSlots(link: LinkEnd, step: number): number {
    if (!link.towardsVehicle) return 0;
    const room =
      (this.#links.get(link) as LinkSlots).airtime.roomUntil(endOfStep(step, this.#step)) - this.#air.packetSize;
    return room < 0 ? 0 : 1 + Math.floor(room / this.#air.leastSize);
  }

  #enter(slots: LinkSlots, now: number, last: number): void {
    slots.plan(now);
    const { due } = slots;
    // The first test spares most slots a division.
    if (due < (last - 1) * this.#step || stepAt(due, this.#step) <= last) this.#agenda.add(slots);
  }

  #enterAll(now: number, last: number): void {
    this.#agenda.clear();
    for (const slots of this.#links.values()) this.#enter(slots, now, last);
  }

  /** Whether a timer is the next thing in the steps at hand. */
  #comesFirst(due: number, last: number): boolean {
    if (stepAt(due, this.#step) > last) return false;
    const agenda = this.#agenda;
    // A link that opens at that very moment does so before the timer, and a slot that ends then comes after it.
    return agenda.due === due ? !agenda.promote(({ link }) => !link.up) : agenda.due > due;
  }

  /** Ends a message, or a slot that a broadcast has taken, if that is what is due. */
  #passes(slots: LinkSlots): boolean {
    const { link, airtime, message } = slots;
    if (message !== undefined) {
      slots.message = undefined;
      airtime.spend(HEADER_SIZE + message.size);
      link.sendMessage(message, slots.due);
      this.#sender.capture?.sent(link, slots.due, message);
      return true;
    }
    if (slots.filled > 0) {
      airtime.spend(slots.filled);
      slots.filled = 0;
      this.#filled--;
      return true;
    }
    // A link that opened in the middle of a broadcast did not hear it, but must not start another on top of it.
    if (this.#filled === 0 || ![...this.#links.values()].some(({ isHearing }) => isHearing)) return false;
    airtime.spend(this.#air.packetSize);
    return true;
  }

  /** A packet that is not the size of a slot moves the slots after it. */
  #fill(slots: LinkSlots, choice: Choice): void {
    const { link, airtime, due } = slots;
    if (choice === undefined) {
      airtime.spend(this.#air.packetSize);
      link.starved++;
    } else if (choice instanceof Sending) {
      this.#send(slots, choice);
    } else {
      if (link.offer(!this.#spendOn(slots, airSize(this.#air, choice)))) link.carryPacket(choice, due);
      this.#sender.capture?.sent(link, due, choice);
    }
  }

  /** Spends a packet's airtime, and says whether it is over before the link closes. One longer than a slot may not be. */
  #spendOn(slots: LinkSlots, bytes: number): boolean {
    const fits = bytes <= this.#air.packetSize || slots.airtime.endOf(bytes) < Infinity;
    slots.airtime.spend(bytes);
    slots.load += bytes;
    return fits;
  }

  /** A broadcast reaches each other vehicle that was linked for the whole slot, and takes that link's next slot. */
  #send(source: LinkSlots, sending: Sending): void {
    const { link, due } = source;
    const extra = sending.header?.size ?? 0;
    const delay = extra / this.#air.packetSize / link.grant.slotRate;
    const size = airSize(this.#air, sending.packet);
    this.#sender.control.bytes += extra;
    this.#inFlight.send(link, sending, due, delay, !this.#spendOn(source, size + extra));
    this.#sender.capture?.sent(
      sending.isBroadcast ? undefined : link,
      roundTime(due + delay),
      sending.packet,
      sending.header,
    );
    if (!sending.isBroadcast) return;
    const began = due - 1 / link.grant.slotRate;
    for (const slots of this.#links.values()) {
      if (slots === source || !slots.link.towardsVehicle || !slots.link.lastsFrom(began, due)) continue;
      if (!slots.hasRoomFor(size)) continue;
      this.#inFlight.send(slots.link, sending, due, delay, !slots.hasRoomFor(size + extra));
      slots.filled = size;
      slots.load += size + extra;
      this.#filled++;
      slots.charge(extra, due);
    }
  }
}
