// What the name of a column says.
import type { ColumnRole } from "../../scenario/scenario.js";

/** A later pattern counts only if no column fits an earlier one. */
const USUAL: Record<ColumnRole, RegExp[]> = {
  id: [
    /^(id|(vehicle|veh|v|car|node|track|device|taxi|cab|bus|object|agent|user|u|host|unit)(id|no|nr|number|name)|vehicle|veh|car|node|device|taxi|cab|bus|agent|host)$/,
    /^(name|label|track|trip|tripid|user|plate|vin)$/,
    /^((driver|trajectory|traj|person)(id|no)?|mmsi)$/,
  ],
  time: [
    /^(t|ts|time|timestamp|datetime|(sim|simulation|gps|unix|epoch|utc|iso|local)(time|timestamp)|epoch|unix|utc|sec|secs|seconds|timestep|recordedat)$/,
    /^date$/,
    /^(frame|frameid)$/,
    /^(second|dateandtime|timeofday|hhmmss|basedatetime)$/,
  ],
  date: [/^date$/],
  x: [/^(x|(pos|position|coord|location)x|x(pos|position|coord|center|centre)|east|easting)$/],
  y: [/^(y|(pos|position|coord|location)y|y(pos|position|coord|center|centre)|north|northing)$/],
  longitude: [/^(gps|position|pos)?(lon|lng|long|longitude)$/],
  latitude: [/^(gps|position|pos)?(lat|latitude)$/],
  position: [/^(the)?(geom|geometry|wkt|point|position|location)$/],
  a: [/^(a|i|u|from|src|source|first|(node|id|host|device|user|vehicle|person)(a|1|i))$/],
  b: [/^(b|j|v|to|dst|dest|target|second|peer|(node|id|host|device|user|vehicle|person)(b|2|j))$/],
  start: [/^(contact|time|t)?(start|begin|open|up|onset)(time)?$/],
  end: [/^(contact|time|t)?(end|stop|close|down|finish|terminus)(time)?$/],
};

/** Of the formats that are known by their headers. */
const SPECIAL = /^(timesteptime|vehicle[xy]|globaltime|local[xy]|width|height|polyline|i|j)$/;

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
  hhmmss: /^hhmmss$/,
  "": /^(utc|iso|iso ?8601|unix|epoch|wgs ?84|-|[hmsdy]{2,4}([-/:. ][hmsdy]{2,4})+)$/,
};

export interface Name {
  name: string;
  /** Of a name with dots: its last two parts, and its last. */
  tails: string[];
  unit?: string;
}

const squeezed = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "");

/** Undefined if it is none, and "" if it is one that changes nothing. */
export function unitOf(text: string): string | undefined {
  const bare = text.toLowerCase().replace(/^[([]\s*|\s*[)\]]$/g, "");
  return Object.keys(UNITS).find((name) => UNITS[name].test(bare));
}

/** "Pos X (km)" and "pos_x_km" are both the name "posx" with the unit "km". */
export function nameOf(header: string): Name {
  const text = header.slice(0, 200).trim().toLowerCase();
  const [, stem, inBrackets, suffix] = /^(.+?)(?:\s*[([]\s*(.*?)\s*[)\]]|[\s_/]+([^\s_/]+))$/.exec(text) ?? [];
  const unit = unitOf(inBrackets ?? suffix ?? "");
  const parts = (unit === undefined ? text : stem).split(".");
  const tails = parts.length > 1 ? [parts.slice(-2), parts.slice(-1)].map((some) => squeezed(some.join(""))) : [];
  return { name: squeezed(parts.join("")), tails, unit: unit || undefined };
}

/** The columns whose names fit a role best. */
export function candidates(role: ColumnRole, names: readonly Name[]): number[] {
  const spellings = [
    ({ name }: Name): string => name,
    ({ tails }: Name): string => tails[0],
    ({ tails }: Name): string => tails[1],
  ];
  const matches = spellings.flatMap((spelling) =>
    USUAL[role].map((pattern) => [...names.keys()].filter((index) => pattern.test(spelling(names[index]) ?? ""))),
  );
  return matches.find((indices) => indices.length > 0) ?? [];
}

const TELLING = (["id", "time", "x", "y", "longitude", "latitude", "start", "end"] as const).flatMap(
  (role) => USUAL[role],
);

/** How much a row looks like a header: the number of its cells that are a usual name, or one of `given`. */
export function headerScore(cells: readonly string[], given: readonly string[]): number {
  const isKnown = (name: string): boolean =>
    given.includes(name) || [SPECIAL, ...TELLING].some((pattern) => pattern.test(name));
  return cells.map(nameOf).filter(({ name, tails }) => [name, ...tails].some(isKnown)).length;
}
