// Which column of a table holds what.
import type { ColumnRole } from "../../scenario/scenario.js";
import { candidates } from "../../table/names.js";
import { POINT } from "../../table/places.js";
import { shown } from "../../table/source.js";
import type { Reading } from "../reading/reading.js";
import { traceName, USUAL } from "./names.js";
import type { Table } from "./table.js";
import { guessedColumns, NoHeader } from "./unnamed-columns.js";

/** A format may have roles of its own. */
export type Roles = Partial<Record<ColumnRole, number>> & Record<string, number | undefined>;

export const valuesOf = ({ first }: Table, column: number): string[] => first.flatMap((cells) => cells[column] || []);

/** The columns of these exact names, if the table has all that do not end in "?". */
export function namedRoles({ names }: Table, wanted: Record<string, string>): Roles | undefined {
  const found = Object.entries(wanted).map(([role, name]) => ({
    role,
    index: names.findIndex((one) => one.name === name.replace("?", "")),
    needed: !name.endsWith("?"),
  }));
  if (found.some(({ index, needed }) => needed && index < 0)) return undefined;
  return Object.fromEntries(found.flatMap(({ role, index }) => (index < 0 ? [] : [[role, index]])));
}

export function unclear(reading: Reading, table: Table, cause: string): Error {
  if (table.hasHeader)
    return reading.refuse(table.line, `${cause}. The header is ${shown(table.header.join(", "), 600)}`);
  if (reading.options.columns)
    return reading.refuse(table.line, `${cause}. There is no header, so give the column's number`);
  const { message } = reading.refuse(table.line, "There is no header to say what the columns are");
  return new NoHeader(message, guessedColumns(table, reading.many));
}

export function givenRoles(reading: Reading, table: Table): Roles {
  const { header, names } = table;
  const roles: Roles = {};
  for (const [role, given] of Object.entries(reading.options.columns ?? {})) {
    if (["id", "date", "z"].includes(role) && given === "none") continue;
    const exact = typeof given === "number" ? -1 : header.indexOf(given);
    const loose = typeof given === "number" ? -1 : names.findIndex(({ name }) => name === traceName(given).name);
    // YAML gives the value of a key called id as text.
    const index = [exact, loose, Number(given) - 1].find(
      (one) => Number.isInteger(one) && one >= 0 && one < header.length,
    );
    if (index === undefined)
      throw unclear(reading, table, `traffic.trace.columns.${role}: there is no column "${given}"`);
    roles[role] = index;
  }
  return roles;
}

export function freeColumns(table: Table, roles: Roles, role: ColumnRole): number[] {
  return candidates(USUAL[role], table.names).filter((index) => !Object.values(roles).includes(index));
}

/** As a value of traffic.trace.columns that can be pasted. */
export function columnName({ header, hasHeader }: Table, column: number): string {
  const isPlain = hasHeader && /^[A-Za-z_][\w.-]*$/.test(header[column]) && header.indexOf(header[column]) === column;
  return isPlain && !/^(none|null|true|false)$/i.test(header[column]) ? header[column] : String(column + 1);
}

/** Adds to `given` a column of the usual name for each of these roles. */
export function withUsual(reading: Reading, table: Table, given: Roles, wanted: readonly ColumnRole[]): Roles {
  const roles = { ...given };
  for (const role of wanted.filter((one) => !(one in given))) {
    const found = freeColumns(table, roles, role);
    const set = `Set traffic.trace.columns.${role}`;
    if (found.length === 0)
      throw unclear(
        reading,
        table,
        `no column has a usual name for ${role}. ${set}${role === "id" ? ", to none if it is all one vehicle" : ""}`,
      );
    if (found.length > 1) {
      const names = found.map((index) => `"${table.header[index]}"`);
      const values = found.map((index) => columnName(table, index));
      throw unclear(reading, table, `${names.join(" or ")} could be ${role}. ${set} to ${values.join(" or ")}`);
    }
    roles[role] = found[0];
  }
  return roles;
}

export function pointColumns(table: Table): number[] {
  return [...table.header.keys()].filter((column) => valuesOf(table, column).some((cell) => POINT.test(cell)));
}

/** Of a table of positions. With a file a vehicle, it needs no id. */
export function positionRoles(reading: Reading, table: Table, given: Roles): Roles {
  const flat = "x" in given || "y" in given;
  const round = "longitude" in given || "latitude" in given;
  const has = (...some: ColumnRole[]): boolean => some.every((role) => freeColumns(table, given, role).length > 0);
  if (!("position" in given) && flat === round && (flat || (has("x", "y") && has("longitude", "latitude")))) {
    const [x, longitude] = (["x", "longitude"] as const).map((role) =>
      columnName(table, given[role] ?? freeColumns(table, given, role)[0] ?? 0),
    );
    const advice = flat
      ? "Name one pair in traffic.trace.columns"
      : `Set traffic.trace.columns.x to ${x}, or set traffic.trace.columns.longitude to ${longitude}`;
    throw unclear(reading, table, `it has both x and y, and longitude and latitude. ${advice}`);
  }
  const inDegrees = round || (!flat && !has("x", "y") && (has("longitude") || has("latitude")));
  const pair: ColumnRole[] = "position" in given ? [] : inDegrees ? ["longitude", "latitude"] : ["x", "y"];
  const needsId =
    reading.options.columns?.id !== "none" &&
    (!reading.many || has("id") || (!table.hasHeader && !reading.options.columns));
  return withUsual(reading, table, given, ["time", ...pair, ...(needsId ? (["id"] as const) : [])]);
}
