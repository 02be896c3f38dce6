// How the times of a trace become seconds.
import { LIMITS } from "../../base/limits.js";
import { roundTime } from "../../base/time.js";
import type { TimeUnit } from "../../scenario/scenario.js";
import {
  DAY,
  type DateOrder,
  dayOf,
  fromHhmmss,
  isMoment,
  isSerialDay,
  SERIAL_EPOCH,
  splitMoment,
  timeOfDay,
} from "../../table/dates.js";
import { shown } from "../../table/source.js";
import type { Reading } from "./reading.js";

type Spelling = "a number" | "a clock time" | "a date" | "a date with a time zone";

export const SECONDS_IN: Record<TimeUnit, number> = {
  ns: 1e-9,
  us: 1e-6,
  ms: 1e-3,
  s: 1,
  min: 60,
  h: 3600,
  d: DAY,
  hhmmss: 1,
};
/** Seconds from 1970 to 2100. */
const LATEST_UNIX_TIME = 4.1e9;

const CLOCK = /^(?:(\d+):)?(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$/;
const TWO_PARTS = /^(\d+):([0-5]\d(?:[.,]\d+)?)$/;

/** Turns a file's times into seconds. */
export interface Clock {
  seconds(time: number): number;
  unit: string;
  origin: string | null;
  /** The other reading, where every time could be a spreadsheet's day. */
  asDays?: Clock;
}

/** The unit of a number, where the format or the header gives one. */
export interface StatedUnit {
  unit: string;
  seconds: number;
  /** Whether the trace is to start at 0 in any case. */
  shifted?: boolean;
}

/** Reads the times of one trace, which must all be spelt one way. */
export class TimeReader {
  /** For a date that does not start with its year. */
  order: DateOrder | undefined;
  /** Unless a number has a known unit, it may be a date or a clock time without marks. */
  stated: StatedUnit | undefined;
  /** Whether a simulator wrote the numbers, so that none is a clock time or a day. */
  countsOnly = false;
  spelling: Spelling | undefined;
  readonly #reading: Reading;
  readonly #number: (text: string, line: number) => number;
  #day = { text: "", midnight: 0 };
  /** What a time such as 240503115930 lacks. */
  #century = "";
  /** What all the numbers so far could be besides. */
  readonly #could = { beDays: true, beClock: true, decimals: 0, least: Infinity, most: -Infinity };

  constructor(reading: Reading, number: (text: string, line: number) => number) {
    const { dates, timeUnit } = reading.options;
    this.#reading = reading;
    this.#number = number;
    this.order = dates;
    this.stated = timeUnit && { unit: timeUnit, seconds: SECONDS_IN[timeUnit] };
  }

  /** A number as it is written, and any other time in seconds. */
  read(text: string, line: number): number {
    if (text.includes(":")) return this.#written(text, line);
    if (this.stated?.unit === "hhmmss") return this.#written(fromHhmmss(text) ?? text, line);
    if (this.spelling === undefined && !this.stated) {
      this.#century = /^\d{12}$/.test(text) && !isMoment(text) ? "20" : "";
      if (isMoment(this.#century + text)) return this.#written(this.#century + text, line);
    } else if (this.spelling?.startsWith("a date") && splitMoment(this.#century + text)) {
      return this.#written(this.#century + text, line);
    }
    const value = this.#number(text, line);
    const could = this.#could;
    could.beDays &&= isSerialDay(value);
    could.beClock &&= value >= 10_000 && fromHhmmss(text) !== undefined;
    if (could.beDays) could.decimals = Math.max(could.decimals, /[.,](\d+)$/.exec(text)?.[1].length ?? 0);
    if (could.beClock) {
      could.least = Math.min(could.least, value);
      could.most = Math.max(could.most, value);
    }
    return this.#spelt("a number", value, text, line);
  }

  /** `time` is a time of day, or the seconds since midnight. */
  onDay(day: string | number, time: string | number, line: number): number {
    const clock =
      typeof time === "number" ? { whole: 0, seconds: time, zoned: false } : (timeOfDay(time) ?? this.#lateHour(time));
    const midnight = typeof day === "number" ? day : this.#midnight(day, time, line);
    const moment = clock ? midnight + clock.whole + clock.seconds : Number.NaN;
    return this.#spelt(clock?.zoned ? "a date with a time zone" : "a date", moment, `${day} ${time}`, line);
  }

  clock(first: number): Clock {
    const numbers = this.spelling === "a number";
    const { unit, seconds } = numbers
      ? (this.stated ?? this.#unitBySize(first))
      : { unit: this.spelling ?? "s", seconds: 1 };
    const isUnix = this.spelling?.startsWith("a date") || (first < Infinity && first * seconds > LIMITS.seconds);
    if (!isUnix && !this.stated?.shifted) {
      const asDays = numbers && !this.stated && !this.countsOnly ? this.#otherReading(first) : undefined;
      return { unit, origin: null, seconds: (time) => roundTime(time * seconds), asDays };
    }
    const unixTime = unit === "d" && isSerialDay(first) ? (first - SERIAL_EPOCH) * DAY : first * seconds;
    const date = isUnix ? new Date(Math.round(1000 * unixTime)).toJSON() : null;
    // A Unix time in seconds has no digits below a microsecond.
    return { unit, origin: date ?? String(first), seconds: (time) => Math.round((time - first) * seconds * 1e6) / 1e6 };
  }

  /** For small numbers with no unit, which are taken for seconds. */
  #otherReading(first: number): Clock | undefined {
    const { beDays, beClock, decimals, least, most } = this.#could;
    if (beDays && decimals >= 3) {
      // The days were rounded from times that were themselves round.
      const ticks = Number(`1e${Math.min(3, Math.max(0, decimals - 5))}`);
      const unixTime = (time: number): number => Math.round((time - SERIAL_EPOCH) * DAY * ticks);
      const origin = new Date((1000 * unixTime(first)) / ticks).toJSON();
      return { unit: "a spreadsheet's days", origin, seconds: (time) => (unixTime(time) - unixTime(first)) / ticks };
    }
    // Within one minute, the two readings differ by a constant.
    if (!beClock || Math.floor(least / 100) === Math.floor(most / 100)) return undefined;
    const doubt = `its times, from ${least} to ${most}, could be HHMMSS or seconds. Set traffic.trace.timeUnit to hhmmss or s`;
    if (most >= 100_000) throw this.#reading.refuse(undefined, doubt);
    this.#reading.warn(`It is read in seconds, but ${doubt}`);
    return undefined;
  }

  /** Each unit puts a Unix time in a different century, so only one reading is of our own. */
  #unitBySize(first: number): StatedUnit {
    const fits = (unit: TimeUnit): boolean =>
      first * SECONDS_IN[unit] > LIMITS.seconds && first * SECONDS_IN[unit] < LATEST_UNIX_TIME;
    const unit = first <= LIMITS.seconds || first === Infinity ? "s" : (["s", "ms", "us", "ns"] as const).find(fits);
    if (unit !== undefined) return { unit, seconds: SECONDS_IN[unit] };
    throw this.#reading.refuse(
      undefined,
      `its first time, ${first}, is no Unix time. Set traffic.trace.timeUnit to ms, us or ns`,
    );
  }

  #spelt(spelling: Spelling, time: number, text: string, line: number): number {
    if (Number.isNaN(time)) {
      const cause = `${shown(text)} is not a time: write a number, 12:30:05 or 2024-05-31T12:30:05Z`;
      throw this.#reading.refuse(line, cause);
    }
    this.spelling ??= spelling;
    if (spelling === this.spelling) return time;
    throw this.#reading.refuse(line, `${shown(text)} is ${spelling}, and the first time was ${this.spelling}`);
  }

  /** A timetable goes on past 24:00:00 on the day that it began. */
  #lateHour(text: string): ReturnType<typeof timeOfDay> {
    const [days, hours, minutes, seconds] =
      CLOCK.exec(text)
        ?.slice(1)
        .map((digits = "0") => Number(digits.replace(",", "."))) ?? [];
    return days === undefined ? undefined : { whole: DAY * days + 3600 * hours + 60 * minutes, seconds, zoned: false };
  }

  #written(text: string, line: number): number {
    const parts = text.length < 80 ? splitMoment(text) : undefined;
    if (parts) return this.onDay(...parts, line);
    const [, first, second] = TWO_PARTS.exec(text) ?? [];
    if (first !== undefined && this.stated?.unit !== "min") {
      if (this.stated?.unit === "s")
        return this.#spelt("a clock time", 60 * Number(first) + Number(second.replace(",", ".")), text, line);
      if (!timeOfDay(text))
        throw this.#reading.refuse(
          line,
          `${shown(text)} is no time of day. For minutes and seconds, set traffic.trace.timeUnit to s`,
        );
      this.#reading.warn(
        "Times are read as hours and minutes. For minutes and seconds, set traffic.trace.timeUnit to s",
      );
    }
    const clock = this.#lateHour(text) ?? timeOfDay(text);
    return this.#spelt("a clock time", clock ? clock.whole + clock.seconds : Number.NaN, text, line);
  }

  #midnight(text: string, time: string | number, line: number): number {
    if (text === this.#day.text) return this.#day.midnight;
    const midnight = dayOf(text, this.order);
    if (midnight === undefined) {
      const possible = (["day-first", "month-first", "year-first"] as const).filter(
        (order) => !Number.isNaN(dayOf(text, order)),
      );
      if (possible.length === 0) return Number.NaN;
      const orders = possible.join(" or ");
      throw this.#reading.refuse(
        line,
        `${shown(`${text} ${time}`)} does not start with its year. Set traffic.trace.dates to ${orders}`,
      );
    }
    this.#day = { text, midnight };
    return midnight;
  }
}
