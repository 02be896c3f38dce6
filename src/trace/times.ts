// The ways in which files write a time, and how those become seconds.
import { LIMITS } from "../limits.js";
import type { TimeUnit } from "../scenario/scenario.js";
import { roundTime } from "../time.js";
import { type Reading, shown } from "./reading.js";

type Spelling = "a number" | "a clock time" | "a date" | "a date with a time zone";

export const SECONDS_IN: Record<TimeUnit, number> = { ns: 1e-9, us: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600, d: 86_400 };
/** Seconds from 1970 to 2100. */
const LATEST_UNIX_TIME = 4.1e9;

const CLOCK = /^(?:(\d+):)?(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$/;
const HOUR = String.raw`(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(am|pm)?`;
const DATE = new RegExp(
  String.raw`^(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})(?:T|,?\s+)${HOUR}\s*(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$`,
  "i",
);

/** Turns a file's times into seconds. */
export interface Clock {
  seconds(time: number): number;
  unit: string;
  origin: string | null;
}

/** Reads the times of one file, which must all be spelt one way. */
export class TimeReader {
  readonly #reading: Reading;
  readonly #number: (text: string, line: number) => number;
  #spelling: Spelling | undefined;

  constructor(reading: Reading, number: (text: string, line: number) => number) {
    this.#reading = reading;
    this.#number = number;
  }

  /** A number as it is written, and any other time in seconds. */
  read(text: string, line: number): number {
    const [spelling, time] = text.includes(":")
      ? this.#written(text, line)
      : ["a number" as const, this.#number(text, line)];
    if (Number.isNaN(time)) {
      const cause = `${shown(text)} is not a time: write a number, 12:30:05 or 2024-05-31T12:30:05Z`;
      throw this.#reading.refuse(line, cause);
    }
    this.#spelling ??= spelling;
    if (spelling === this.#spelling) return time;
    throw this.#reading.refuse(line, `${shown(text)} is ${spelling}, and the first time was ${this.#spelling}`);
  }

  /** `stated` is the unit of a number, where the format or the header gives one. */
  clock(first: number, stated?: { unit: string; seconds: number; shifted?: boolean }): Clock {
    const { timeUnit } = this.#reading.options;
    const given = timeUnit === undefined ? stated : { ...stated, unit: timeUnit, seconds: SECONDS_IN[timeUnit] };
    const numbers = this.#spelling === "a number";
    const { unit, seconds } = numbers
      ? (given ?? this.#unitBySize(first))
      : { unit: this.#spelling ?? "s", seconds: 1 };
    const isUnix = this.#spelling?.startsWith("a date") || first * seconds > LIMITS.seconds;
    if (!isUnix && !given?.shifted) return { unit, origin: null, seconds: (time) => roundTime(time * seconds) };
    const date = isUnix ? new Date(Math.round(1000 * first * seconds)).toJSON() : null;
    // A Unix time in seconds has no digits below a microsecond.
    return { unit, origin: date ?? String(first), seconds: (time) => Math.round((time - first) * seconds * 1e6) / 1e6 };
  }

  /** Each unit puts a Unix time in a different century, so only one reading is of our own. */
  #unitBySize(first: number): { unit: string; seconds: number } {
    const fits = (unit: TimeUnit): boolean =>
      first * SECONDS_IN[unit] > LIMITS.seconds && first * SECONDS_IN[unit] < LATEST_UNIX_TIME;
    const unit = first <= LIMITS.seconds ? "s" : (["s", "ms", "us", "ns"] as const).find(fits);
    if (unit !== undefined) return { unit, seconds: SECONDS_IN[unit] };
    throw this.#reading.refuse(undefined, `its first time, ${first}, is no Unix time. Set traffic.trace.timeUnit`);
  }

  #written(text: string, line: number): [Spelling, number] {
    const decimal = (digits = "0"): number => Number(digits.replace(",", "."));
    const clock = CLOCK.exec(text);
    if (clock) {
      const [days, hours, minutes, seconds] = clock.slice(1).map((digits) => decimal(digits));
      return ["a clock time", 86_400 * days + 3600 * hours + 60 * minutes + seconds];
    }
    const match = DATE.exec(text);
    if (!match) return ["a date", Number.NaN];
    const [, first, mark, second, third, hours, minutes, seconds, half, zone] = match;
    const [year, month, day] = this.#calendar([first, second, third], mark, text, line);
    const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (half.toLowerCase() === "pm" ? 12 : 0);
    const date = new Date(Date.UTC(year, month - 1, day, hour, Number(minutes)));
    const real = date.getUTCMonth() === month - 1 && date.getUTCHours() === hour && decimal(seconds) < 61;
    const [, sign, zoneHours, zoneMinutes] = /([+-])(\d\d):?(\d\d)?/.exec(zone ?? "") ?? [];
    const ahead = (sign === "-" ? -1 : 1) * (3600 * decimal(zoneHours) + 60 * decimal(zoneMinutes));
    const time = real ? date.getTime() / 1000 - ahead + decimal(seconds) : Number.NaN;
    return [zone === undefined ? "a date" : "a date with a time zone", time];
  }

  /** Year, month and day. */
  #calendar(parts: string[], mark: string, text: string, line: number): number[] {
    const [first, second, third] = parts.map(Number);
    if (parts[0].length === 4) return [first, second, third];
    const order = this.#reading.options.dates ?? (mark === "." ? "day-first" : undefined);
    if (order === undefined) {
      const cause = `${shown(text)} does not start with its year. Set traffic.trace.dates to day-first or month-first`;
      throw this.#reading.refuse(line, cause);
    }
    const year = parts[2].length === 2 ? 2000 + third : third;
    return order === "day-first" ? [year, second, first] : [year, first, second];
  }
}
