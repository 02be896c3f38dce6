// Which column of a table holds what.
import type { ColumnRole, PositionUnit, TimeUnit, TraceFormat, TraceOptions } from "../../scenario/scenario.js";

type TableFormat = Extract<TraceFormat, "sumo-csv" | "ngsim" | "highd" | "table">;
type Role = ColumnRole | "speed" | "width" | "height" | "frames";
type Roles = Partial<Record<Role, number>>;

export interface Columns {
  format: TableFormat;
  roles: Roles;
  /** Where the names say. */
  units?: PositionUnit;
  timeUnit?: TimeUnit | "frame";
}

/** Formats that are known by their headers. They need every column that is not marked with "?". */
const KNOWN: Record<Exclude<TableFormat, "table">, Partial<Record<Role, string>>> = {
  "sumo-csv": { id: "vehicleid", time: "timesteptime", x: "vehiclex", y: "vehicley", speed: "vehiclespeed?" },
  ngsim: { id: "vehicleid", time: "globaltime", x: "localx", y: "localy", frames: "totalframes?" },
  highd: { id: "id", time: "frame", x: "x", y: "y", width: "width", height: "height" },
};

/** NGSIM's text files have no header. These are their first columns. */
export const NGSIM_HEADER = ["Vehicle_ID", "Frame_ID", "Total_Frames", "Global_Time", "Local_X", "Local_Y"];

/** A later pattern counts only if no column fits an earlier one. */
const USUAL: Record<ColumnRole, RegExp[]> = {
  id: [
    /^(id|(vehicle|veh|v|car|node|track|device|taxi|cab|bus|object|agent|user|u|host|unit)(id|no|nr|number|name)|vehicle|veh|car|node|device|taxi|cab|bus|agent|host)$/,
    /^(name|label|track|trip|tripid|user|plate|vin)$/,
  ],
  time: [
    /^(t|ts|time|timestamp|datetime|(sim|simulation|gps|unix|epoch|utc|iso|local)(time|timestamp)|epoch|unix|utc|sec|secs|seconds|timestep|recordedat)$/,
    /^date$/,
    /^(frame|frameid)$/,
  ],
  date: [/^date$/],
  x: [/^(x|(pos|position|coord|location)x|x(pos|position|coord|center|centre)|east|easting)$/],
  y: [/^(y|(pos|position|coord|location)y|y(pos|position|coord|center|centre)|north|northing)$/],
  longitude: [/^(gps|position|pos)?(lon|lng|long|longitude)$/],
  latitude: [/^(gps|position|pos)?(lat|latitude)$/],
};

const UNITS: Record<string, RegExp> = {
  m: /^(m|met(re|er)s?)$/,
  km: /^km$/,
  ft: /^(ft|feet)$/,
  mi: /^(mi|miles)$/,
  degrees: /^(°|deg|degrees?)$/,
  s: /^(s|secs?|seconds)$/,
  ms: /^(ms|msec|millis|milliseconds)$/,
  us: /^([uµμ]s|usec|microseconds)$/,
  ns: /^(ns|nanoseconds)$/,
  min: /^(min|minutes)$/,
  h: /^(h|hours)$/,
  "": /^(utc|iso|iso ?8601|unix|epoch|wgs ?84)$/,
};

/** "Pos X (km)" and "pos_x_km" are both the name "posx" with the unit "km". */
function partsOf(header: string): { name: string; unit?: string } {
  const text = header.slice(0, 200).trim().toLowerCase();
  const [, stem, inBrackets, suffix] = /^(.+?)(?:\s*[([]\s*(.*?)\s*[)\]]|[\s_/]+([^\s_/]+))$/.exec(text) ?? [];
  const unit = Object.keys(UNITS).find((name) => UNITS[name].test(inBrackets ?? suffix ?? ""));
  return { name: (unit === undefined ? text : stem).replace(/[^\p{L}\p{N}]/gu, ""), unit: unit || undefined };
}

function knownRoles(format: keyof typeof KNOWN, names: readonly string[]): Roles | undefined {
  const found = Object.entries(KNOWN[format]).map(([role, name]) => ({
    role,
    index: names.indexOf(name.replace("?", "")),
    needed: !name.endsWith("?"),
  }));
  if (found.some(({ index, needed }) => needed && index < 0)) return undefined;
  return Object.fromEntries(found.flatMap(({ role, index }) => (index < 0 ? [] : [[role, index]])));
}

function candidates(role: ColumnRole, names: readonly string[]): number[] {
  const matches = USUAL[role].map((pattern) => [...names.keys()].filter((index) => pattern.test(names[index])));
  return matches.find((indices) => indices.length > 0) ?? [];
}

/** How much a row looks like a header: the number of its cells that are a usual name, or one that the user gave. */
export function headerScore(cells: readonly string[], { columns = {} }: TraceOptions): number {
  const given = Object.values(columns).flatMap((name) => (typeof name === "string" ? [partsOf(name).name] : []));
  const special = Object.values(KNOWN).flatMap(Object.values);
  const patterns = Object.values(USUAL).flat();
  const known = (name: string): boolean =>
    given.includes(name) || special.includes(name) || patterns.some((pattern) => pattern.test(name));
  return cells.filter((cell) => known(partsOf(cell).name)).length;
}

function givenRoles(header: readonly string[], { columns = {} }: TraceOptions): Roles | string {
  const roles: Roles = {};
  for (const [role, given] of Object.entries(columns) as [ColumnRole, string | number][]) {
    if (role === "id" && given === "none") continue;
    const loose = header.findIndex((cell) => partsOf(cell).name === partsOf(String(given)).name);
    const index = typeof given === "number" ? given - 1 : header.includes(given) ? header.indexOf(given) : loose;
    if (index < 0 || index >= header.length) return `traffic.trace.columns.${role}: there is no column "${given}"`;
    roles[role] = index;
  }
  return roles;
}

function usualRoles(
  header: readonly string[],
  names: readonly string[],
  given: Roles,
  oneNode: boolean,
): Roles | string {
  const roles = { ...given };
  const free = (role: ColumnRole): number[] =>
    candidates(role, names).filter((index) => !Object.values(roles).includes(index));
  const flat = "x" in given || "y" in given;
  const round = "longitude" in given || "latitude" in given;
  const has = (...pair: ColumnRole[]): boolean => pair.every((role) => free(role).length > 0);
  if (flat === round && (flat || (has("x", "y") && has("longitude", "latitude")))) {
    return "it has both x and y, and longitude and latitude. Name one pair in traffic.trace.columns";
  }
  const inDegrees = round || (!flat && !has("x", "y") && (has("longitude") || has("latitude")));
  const wanted: ColumnRole[] = ["time", ...(inDegrees ? (["longitude", "latitude"] as const) : (["x", "y"] as const))];
  for (const role of oneNode ? wanted : [...wanted, "id" as const]) {
    const found = role in roles ? [roles[role] as number] : free(role);
    const advice = `Set traffic.trace.columns.${role}${role === "id" ? ", to none if it is all one vehicle" : ""}`;
    if (found.length === 0) return `no column has a usual name for ${role}. ${advice}`;
    if (found.length > 1)
      return `${found.map((index) => `"${header[index]}"`).join(" or ")} could be ${role}. ${advice}`;
    roles[role] = found[0];
  }
  return free("date").length === 1 ? { date: free("date")[0], ...roles } : roles;
}

/** The columns, or a sentence that says what is unclear. */
export function columnsOf(header: readonly string[], options: TraceOptions): Columns | string {
  const parts = header.map(partsOf);
  const names = parts.map(({ name }) => name);
  const given = givenRoles(header, options);
  if (typeof given === "string") return given;
  for (const format of Object.keys(KNOWN) as (keyof typeof KNOWN)[]) {
    const roles = (options.format ?? format) === format ? knownRoles(format, names) : undefined;
    if (!roles && options.format === format) return `it lacks a column of ${format}. Check traffic.trace.format`;
    if (!roles) continue;
    const units = ({ "sumo-csv": undefined, ngsim: "ft", highd: "m" } as const)[format];
    const timeUnit = ({ "sumo-csv": undefined, ngsim: "ms", highd: "frame" } as const)[format];
    return { format, roles: { ...roles, ...given }, units, timeUnit };
  }
  const roles = usualRoles(header, names, given, options.columns?.id === "none");
  if (typeof roles === "string") return roles;
  const [timeUnit, xUnit, yUnit] = [roles.time, roles.x, roles.y].map((index) => parts[index ?? -1]?.unit);
  const among = <Unit>(unit: unknown, ...units: Unit[]): Unit | undefined => units.find((one) => one === unit);
  if (xUnit !== yUnit && options.units === undefined) return "x and y name different units. Set traffic.trace.units";
  return {
    format: "table",
    roles,
    units: "latitude" in roles ? "degrees" : among<PositionUnit>(xUnit, "m", "km", "ft", "mi", "degrees"),
    timeUnit: names[roles.time as number].startsWith("frame")
      ? "frame"
      : among<TimeUnit>(timeUnit, "s", "ms", "us", "ns", "min", "h"),
  };
}
