// What the tables of a trace call their columns and units.
import type { ColumnRole, TraceOptions } from "../../scenario/scenario.js";
import { type Name, nameOf, type Vocabulary } from "../../table/names.js";
import { PLACE_NAMES } from "../../table/places.js";

export const USUAL: Record<ColumnRole, RegExp[]> = {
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
  ...PLACE_NAMES,
  z: [/^(z|(pos|position|coord|location)z|z(pos|position|coord|center|centre))$/],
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

function unitOf(text: string): string | undefined {
  const bare = text.toLowerCase().replace(/^[([]\s*|\s*[)\]]$/g, "");
  return Object.keys(UNITS).find((name) => UNITS[name].test(bare));
}

export const traceName = (header: string): Name => nameOf(header, unitOf);

const TELLING = (["id", "time", "x", "y", "longitude", "latitude", "start", "end"] as const).flatMap(
  (role) => USUAL[role],
);

/** `columns` are those that the user has named, which count as usual names too. */
export function traceVocabulary(columns: TraceOptions["columns"] = {}): Vocabulary {
  const given = Object.values(columns).map((name) => traceName(String(name)).name);
  const isKnown = (name: string): boolean =>
    given.includes(name) || [SPECIAL, ...TELLING].some((pattern) => pattern.test(name));
  return {
    leastColumns: 3,
    unitOf,
    score: (cells) => cells.map(traceName).filter(({ name, tails }) => [name, ...tails].some(isKnown)).length,
  };
}
