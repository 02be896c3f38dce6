// Reads tables that have a row for each time that two nodes met.
import type { ColumnRole } from "../../../scenario/scenario.js";
import { isMissing, type NumberReader } from "../../../table/numbers.js";
import { Sightings } from "../../reading/contacts.js";
import type { Reading } from "../../reading/reading.js";
import { TimeReader } from "../../reading/times.js";
import type { Findings } from "../../reading/trace.js";
import { freeColumns, givenRoles, namedRoles, type Roles, withUsual } from "../../table/columns.js";
import { Moments } from "../../table/moments.js";
import { eachRow, numbersOf, openTable } from "../../table/rows.js";
import type { Table } from "../../table/table.js";
import { statedUnit } from "../../table/timing.js";
import { type Format, TABLE_KEYS } from "../format.js";

export interface ContactDialect extends Pick<Format, "title" | "fit"> {
  /** The columns, in their order where there is no header. */
  roles: readonly ColumnRole[];
  /** If each row has just one time: how many seconds the contact had lasted by then. */
  lasts?: number;
}

const NEVER = /^(-1([.,]0*)?|\+?inf(inity)?|never)$/i;

export function hasColumns(table: Table | undefined, roles: readonly ColumnRole[]): boolean {
  return table !== undefined && roles.every((role) => freeColumns(table, {}, role).length > 0);
}

/** A contact may have a duration in place of an end. */
export const durationOf = (table: Table): Roles | undefined => namedRoles(table, { duration: "duration" });

function rolesOf(reading: Reading, table: Table, { roles }: ContactDialect): Roles {
  const given = givenRoles(reading, table);
  const lasting =
    roles.includes("end") && !("end" in given) && !hasColumns(table, ["end"]) ? durationOf(table) : undefined;
  const wanted = roles.filter((role) => !(lasting && role === "end"));
  const byName =
    table.hasHeader &&
    (reading.options.format === "contacts" ||
      hasColumns(
        table,
        wanted.filter((role) => !(role in given)),
      ));
  if (byName || table.header.length < roles.length) return withUsual(reading, table, { ...given, ...lasting }, wanted);
  return { ...Object.fromEntries(roles.map((role, column) => [role, column])), ...given };
}

async function readContacts(reading: Reading, dialect: ContactDialect): Promise<Findings> {
  let numbers: NumberReader;
  const times = new TimeReader(reading, (text, line) => numbers.read(text, line));
  const sightings = new Sightings(reading);
  const moments = new Moments(reading, times);
  let columns: Findings["columns"] = null;
  for await (const _ of reading.eachFile()) {
    const table = await openTable(reading);
    const roles = rolesOf(reading, table, dialect);
    const { a, b, time, start = time as number, end, duration } = roles;
    times.stated = statedUnit(reading, table, start);
    numbers = numbersOf(reading, table, [start, end, duration], true);
    const [opening, closing] = [start, end ?? start].map((column) =>
      moments.of(table, { ...roles, time: column }, false),
    );
    columns ??= Object.fromEntries(Object.entries(roles).map(([role, index]) => [role, table.header[index as number]]));
    const needs = {
      needed: Object.values(roles) as number[],
      watched: [...table.header.keys()],
      time: start,
      long: !table.hasHeader,
    };
    await eachRow(reading, table, numbers, needs, (row) => {
      const open = opening(row);
      const written = row.text(duration ?? end);
      // Before time 0, -1 is a time like any other.
      const isEndless =
        (duration ?? end) !== undefined &&
        (isMissing(written) || NEVER.test(written)) &&
        (open >= 0 || written[0] !== "-");
      if (isEndless) row.warn("A contact has no end, or one of -1, and lasts to the end of the trace");
      const close = isEndless ? Infinity : duration === undefined ? closing(row) : open + row.number(duration);
      if (close < open)
        throw row.refuse(
          "this contact ends before it starts. If it passes midnight, give dates. Or check traffic.trace.columns",
        );
      sightings.add(row.text(a), row.text(b), open, close, row.line);
    });
  }
  const clock = times.clock(sightings.first);
  return { ...(await sightings.join(clock, dialect.lasts)), columns };
}

export function contactFormat(dialect: ContactDialect): Format {
  return {
    title: dialect.title,
    fit: dialect.fit,
    keys: TABLE_KEYS,
    read: (reading) => readContacts(reading, dialect),
  };
}
