import { Agenda } from "../../../src/base/agenda.js";
import { LIMITS } from "../../../src/base/limits.js";
import { roundTime } from "../../../src/base/time.js";

interface Entry {
  /** Undefined once it is cancelled. */
  action: (() => void) | undefined;
  /** A timer that repeats is due at whole periods from its start, so that it never drifts. */
  start: number;
  period: number | undefined;
  fired: number;
}

function check(call: "after" | "every", seconds: unknown, action: unknown): void {
  if (typeof action !== "function") throw new TypeError(`${call}() takes the seconds, and then a function`);
  if (action.constructor.name === "AsyncFunction")
    throw new TypeError(`${call}() cannot take an async function, which would go on outside simulated time`);
  const least = call === "every" ? LIMITS.shortestPeriod / 1e6 : 0;
  if (typeof seconds === "number" && seconds >= least && seconds < Infinity) return;
  const shown = typeof seconds === "string" ? JSON.stringify(seconds) : String(seconds);
  throw new RangeError(`${call}() needs a finite number of seconds from ${least} up, but got ${shown}`);
}

/** One node's timers. Those that are due together fire in the order in which they were set, or last fired. */
export class Timers {
  /** When the next one fires; Infinity if none will. */
  due = Infinity;
  readonly #agenda = new Agenda<Entry>();
  #end = Infinity;
  /** A whole simulated second, and the firings in it. */
  #second = Number.NaN;
  #firings = 0;

  /** No timer fires after this. */
  endAt(time: number): void {
    this.#end = time;
    this.#update();
  }

  /** Returns what cancels it. */
  set(call: "after" | "every", now: number, seconds: number, action: () => void): () => void {
    check(call, seconds, action);
    const entry: Entry = { action, start: now, period: call === "every" ? seconds : undefined, fired: 0 };
    this.#enter(now + seconds, entry);
    return () => {
      entry.action = undefined;
      this.#update();
    };
  }

  /** Sets a timer for the node's own use, which a protocol cannot cancel. */
  at(time: number, action: () => void): void {
    if (time < Infinity) this.#enter(time, { action, start: time, period: undefined, fired: 0 });
  }

  fire(): void {
    const second = Math.floor(this.due);
    this.#firings = second === this.#second ? this.#firings + 1 : 1;
    this.#second = second;
    if (this.#firings > LIMITS.timerFirings) {
      throw new RangeError(
        `its timers have fired ${LIMITS.timerFirings} times in one simulated second, which is the limit. ` +
          "Look for a timer that sets itself again with no delay, or for every() in a hook or a timer",
      );
    }
    const entry = this.#agenda.take();
    const { action, start, period } = entry;
    if (period === undefined) this.#update();
    else this.#enter(start + (++entry.fired + 1) * period, entry);
    action?.();
  }

  #enter(time: number, entry: Entry): void {
    if (roundTime(time) <= this.#end) this.#agenda.add(roundTime(time), entry);
    this.#update();
  }

  #update(): void {
    const agenda = this.#agenda;
    while (agenda.size > 0 && agenda.first?.action === undefined) agenda.take();
    this.due = agenda.due <= this.#end ? agenda.due : Infinity;
  }
}
