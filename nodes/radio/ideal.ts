import { endOfStep, roundTime, stepAt, TOLERANCE } from "../../src/base/time.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { type AirInterface, airSize } from "../../src/radio/air-interface.js";
import { Airtime } from "../../src/radio/airtime.js";
import type { Settings } from "../../src/wire/messages.js";
import type { ControlMessage } from "./control-message.js";
import { DueOrder } from "./due-order.js";
import { InFlight } from "./in-flight.js";
import type { LinkEnd } from "./link-end.js";
import {
  assertRoomToBroadcast,
  type Choice,
  type Sender,
  Sending,
  type Transmitter,
  type Work,
} from "./transmitter.js";

/** One link's own series of slots. */
class LinkSlots {
  readonly link: LinkEnd;
  readonly airtime: Airtime;
  /** When the next thing happens: the link opens, or a slot or a message ends. */
  due: number;
  /** The message on the air. */
  message: ControlMessage | undefined = undefined;
  /** Slots that broadcasts on the node's other links have filled already. */
  filled = 0;
  /** Bytes that the node's broadcasts take from this link, once the slot in progress is over. */
  #owed = 0;
  readonly #slotSize: number;

  constructor(link: LinkEnd, slotSize: number) {
    const { open, close, slotRate } = link.grant;
    this.link = link;
    this.airtime = new Airtime(open, close, slotSize, slotRate);
    this.due = open;
    this.#slotSize = slotSize;
  }

  /** Sets `due`. A message waits for the slot in progress, then goes ahead of the next one. */
  plan(now: number): void {
    const { link, airtime } = this;
    if (!link.up) return;
    if (this.#owed > 0 && this.message === undefined && airtime.endOf(0) >= now - TOLERANCE) {
      airtime.spend(this.#owed);
      this.#owed = 0;
    }
    if (this.message === undefined && link.outbox.length > 0) {
      if (!link.towardsVehicle) airtime.idleUntil(now);
      if (airtime.endOf(0) >= now - TOLERANCE) this.message = link.outbox.shift();
    }
    if (this.message !== undefined) this.due = airtime.endOf(HEADER_SIZE + this.message.size);
    else this.due = link.towardsVehicle ? airtime.endOf(this.#slotSize) : Infinity;
  }

  charge(bytes: number, now: number): void {
    if (this.link.towardsVehicle || this.message !== undefined) {
      this.#owed += bytes;
    } else {
      this.airtime.idleUntil(now);
      this.airtime.spend(bytes);
    }
  }

  get isIdle(): boolean {
    return this.link.up && this.message === undefined && this.link.outbox.length + this.filled + this.#owed === 0;
  }

  isAfter(other: LinkSlots): boolean {
    return this.due > other.due || (this.due === other.due && this.link.grant.link > other.link.grant.link);
  }
}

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

  constructor(sender: Sender, { air, step }: Settings) {
    this.#sender = sender;
    this.#air = air;
    this.#step = step;
  }

  add(link: LinkEnd): void {
    this.#links.set(link, new LinkSlots(link, this.#air.packetSize));
  }

  remove(link: LinkEnd): void {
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

  /** Ends a message, or a slot that a broadcast has filled, if that is what is due. */
  #passes(slots: LinkSlots): boolean {
    const { link, airtime, message } = slots;
    if (message !== undefined) {
      slots.message = undefined;
      airtime.spend(HEADER_SIZE + message.size);
      link.sendMessage(message, slots.due);
      this.#sender.capture?.sent(link, slots.due, message);
      return true;
    }
    if (slots.filled === 0) return false;
    slots.filled--;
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
      airtime.spend(airSize(this.#air, choice));
      link.sendPacket(choice, due);
      this.#sender.capture?.sent(link, due, choice);
    }
  }

  /** A broadcast reaches each other vehicle that was linked for the whole slot, and takes that link's next slot. */
  #send(source: LinkSlots, sending: Sending): void {
    const { link, due } = source;
    const extra = sending.header?.size ?? 0;
    const delay = extra / this.#air.packetSize / link.grant.slotRate;
    source.airtime.spend(airSize(this.#air, sending.packet) + extra);
    this.#inFlight.send(link, sending, due, delay);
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
      this.#inFlight.send(slots.link, sending, due, delay);
      slots.filled++;
      slots.charge(extra, due);
    }
  }
}
