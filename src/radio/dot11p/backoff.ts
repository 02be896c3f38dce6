import type { Random } from "../../base/random.js";
import { type Access, DIFS, EIFS, SLOT } from "../air/phy.js";

/** When one radio may send, by 802.11's distributed coordination function or by EDCA. Idle slots are subtracted, not stepped. */
export class Backoff {
  /** Whether the radio itself senses the channel as busy. */
  isBusy = false;
  readonly #random: Random;
  readonly #access: Access;
  #window: number;
  #slots = 0;
  /** While the channel is idle: when the first of those slots starts. */
  #from = -Infinity;
  #reservedUntil = -Infinity;
  #errorAt = -Infinity;
  #busySince = 0;
  #busyTime = 0;

  constructor(random: Random, access: Access) {
    this.#access = access;
    this.#window = access.leastWindow;
    this.#random = random;
  }

  /** When a frame that waits will start, if nothing is heard before. */
  get due(): number {
    return this.isBusy ? Infinity : this.#from + this.#slots * SLOT;
  }

  /** For how long the channel has been busy in all. */
  busyTime(now: number): number {
    return this.#busyTime + (this.isBusy ? now - this.#busySince : 0);
  }

  turnBusy(now: number): void {
    this.#slots = this.#slotsLeft(now);
    this.isBusy = true;
    this.#busySince = now;
  }

  turnIdle(now: number): void {
    this.isBusy = false;
    this.#busyTime += now - this.#busySince;
    this.#from = Math.max(
      now + this.#access.wait,
      this.#reservedUntil + this.#access.wait,
      this.#errorAt + EIFS - DIFS + this.#access.wait,
    );
  }

  /** Keeps off the channel for an acknowledgement: one that another's frame announced, or that the radio awaits. */
  reserve(until: number): void {
    this.#reservedUntil = Math.max(this.#reservedUntil, until);
    this.#from = Math.max(this.#from, until + this.#access.wait);
  }

  /** A frame that the radio was locked on to has ended. Call before `turnIdle`. */
  received(now: number, isWhole: boolean): void {
    this.#errorAt = isWhole ? -Infinity : now;
  }

  /** A frame has come to an empty queue. On an idle channel it needs no backoff, if it `maySkip` that. */
  request(now: number, maySkip: boolean): void {
    if (this.#slotsLeft(now) > 0) return;
    this.#slots = 0;
    this.#from = Math.max(this.#from, now + this.#access.wait);
    if (this.isBusy || now < this.#reservedUntil || !maySkip) this.#draw();
  }

  /** An attempt is over, and the next frame, or the same one `again`, backs off. */
  restart(now: number, again: boolean): void {
    this.#window = again ? Math.min(2 * this.#window + 1, this.#access.mostWindow) : this.#access.leastWindow;
    this.#draw();
    // What has been idle so far does not count against the new slots.
    this.#from = Math.max(this.#from, now);
  }

  /** The frame that was being tried is dropped. */
  giveUp(): void {
    this.#window = this.#access.leastWindow;
  }

  #draw(): void {
    this.#slots = this.#random.int32() & this.#window;
  }

  #slotsLeft(now: number): number {
    if (this.isBusy || this.#slots === 0 || now < this.#from) return this.#slots;
    // EDCA counts a slot as it starts, and DCF only once it has been idle throughout.
    return Math.max(0, this.#slots - Math.floor((now - this.#from) / SLOT) - Number(this.#access.isEdca));
  }
}
