// Clock times with no date, which may run on into the next day.
import { DAY } from "../../table/dates.js";
import { ReadAgain, type Reading } from "./reading.js";

const MINUTES = 1440;
const HOUR = 3600;

/** Follows the rows in the file's order. */
export class Midnight {
  readonly #reading: Reading;
  /** Whether each minute of the day has a row. */
  readonly #used = new Uint8Array(MINUTES);
  readonly #latest: number[] = [];
  /** Steps from one row of a node to its next. */
  readonly #steps = { forward: 0, back: 0 };
  /** The first line at which a node's clock goes back by over half a day, and by over an hour. */
  #wrap: number | undefined;
  #fall: number | undefined;
  #hasDays = false;

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  /** The time, on the right day as far as that is known. */
  place(node: number, time: number, line: number): number {
    const { nextDayBefore } = this.#reading.hints;
    if (nextDayBefore !== undefined) return time < nextDayBefore ? time + DAY : time;
    const step = time - this.#latest[node];
    this.#latest[node] = time;
    this.#hasDays ||= time >= DAY || time < 0;
    this.#used[Math.floor(time / 60)] = 1;
    if (step < -DAY / 2) this.#wrap ??= line;
    else if (step < -HOUR) this.#fall ??= line;
    else if (Math.abs(step) > 0) this.#steps[step > 0 ? "forward" : "back"]++;
    return time;
  }

  /** Call after the last row. It starts the reading again if the trace passes midnight once. */
  settle(): void {
    const reading = this.#reading;
    if (reading.hints.nextDayBefore !== undefined)
      reading.warn("The clock passes midnight, and the times after it are of the next day");
    if (this.#hasDays) return;
    const used = [...this.#used.keys()].filter((minute) => this.#used[minute]);
    const gaps = used.slice(1).map((minute, index) => minute - used[index]);
    const longest = Math.max(0, ...gaps);
    const overMidnight = MINUTES - (used[used.length - 1] - used[0]);
    const inOrder = this.#steps.back === 0;
    const wraps = this.#wrap !== undefined && inOrder && this.#fall === undefined;
    const advice = "Add the dates, and name their column in traffic.trace.columns.date";
    if (wraps ? longest >= 60 && longest > overMidnight : longest >= MINUTES / 2 && overMidnight <= 60) {
      throw new ReadAgain({ nextDayBefore: 60 * used[gaps.indexOf(longest) + 1] });
    }
    if (wraps && this.#steps.forward > 0)
      throw reading.refuse(
        this.#wrap,
        `the clock passes midnight here, and there is no telling which day other rows are of. ${advice}`,
      );
    const line = this.#fall ?? this.#wrap;
    if (line !== undefined && inOrder && this.#steps.forward > 0)
      reading.warn(
        `A node's clock goes back by hours, and is read as of the same day. If it passed midnight: ${advice}`,
        line,
      );
  }
}
