import { DETECTION, type ErrorCurve, type Levels, LOCK_SINR, PREAMBLE } from "../air/phy.js";

/** A frame on the air. */
export interface Signal {
  readonly start: number;
  readonly curve: ErrorCurve;
}

/** The signals at one antenna. It locks on to one frame, and sums the others as interference. */
export class Receiver {
  readonly #levels: Levels;
  #isSending = false;
  #signals = 0;
  #power = 0;
  #locked: Signal | undefined = undefined;
  #lockedPower = 0;
  /** The bit errors to expect in the locked frame, up to `#countedUntil`. */
  #errors = 0;
  #countedUntil = 0;

  constructor(levels: Levels) {
    this.#levels = levels;
  }

  get isBusy(): boolean {
    return this.#isSending || this.#locked !== undefined || this.#power >= this.#levels.carrierSense;
  }

  /** A radio that sends loses what it was receiving. */
  setSending(isSending: boolean): void {
    this.#isSending = isSending;
    this.#locked = undefined;
  }

  /** Call `DETECTION` after the signal's start. */
  arrive(signal: Signal, power: number, now: number): void {
    const locked = this.#locked;
    if (locked) this.#count(locked, now);
    this.#signals++;
    this.#power += power;
    if (this.#isSending || (locked ? signal.start - locked.start >= DETECTION : power < this.#levels.lock)) return;
    // Of frames that start together, the strongest is tried, against all the others.
    if (!locked || power > this.#lockedPower) {
      this.#locked = signal;
      this.#lockedPower = power;
      this.#errors = 0;
      this.#countedUntil = signal.start + PREAMBLE;
    }
    if (this.#sinr < LOCK_SINR) this.#locked = undefined;
  }

  /** The errors to expect in the frame; -1 if the radio was not locked on to it. */
  depart(signal: Signal, power: number, now: number): number {
    const locked = this.#locked;
    if (locked) this.#count(locked, now);
    // The sum starts afresh whenever it can, so that rounding does not build up.
    this.#power = --this.#signals === 0 ? 0 : this.#power - power;
    if (locked !== signal) return -1;
    this.#locked = undefined;
    return this.#errors;
  }

  get #sinr(): number {
    return this.#lockedPower / (this.#levels.noise + Math.max(0, this.#power - this.#lockedPower));
  }

  #count({ curve }: Signal, now: number): void {
    if (now <= this.#countedUntil) return;
    this.#errors += curve.errors(this.#sinr, now - this.#countedUntil);
    this.#countedUntil = now;
  }
}
