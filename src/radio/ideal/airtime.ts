import { roundTime, TOLERANCE } from "../../base/time.js";

/** The airtime of one direction of a link, counted in bytes since it opened, so that slot times never drift. */
export class Airtime {
  readonly #open: number;
  readonly #close: number;
  readonly #slotSize: number;
  readonly #slotRate: number;
  #used = 0;

  constructor(open: number, close: number, slotSize: number, slotRate: number) {
    this.#open = open;
    this.#close = close;
    this.#slotSize = slotSize;
    this.#slotRate = slotRate;
  }

  /** When a transmission of `size` bytes would end if it came next; Infinity if the link closes first. */
  endOf(size: number): number {
    const end = this.#open + (this.#used + size) / this.#slotSize / this.#slotRate;
    return end <= this.#close + TOLERANCE ? Math.min(roundTime(end), this.#close) : Infinity;
  }

  /** The bytes that can still be sent by `time`, erring upwards. */
  roomUntil(time: number): number {
    return (Math.min(time, this.#close) + 2 * TOLERANCE - this.#open) * this.#slotRate * this.#slotSize - this.#used;
  }

  /** The bytes that fit between its opening and its closing, erring upwards. */
  get capacity(): number {
    return this.roomUntil(this.#close) + this.#used;
  }

  spend(size: number): void {
    this.#used += size;
  }

  idleUntil(time: number): void {
    this.#used = Math.max(this.#used, (time - this.#open) * this.#slotRate * this.#slotSize);
  }
}
