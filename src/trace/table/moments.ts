// A row's time, which may be spread over several columns. No column that looks like a date is passed over in silence.
import {
  DAY,
  dayOf,
  fromHhmmss,
  isMoment,
  isSerialDay,
  orderOf,
  SERIAL_EPOCH,
  splitMoment,
} from "../../table/dates.js";
import type { Row } from "../../table/rows.js";
import { shown } from "../../table/source.js";
import { ReadAgain, type Reading } from "../reading/reading.js";
import type { TimeReader } from "../reading/times.js";
import { columnName, freeColumns, namedRoles, type Roles, valuesOf } from "./columns.js";
import type { Table } from "./table.js";

const DATE_NAME = /date|day|datum|fecha|jour/;
const PARTS = { year: "year?", month: "month?", dayOfMonth: "day?", hour: "hour?", minute: "minute?" };

const isClock = (text: string): boolean => /^\d+:\d\d/.test(text) && !isMoment(text);

function looksLikeDate(table: Table, column: number): boolean {
  const isNamedSo = DATE_NAME.test(table.names[column].name);
  const isDate = (text: string): boolean =>
    isMoment(text) ||
    ((isNamedSo || !/^\d{1,6}$/.test(text)) && !Number.isNaN(dayOf(text, undefined))) ||
    (isNamedSo && /^\d{1,5}$/.test(text));
  const values = [...new Set(valuesOf(table, column).slice(0, 200))];
  return (
    2 * values.filter(isDate).length > values.length ||
    (values.length > 0 && /^(date|day|weekday)$/.test(table.names[column].name))
  );
}

/** Reads the times of a trace's tables. */
export class Moments {
  /** The columns of the present table that it looks at, beyond its roles. */
  watched: number[] = [];
  readonly #reading: Reading;
  readonly #times: TimeReader;
  /** The value of a date column that has had only one so far. */
  #onlyDay: string | undefined;

  constructor(reading: Reading, times: TimeReader) {
    this.#reading = reading;
    this.#times = times;
  }

  /** Adds the columns that it uses to `roles`. With `known`, the format accounts for all the others. */
  of(table: Table, roles: Roles, known: boolean): (row: Row) => number {
    const reading = this.#reading;
    const times = this.#times;
    const values = valuesOf(table, roles.time as number);
    const dateOf = known ? undefined : this.#dateInParts(table, roles);
    const isWhole = values.some((text) => isMoment(text) || Number(text) > 1e8);
    const others =
      known || dateOf
        ? []
        : [...table.header.keys()].filter(
            (column) => !Object.values(roles).includes(column) && looksLikeDate(table, column),
          );
    const usual = freeColumns(table, roles, "date");
    const dates =
      reading.options.columns?.date !== undefined || "date" in roles ? [] : usual.length === 1 ? usual : others;
    const timeOf = this.#timeText(table, roles, values, dates.length > 0 || "date" in roles);
    const isOfDay = timeOf.isClock || values.some(isClock);
    const isPlain = usual.length === 1 || (reading.hints.manyDays && dates.length === 1);
    if (!isWhole && isOfDay && isPlain && dates.length > 0) roles.date = dates[0];
    times.order ??= orderOf([...values, ...(roles.date === undefined ? [] : valuesOf(table, roles.date))]);
    if (reading.options.columns?.date === undefined) {
      for (const column of others) {
        const name = shown(table.header[column]);
        if (column !== roles.date)
          reading.warn(
            `The column ${name} looks like a date, and is not used: ${isWhole ? "the times have their own" : "it has only one"}. See traffic.trace.columns.date`,
          );
        else if (usual.length !== 1)
          reading.warn(
            `The column ${name} is taken for the date of each time. If it is not, set traffic.trace.columns.date to none`,
          );
      }
    }
    if (dateOf) return (row) => times.onDay(dateOf(row), timeOf(row), row.line);
    if (roles.date !== undefined && !isWhole) return (row) => this.#onDay(row, roles, timeOf(row));
    const watched = isWhole ? [] : dates;
    this.watched = watched;
    return (row) => {
      if (watched.length > 0) this.#assertOneDay(row, table, watched, isOfDay);
      return times.read(timeOf(row), row.line);
    };
  }

  /** For a table with columns of year, month and day. */
  #dateInParts(table: Table, roles: Roles): ((row: Row) => string) | undefined {
    const { year, month, dayOfMonth } = namedRoles(table, PARTS) as Roles;
    const isWhole = valuesOf(table, roles.time as number).some((text) => isMoment(text) || Number(text) >= DAY);
    if ([year, month, dayOfMonth].includes(undefined) || isWhole || this.#reading.options.columns?.date !== undefined)
      return undefined;
    const inParts =
      valuesOf(table, roles.time as number).some(isClock) || namedRoles(table, { hour: "hour", minute: "minute" });
    if (!inParts) return undefined;
    Object.assign(roles, { year, month, day: dayOfMonth });
    return (row) => `${row.text(year).padStart(4, "20")}-${row.text(month)}-${row.text(dayOfMonth)}`;
  }

  /** With columns of hour and minute, or as HHMMSS, the text is put together as a clock time. */
  #timeText(
    table: Table,
    roles: Roles,
    values: readonly string[],
    hasDate: boolean,
  ): ((row: Row) => string) & { isClock: boolean } {
    const reading = this.#reading;
    const { time } = roles;
    const { hour, minute } = namedRoles(table, PARTS) as Roles;
    if (
      hour !== undefined &&
      minute !== undefined &&
      /^sec/.test(table.names[time as number].name) &&
      values.every((text) => Number.parseFloat(text) < 61)
    ) {
      Object.assign(roles, { hour, minute });
      const clock = (row: Row): string =>
        `${row.text(hour)}:${row.text(minute).padStart(2, "0")}:${row.text(time).replace(/^\d(?!\d)/, "0$&")}`;
      return Object.assign(clock, { isClock: true });
    }
    const unit = this.#times.stated?.unit;
    const clocks = values.filter((text) => /\d/.test(text));
    const seems =
      clocks.length > 0 &&
      clocks.every((text) => fromHhmmss(text)) &&
      clocks.some((text) => (hasDate ? /^\d{6}/ : /^0\d{5}/).test(text));
    if (unit === undefined ? !seems || reading.hints.plainNumbers : unit !== "hhmmss")
      return Object.assign((row: Row) => row.text(time), { isClock: false });
    if (unit === undefined)
      reading.warn("Times are read as HHMMSS. If they are seconds, set traffic.trace.timeUnit to s");
    const clock = (row: Row): string => {
      const text = fromHhmmss(row.text(time));
      if (text === undefined && unit === undefined) throw new ReadAgain({ plainNumbers: true });
      return text ?? `${row.text(time)}:`;
    };
    return Object.assign(clock, { isClock: true });
  }

  /** A day may be a date, a spreadsheet's number, or a count. A time that is a number counts from its midnight. */
  #onDay(row: Row, roles: Roles, time: string): number {
    const written = row.text(roles.date);
    const count = /^\d{1,5}$/.test(written) ? Number(written) : undefined;
    const day =
      count === undefined
        ? (splitMoment(written)?.[0] ?? written)
        : DAY * (isSerialDay(count) ? count - SERIAL_EPOCH : count);
    const isOfDay = time.includes(":");
    return this.#times.onDay(
      day,
      isOfDay ? time : row.number(roles.time) * (this.#times.stated?.seconds ?? 1),
      row.line,
    );
  }

  /** While every row is of one day, its date changes nothing. */
  #assertOneDay(row: Row, table: Table, dates: readonly number[], isOfDay: boolean): void {
    const day = dates.map((column) => splitMoment(row.text(column))?.[0] ?? row.text(column)).join();
    this.#onlyDay ??= day;
    if (day === this.#onlyDay) return;
    if (isOfDay && dates.length === 1) throw new ReadAgain({ manyDays: true });
    const names = dates.map((column) => columnName(table, column)).join(" or ");
    const fraction = !isOfDay ? ", in traffic.trace.timeUnit" : "";
    throw row.refuse(
      `another day begins here, in ${dates.map((column) => shown(table.header[column])).join(" or ")}. ` +
        `If each time counts from the midnight of its date${fraction}, set traffic.trace.columns.date to ${names}. If not, set traffic.trace.columns.date to none`,
    );
  }
}
