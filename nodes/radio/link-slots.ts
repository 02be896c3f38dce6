import { stepAt, TOLERANCE } from "../../src/base/time.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { Airtime } from "../../src/radio/ideal/airtime.js";
import type { ControlMessage } from "./control-message.js";
import type { LinkEnd } from "./link-end.js";

/** One link's own series of slots on the ideal channel. */
export class LinkSlots {
  readonly link: LinkEnd;
  readonly airtime: Airtime;
  /** When its next slot or message ends; Infinity if there is none that ends before the link closes. */
  due = Infinity;
  /** The message on the air. */
  message: ControlMessage | undefined = undefined;
  /** The size of the packet with which a broadcast on another of the node's links has filled its next slot, or 0. */
  filled = 0;
  /** The bytes of all packets and messages that have been put on the link. Starved slots are not among them. */
  load = 0;
  /** Bytes that the node's broadcasts take from this link, once the slot in progress is over. */
  #owed = 0;
  readonly #slotSize: number;

  constructor(link: LinkEnd, slotSize: number) {
    const { open, close, slotRate } = link.grant;
    this.link = link;
    this.airtime = new Airtime(open, close, slotSize, slotRate);
    this.#slotSize = slotSize;
  }

  /** Sets `due`. A message waits for the slot in progress, then goes ahead of the next one. */
  plan(now: number): void {
    const { link, airtime } = this;
    if (this.#owed > 0 && this.message === undefined && airtime.endOf(0) >= now - TOLERANCE) {
      airtime.spend(this.#owed);
      this.#owed = 0;
    }
    if (this.message === undefined && link.outbox.length > 0 && this.filled === 0) {
      if (!link.carriesPackets) airtime.idleUntil(now);
      if (airtime.endOf(0) >= now - TOLERANCE) {
        this.message = link.outbox.shift() as ControlMessage;
        this.load += HEADER_SIZE + this.message.size;
      }
    }
    if (this.message !== undefined) this.due = airtime.endOf(HEADER_SIZE + this.message.size);
    else this.due = link.carriesPackets ? airtime.endOf(this.#slotSize) : Infinity;
  }

  /** How many slots of the usual size end from `due` through this step. The one at `due` must be among them. */
  countThrough(stepIndex: number, stepSeconds: number): number {
    const { airtime } = this;
    // The estimate errs upwards, by the tolerance of times.
    let count = Math.floor(airtime.roomUntil(stepIndex * stepSeconds) / this.#slotSize) + 1;
    while (stepAt(airtime.endOf(count * this.#slotSize), stepSeconds) > stepIndex) count--;
    return count;
  }

  starve(slots: number): void {
    this.airtime.spend(slots * this.#slotSize);
    this.link.starved += slots;
  }

  /** Takes the bytes of a broadcast from this link's airtime. */
  charge(bytes: number, now: number): void {
    if (this.link.carriesPackets || this.message !== undefined) {
      this.#owed += bytes;
    } else {
      this.airtime.idleUntil(now);
      this.airtime.spend(bytes);
    }
  }

  /** Whether it can take a broadcast of this size. It cannot if it is still paying for the last one, or is full. */
  hasRoomFor(bytes: number): boolean {
    return this.filled === 0 && this.load + bytes <= this.airtime.capacity;
  }

  /** Whether the slot in progress is one that a broadcast has filled. */
  get isHearing(): boolean {
    return this.filled > 0 && this.message === undefined && this.due < Infinity;
  }

  /** Whether nothing but empty slots is on the link, or waits for it. */
  get isIdle(): boolean {
    return this.message === undefined && this.link.outbox.length + this.filled + this.#owed === 0;
  }
}
