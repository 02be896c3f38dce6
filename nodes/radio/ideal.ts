import { endOfStep, stepAt, TOLERANCE } from "../../src/base/time.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import type { AirInterface } from "../../src/radio/air-interface.js";
import { Airtime } from "../../src/radio/airtime.js";
import type { Settings } from "../../src/wire/messages.js";
import type { HeldPacket } from "../packets/packet.js";
import type { ControlMessage } from "./control-message.js";
import type { LinkEnd } from "./link-end.js";
import { Broadcast, type Sender, type Transmitter } from "./transmitter.js";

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
    if (this.message === undefined && link.outbox.length > 0) {
      if (!link.towardsVehicle) airtime.idleUntil(now);
      if (airtime.endOf(0) >= now - TOLERANCE) this.message = link.outbox.shift();
    }
    if (this.message !== undefined) this.due = airtime.endOf(HEADER_SIZE + this.message.size);
    else this.due = link.towardsVehicle ? airtime.endOf(this.#slotSize) : Infinity;
  }

  isAfter(other: LinkSlots): boolean {
    return this.due > other.due || (this.due === other.due && this.link.grant.link > other.link.grant.link);
  }
}

/** The ideal channel: each link has its slots, whatever other links are open. */
export class IdealTransmitter implements Transmitter {
  readonly #sender: Sender;
  readonly #air: AirInterface;
  readonly #step: number;
  readonly #leastSize: number;
  readonly #links = new Map<LinkEnd, LinkSlots>();
  /** The links with something due in the steps at hand, the earliest last. */
  readonly #agenda: LinkSlots[] = [];

  constructor(sender: Sender, { air, step }: Settings) {
    this.#sender = sender;
    this.#air = air;
    this.#step = step;
    this.#leastSize = Math.min(...air.sizes);
  }

  add(link: LinkEnd): void {
    this.#links.set(link, new LinkSlots(link, this.#air.packetSize));
  }

  remove(link: LinkEnd): void {
    this.#links.delete(link);
  }

  transmit(first: number, last: number): void {
    const start = endOfStep(first - 1, this.#step);
    for (const slots of this.#links.values()) this.#enter(slots, start, last);
    for (let slots = this.#agenda.pop(); slots; slots = this.#agenda.pop()) {
      this.#serve(slots);
      this.#enter(slots, slots.due, last);
    }
  }

  mostSlots(link: LinkEnd, step: number): number {
    if (!link.towardsVehicle) return 0;
    const room =
      (this.#links.get(link) as LinkSlots).airtime.roomUntil(endOfStep(step, this.#step)) - this.#air.packetSize;
    return room < 0 ? 0 : 1 + Math.floor(room / this.#leastSize);
  }

  #enter(slots: LinkSlots, now: number, last: number): void {
    slots.plan(now);
    if (stepAt(slots.due, this.#step) > last) return;
    const agenda = this.#agenda;
    let place = agenda.length;
    for (; place > 0 && slots.isAfter(agenda[place - 1]); place--) agenda[place] = agenda[place - 1];
    agenda[place] = slots;
  }

  #serve(slots: LinkSlots): void {
    const { link, airtime, message, due } = slots;
    if (!link.up) {
      this.#sender.open(link);
    } else if (message !== undefined) {
      slots.message = undefined;
      airtime.spend(HEADER_SIZE + message.size);
      link.sendMessage(message, due);
    } else if (slots.filled > 0) {
      slots.filled--;
      airtime.spend(this.#air.packetSize);
    } else {
      const choice = this.#sender.choose(link, due);
      const packet = choice instanceof Broadcast ? choice.packet : choice;
      // A packet that is not the size of a slot moves the slots after it.
      airtime.spend(packet === undefined ? this.#air.packetSize : this.#air.sizes[packet.form]);
      if (packet === undefined) link.starved++;
      else link.sendPacket(packet, due);
      if (choice instanceof Broadcast) this.#spread(choice.packet, slots, due);
    }
  }

  /** A broadcast reaches each other vehicle that was linked for the whole slot, and takes that link's next slot. */
  #spread(packet: HeldPacket, source: LinkSlots, time: number): void {
    const began = time - 1 / source.link.grant.slotRate;
    for (const slots of this.#links.values()) {
      if (slots === source || !slots.link.towardsVehicle || !slots.link.lastsFrom(began, time)) continue;
      slots.link.sendPacket(packet, time);
      slots.filled++;
    }
  }
}
