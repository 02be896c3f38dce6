import type { LinkEnd } from "../radio/link-end.js";
import type { Transmitter } from "../radio/transmitter.js";

/** For a vehicle whose protocol is `reactive`: the links on which it has nothing to send, and the steps that it can skip. */
export class Idleness {
  /** The steps before this one have nothing for it but starved slots. */
  until = -Infinity;
  readonly #transmitter: Transmitter;
  #idle: LinkEnd[] = [];
  #isBehind = false;

  constructor(transmitter: Transmitter) {
    this.#transmitter = transmitter;
  }

  has(link: LinkEnd): boolean {
    return this.#idle.includes(link);
  }

  add(link: LinkEnd): void {
    this.#idle.push(link);
  }

  /** The protocol has done something. */
  stir(): void {
    if (this.#idle.length > 0) this.#idle = [];
    this.until = -Infinity;
  }

  /** Counts the slots of the steps that were skipped, through `last`. */
  catchUp(last: number): void {
    if (this.#isBehind) this.#transmitter.starve?.(last);
    this.#isBehind = false;
  }

  /** Call at the end of a step. Something is due in step `next`. */
  settle(links: readonly LinkEnd[], next: number): void {
    if (!links.every((link) => !link.towardsVehicle || this.has(link)) || !this.#transmitter.isIdle) return;
    this.until = next;
    this.#isBehind = true;
  }
}
