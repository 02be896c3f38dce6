import { sumOf } from "../../../src/base/arithmetic.js";
import type { StepWait, StepWaitReport } from "../../../src/wire/messages.js";

/** A control message as the protocol was told of it. Times are in seconds. */
interface Heard {
  link: object;
  sentAt: number;
  /** From its arrival to the end of the step. */
  wait: number;
  /** The measures that have a sample of its age. */
  measures?: string[];
}

/** The units in which a protocol may give a time: seconds, milliseconds and microseconds. */
const PER_SECOND = [1, 1e3, 1e6];

const isSameTime = (value: number, seconds: number): boolean =>
  PER_SECOND.some((scale) => Math.abs(value / scale - seconds) < 1e-4 * seconds);

/**
 * A protocol is told of a message only at the end of the step in which it arrived. This measures how much of the
 * protocol's timing is that wait, so that the run can warn when the step's length sets its answer.
 */
export class StepWaits {
  /** The last moment at which the protocol read the node's time. */
  timeReadAt = Number.NaN;
  readonly #relaying: StepWait = { waited: 0, elapsed: 0 };
  /** By the name of a measure that is observed in reaction to messages. Null once a sample was no latency. */
  #latencies: Map<string, StepWait | null> | undefined;
  /** The messages that the protocol is reacting to at `#moment`. */
  #causes: Heard[] = [];
  #moment = Number.NaN;

  get report(): StepWaitReport {
    const found = [...(this.#latencies?.values() ?? [])].filter((sums) => sums !== null);
    const latencies = { waited: sumOf(found, ({ waited }) => waited), elapsed: sumOf(found, ({ elapsed }) => elapsed) };
    return { relaying: this.#relaying, latencies };
  }

  hear(time: number, link: object, sentAt: number, arrivedAt: number): void {
    this.#addCause(time, { link, sentAt, wait: time - arrivedAt });
  }

  /** A timer that is set in reaction to a message goes on with that reaction. */
  carryOver(clock: { readonly time: number }, action: () => void): () => void {
    const cause = this.#causeAt(clock.time);
    if (!cause || action?.constructor.name !== "Function") return action;
    return () => {
      this.#addCause(clock.time, cause);
      action();
    };
  }

  /** The protocol sends a message; with no `link`, to all. An answer on the link that it heard from relays nothing. */
  send(time: number, link?: object): void {
    const cause = this.#causeAt(time);
    if (!cause || cause.link === link) return;
    this.#relaying.waited += cause.wait;
    this.#relaying.elapsed += time - cause.sentAt;
  }

  /** The protocol observes a sample. A measure is a latency if each of its samples is the age of another message. */
  observe(time: number, name: string, value: number): void {
    if (time !== this.#moment || this.#latencies?.get(name) === null) return;
    this.#latencies ??= new Map();
    const fits = ({ sentAt, measures }: Heard): boolean =>
      !measures?.includes(name) && isSameTime(value, time - sentAt);
    const cause = this.timeReadAt === time ? this.#causes.findLast(fits) : undefined;
    if (cause) cause.measures = [...(cause.measures ?? []), name];
    const { waited, elapsed } = this.#latencies.get(name) ?? { waited: 0, elapsed: 0 };
    this.#latencies.set(name, cause ? { waited: waited + cause.wait, elapsed: elapsed + time - cause.sentAt } : null);
  }

  #addCause(time: number, cause: Heard): void {
    if (time !== this.#moment) this.#causes = [];
    this.#causes.push(cause);
    this.#moment = time;
  }

  #causeAt(time: number): Heard | undefined {
    return time === this.#moment ? this.#causes.at(-1) : undefined;
  }
}
