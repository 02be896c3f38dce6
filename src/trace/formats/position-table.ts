// Reads tables of positions. A published layout is a `Dialect`, which says only how it differs from a plain table.
import { POSITION_UNITS, type PositionUnit } from "../../scenario/scenario.js";
import { isMissing, type NumberReader } from "../../table/numbers.js";
import { POINT } from "../../table/places.js";
import type { Row } from "../../table/rows.js";
import { shown } from "../../table/source.js";
import { Midnight } from "../reading/midnight.js";
import type { Reading } from "../reading/reading.js";
import { NO_POSITION, type SampleRules, Samples } from "../reading/samples.js";
import { TimeReader } from "../reading/times.js";
import type { Findings } from "../reading/trace.js";
import { columnName, freeColumns, givenRoles, positionRoles, type Roles, unclear, valuesOf } from "../table/columns.js";
import { Moments } from "../table/moments.js";
import { eachRow, numbersOf, openTable, type RowNeeds } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { type FormatTime, statedUnit } from "../table/timing.js";
import { type Format, MOTION_KEYS, TABLE_KEYS } from "./format.js";

/** What a dialect can do with a row. */
export interface RowTools {
  roles: Roles;
  samples: Samples;
  /** The row's time, as the file counts it. */
  time(): number;
  /** That of the cell in this column. */
  timeAt(column: number): number;
  /** Adds a sample of the row's vehicle, or of one that only shares its id if `variant` differs. */
  add(time: number, x: number, y: number, more?: { speed?: number; variant?: number; type?: string }): void;
  /** The row's position. Undefined, with a warning, if it has none. */
  place(): [x: number, y: number] | undefined;
}

/** The rows of a table that are of no vehicle, the columns that show it, and what to say of them. */
export interface LeftOut {
  columns: number[];
  holds(row: Row): boolean;
  warning: string;
}

export interface Dialect
  extends Pick<Format, "title" | "fit">,
    Pick<RowNeeds, "short" | "long" | "longest" | "hasPreamble"> {
  /** Undefined if the table lacks one. Without this, and for a role that it leaves out, the usual names count. */
  roles?(table: Table): Roles | undefined;
  /** Whether columns beyond its roles are known to be of no account. Default: true if it has `roles`. */
  known?: boolean;
  /** These hold for the dialect's own columns, and not for one that the user names in their place. */
  units?: PositionUnit;
  time?: FormatTime;
  rules?: SampleRules;
  latitudeFirst?: boolean;
  /** The id for a table with no column of ids. */
  vehicle?(name: string): string | undefined;
  leavesOut?(table: Table): LeftOut;
  /** In place of taking the row's time and place. */
  take?(row: Row, tools: RowTools): void;
}

const PLACES = ["x", "y", "longitude", "latitude", "position"];

function rolesOf(reading: Reading, table: Table, dialect: Dialect): { roles: Roles; own: Roles } {
  const given = givenRoles(reading, table);
  const own = dialect.roles ? dialect.roles(table) : {};
  if (!own || Object.values(own).some((column) => (column as number) >= table.header.length)) {
    throw unclear(
      reading,
      { ...table, hasHeader: true },
      `it lacks a column of ${dialect.title}. Check traffic.trace.format`,
    );
  }
  const kindOf = (roles: Roles): number => Math.floor(PLACES.findIndex((role) => role in roles) / 2);
  const yields = (role: string): boolean =>
    (PLACES.includes(role) && kindOf(given) >= 0 && kindOf(given) !== kindOf(own)) ||
    reading.options.columns?.[role as "id"] === "none";
  const merged = { ...Object.fromEntries(Object.entries(own).filter(([role]) => !yields(role))), ...given };
  const isWhole = dialect.roles && (dialect.known ?? true) && kindOf(merged) === kindOf(own);
  return { roles: isWhole ? merged : positionRoles(reading, table, merged), own };
}

function unitsOf(reading: Reading, table: Table, roles: Roles, dialect: Dialect): PositionUnit | undefined {
  if ("latitude" in roles) return "degrees";
  const [x, y] = [roles.x, roles.y].map((column) => table.names[column ?? -1]?.unit);
  if (x !== y && reading.options.units === undefined)
    throw unclear(reading, table, "x and y name different units. Set traffic.trace.units");
  return POSITION_UNITS.find((unit) => unit === x) ?? dialect.units;
}

/** The column of heights, and whether they count. An altitude counts only if the user says so, since a receiver's is inexact. */
function heightsOf(
  reading: Reading,
  table: Table,
  roles: Roles,
  dialect: Dialect,
): { column: number; isUsed: boolean } | undefined {
  if (reading.options.columns?.z === "none") return undefined;
  if (roles.z !== undefined) return { column: roles.z, isUsed: true };
  const isNumeric = (column: number): boolean =>
    valuesOf(table, column).every((text) => isMissing(text) || /^[+−-]?[\d.,]+(e[+-]?\d+)?$/i.test(text));
  const [z] = dialect.roles ? [] : freeColumns(table, roles, "z");
  const column =
    z ?? table.names.findIndex(({ name }) => /^(gps|vehicle)?(z|alt|altitude|ele|elev|elevation)$/.test(name));
  return column >= 0 && isNumeric(column) ? { column, isUsed: z !== undefined } : undefined;
}

function placeOf(row: Row, roles: Roles, latitudeFirst = false): [number, number] | undefined {
  const { position, longitude, latitude, x = longitude, y = latitude } = roles;
  if (position === undefined) {
    return isMissing(row.text(x)) || isMissing(row.text(y))
      ? void row.warn(NO_POSITION)
      : [row.number(x), row.number(y)];
  }
  const text = row.text(position);
  const [, ...pair] = POINT.exec(text) ?? [];
  if (isMissing(text) || /EMPTY$/i.test(text) || pair.some(isMissing)) return void row.warn(NO_POSITION);
  const [one, other] = pair.map(Number);
  if (!Number.isFinite(one + other)) throw row.refuse(`${shown(text)} is not "POINT (x y)"`);
  return latitudeFirst ? [other, one] : [one, other];
}

/** An id that differs in every row is the row's number. */
function assertRealIds(reading: Reading, table: Table, roles: Roles, rows: number): void {
  if (rows < 3 || reading.nodes.length < rows || reading.options.columns?.id !== undefined || roles.id === undefined)
    return;
  const others = [...table.header.keys()].filter((column) => {
    const values = table.first.map((cells) => cells[column]);
    const isIdLike = /id$|name$/.test(table.names[column].name) || values.some((text) => /^\p{L}/u.test(text ?? ""));
    return isIdLike && !Object.values(roles).includes(column) && new Set(values).size < values.length;
  });
  if (others.length === 0) return;
  const advice = `Set traffic.trace.columns.id to ${others.map((column) => columnName(table, column)).join(" or ")}`;
  throw reading.refuse(
    table.line,
    `${shown(table.header[roles.id])} differs in every row, so it names no vehicle. ${advice}`,
  );
}

async function readPositions(reading: Reading, dialect: Dialect): Promise<Findings> {
  let numbers: NumberReader;
  const times = new TimeReader(reading, (text, line) => numbers.read(text, line));
  times.countsOnly = dialect.rules?.everyStep ?? false;
  const samples = new Samples(reading);
  const moments = new Moments(reading, times);
  const midnight = new Midnight(reading);
  let shared: { table: Table; roles: Roles; units?: PositionUnit; timeUnit?: string } | undefined;
  let rows = 0;
  for await (const file of reading.eachFile()) {
    const table = await openTable(reading);
    const { roles, own } = rolesOf(reading, table, dialect);
    const { id, time, x, y, longitude, latitude, speed, width, height } = roles;
    const units = unitsOf(reading, table, roles, dialect);
    const heights = heightsOf(reading, table, roles, dialect);
    if (heights?.isUsed) samples.useHeights();
    else if (heights)
      reading.unusedHeights.advice = `To use them, set traffic.trace.columns.z to ${columnName(table, heights.column)}`;
    const heightOf = (row: Row): number => {
      if (!heights || isMissing(row.text(heights.column))) return Number.NaN;
      return heights.isUsed ? row.number(heights.column) : Number.parseFloat(row.text(heights.column));
    };
    times.stated = statedUnit(reading, table, time as number, time === own.time ? dialect.time : undefined);
    shared ??= {
      table,
      roles: heights?.isUsed ? { ...roles, z: heights.column } : roles,
      units,
      timeUnit: times.stated?.unit,
    };
    if (times.stated?.unit !== shared.timeUnit || (units !== shared.units && reading.options.units === undefined)) {
      throw reading.refuse(table.line, `its units differ from those at ${reading.where(shared.table.line)}`);
    }
    const numeric = [time, x, y, longitude, latitude, speed, width, height];
    numbers = numbersOf(reading, table, numeric, !dialect.roles);
    for (const cells of table.first)
      for (const column of [longitude, latitude]) numbers.learn(cells[column ?? -1] ?? "", 360);
    const momentOf = moments.of(table, roles, dialect.known ?? dialect.roles !== undefined);
    const vehicle = dialect.vehicle?.(file.name) ?? file.vehicle;
    const leftOut = dialect.leavesOut?.(table);
    let row: Row;
    const tools: RowTools = {
      roles: x === own.x ? roles : { ...roles, width: undefined, height: undefined },
      samples,
      time: () => momentOf(row),
      timeAt: (column) => times.read(row.text(column), row.line),
      place: () => placeOf(row, roles, dialect.latitudeFirst),
      add(moment, east, north, { speed: stated, variant, type } = {}) {
        const name = id === undefined ? vehicle : row.text(id);
        const node = reading.node(name, row.line, variant === undefined ? name : `${name} ${variant}`);
        reading.setType(node, type);
        samples.add(
          node,
          times.spelling === "a clock time" && !times.countsOnly ? midnight.place(node, moment, row.line) : moment,
          east,
          north,
          row.line,
          stated,
          heightOf(row),
        );
        rows++;
      },
    };
    const needs = {
      ...dialect,
      needed: Object.values(roles) as number[],
      watched: [...moments.watched, ...(heights ? [heights.column] : []), ...(leftOut?.columns ?? [])],
      time: time as number,
    };
    await eachRow(reading, table, numbers, needs, (next) => {
      row = next;
      if (leftOut?.holds(row)) return row.warn(leftOut.warning);
      if (dialect.take) return dialect.take(row, tools);
      const place = tools.place();
      if (place) tools.add(tools.time(), place[0], place[1]);
    });
  }
  if (!shared) throw reading.refuse(undefined, "it is empty");
  const { table, roles, units } = shared;
  assertRealIds(reading, table, roles, rows);
  if (times.spelling === "a clock time") midnight.settle();
  const heightUnit = POSITION_UNITS.find((unit) => unit === table.names[roles.z ?? -1]?.unit);
  const found = await samples.join(times.clock(samples.first), { ...dialect.rules, units, heightUnit });
  const columns = Object.fromEntries(
    Object.entries(roles).flatMap(([role, index]) => (role === "type" ? [] : [[role, table.header[index as number]]])),
  );
  return { columns, ...found };
}

export function positionFormat(dialect: Dialect): Format {
  const { title, fit } = dialect;
  return { title, fit, keys: [...TABLE_KEYS, ...MOTION_KEYS], read: (reading) => readPositions(reading, dialect) };
}
