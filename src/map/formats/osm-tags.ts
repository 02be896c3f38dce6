// What OpenStreetMap's tags say of a way: whether cars may use it, in which directions, and how fast.
import type { Limits } from "../geometry/roads.js";

export type Tags = ReadonlyMap<string, string>;

/** The values of `highway` that are roads for cars, each with the speed in km/h that applies if the way gives none. */
const ROADS = new Map(
  Object.entries({
    motorway: 110,
    motorway_link: 60,
    trunk: 90,
    trunk_link: 50,
    primary: 60,
    primary_link: 50,
    secondary: 50,
    secondary_link: 50,
    tertiary: 50,
    tertiary_link: 50,
    unclassified: 50,
    road: 50,
    residential: 30,
    service: 20,
    living_street: 10,
  }),
);

/** Cars use these ways only where a tag for motor vehicles says that they may. */
const OTHER_WAYS = new Set(["track", "pedestrian", "busway", "path", "cycleway", "footway"]);
const OTHER_WAYS_SPEED = 20;

/** Classes of traffic that include cars. A tag for an earlier one outranks a tag for a later one. */
const MOTOR_CLASSES = ["motorcar", "motor_vehicle"];
const CLASSES = [...MOTOR_CLASSES, "vehicle"];

const OPEN_TO_ALL = new Set(["yes", "designated", "permissive"]);
const CLOSED = new Set(
  "no private permit agricultural forestry delivery emergency military psv bus taxi restricted".split(" "),
);

/** In km/h, for limits that name a kind of road, such as DE:urban. A country's own entry outranks the general one. */
const IMPLICIT_LIMITS = new Map(
  Object.entries({
    none: 130,
    walk: 7,
    living_street: 10,
    bicycle_road: 30,
    urban: 50,
    rural: 90,
    trunk: 100,
    motorway: 130,
    "at:rural": 100,
    "de:rural": 100,
    "ch:rural": 80,
    "dk:rural": 80,
    "fr:rural": 80,
    "nl:rural": 80,
    "by:urban": 60,
    "ru:urban": 60,
    "ru:motorway": 110,
    "gb:nsl_restricted": 48.28,
    "gb:nsl_single": 96.56,
    "gb:nsl_dual": 112.65,
    "gb:motorway": 112.65,
  }),
);

const KILOMETRES_IN: Record<string, number> = { mph: 1.609344, knots: 1.852 };

type Direction = keyof Limits;

/** The value of the first of these keys that the way has. */
function firstOf(tags: Tags, keys: readonly string[]): string | undefined {
  for (const key of keys) {
    const value = tags.get(key)?.trim().toLowerCase();
    if (value) return value;
  }
  return undefined;
}

function isOpen(tags: Tags, direction: Direction): boolean {
  const keys = [...CLASSES, "access"].flatMap((key) => [`${key}:${direction}`, key]);
  const values = firstOf(tags, keys)?.split(";") ?? ["yes"];
  return values.some((value) => !CLOSED.has(value.trim()));
}

function directionsOf(tags: Tags): Direction[] {
  const oneway = firstOf(tags, [...CLASSES.map((name) => `oneway:${name}`), "oneway"]) ?? "";
  if (["yes", "true", "1"].includes(oneway)) return ["forward"];
  if (["-1", "reverse"].includes(oneway)) return ["backward"];
  // An alternating way changes its direction every few minutes, as at a narrow bridge.
  if (["no", "false", "0", "alternating"].includes(oneway)) return ["forward", "backward"];
  // A reversible way goes one way for hours, and the map does not say when.
  if (oneway === "reversible") return [];
  const isImplied =
    ["roundabout", "circular"].includes(firstOf(tags, ["junction"]) ?? "") || firstOf(tags, ["highway"]) === "motorway";
  return isImplied ? ["forward"] : ["forward", "backward"];
}

/** In km/h. It is undefined for a value that gives no speed, such as "signals". Of several values, the first counts. */
function limitIn(value: string | undefined): number | undefined {
  const [first] = value?.split(/[;|]/) ?? [""];
  const [, number, unit] =
    /^(?:[a-z-]+:zone:?|[a-z-]+:)?(\d+(?:\.\d+)?) *(mph|knots|km\/?h|kph)?$/.exec(first.trim()) ?? [];
  if (Number(number) >= 1) return Number(number) * (KILOMETRES_IN[unit] ?? 1);
  return IMPLICIT_LIMITS.get(first) ?? IMPLICIT_LIMITS.get(first.replace(/^.*:/, ""));
}

/** For any line that is known to be a road. `usual` is in km/h. It is undefined if cars may go in neither direction. */
export function limitsOfRoad(tags: Tags, usual: number): Limits | undefined {
  const limits: Limits = { forward: 0, backward: 0 };
  for (const direction of directionsOf(tags).filter((one) => isOpen(tags, one))) {
    const keys = [`maxspeed:${direction}`, "maxspeed", "maxspeed:type", "source:maxspeed", "zone:maxspeed"];
    const given = keys.map((key) => limitIn(firstOf(tags, [key]))).find((limit) => limit !== undefined);
    limits[direction] = (1000 * (given ?? usual)) / 3600;
  }
  return limits.forward > 0 || limits.backward > 0 ? limits : undefined;
}

/** It is undefined unless the way is a road that cars may use. */
export function limitsOfWay(tags: Tags): Limits | undefined {
  const highway = firstOf(tags, ["highway"]);
  if (highway === undefined || firstOf(tags, ["area"]) === "yes") return undefined;
  const isForCars = OPEN_TO_ALL.has(firstOf(tags, MOTOR_CLASSES) ?? "");
  if (firstOf(tags, ["service"]) === "emergency_access" && !isForCars) return undefined;
  const usual = OTHER_WAYS.has(highway) && isForCars ? OTHER_WAYS_SPEED : ROADS.get(highway);
  return usual === undefined ? undefined : limitsOfRoad(tags, usual);
}
