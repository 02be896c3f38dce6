// Fills in the defaults, and applies the rules, that depend on more than one key.

import { resolve } from "node:path";
import { NOT_NEGATIVE, quantity } from "../../base/quantity.js";
import { infostationId, infostationIds, whyNoId } from "../ids.js";
import { completeContent } from "../keys/content-keys.js";
import { completeGroups } from "../keys/groups.js";
import { completeMap } from "../keys/movement-keys.js";
import { completeProtocol } from "../keys/protocol.js";
import { completeFurtherRadios, completeRadio } from "../keys/radio.js";
import { completeReports } from "../keys/report-keys.js";
import type { ParsedScenario, SiteEntry } from "../keys/schema.js";
import type { Complain } from "../problems.js";
import {
  type GeneratedScenario,
  type HighwayScenario,
  heedsBuildings,
  type ListedVehicle,
  type Road,
  type Scenario,
  type Site,
  type Speeds,
  TOP_SPEED,
  type TraceOptions,
  type TraceScenario,
  type VelocityClass,
} from "../scenario.js";
import type { Sites } from "../sites/sites.js";
import { filesFoundElsewhere, isSumoConfig } from "../sumo-config.js";
import {
  checkOneSource,
  completeGenerated,
  GENERATED_KEYS,
  OTHER_TRAFFIC_KEYS,
  trafficKindOf,
} from "./complete-generated.js";

type ParsedTraffic = ParsedScenario["traffic"];

type Rivals = [section: "map" | "traffic" | "radio" | "content" | "protocol", one: string, other: string];

/** Keys of one section that cannot stand together. */
export const RIVALS: readonly Rivals[] = [
  ["map", "roads", "grid"],
  ...GENERATED_KEYS.flatMap((key) => OTHER_TRAFFIC_KEYS.map((other): Rivals => ["traffic", other, key])),
  ["traffic", "classes", "speeds"],
  ["traffic", "vehicles", "classes"],
  ["traffic", "vehicles", "speeds"],
  ["traffic", "vehicles", "rate"],
  ["traffic", "trace", "classes"],
  ["traffic", "trace", "speeds"],
  ["traffic", "trace", "rate"],
  ["traffic", "trace", "vehicles"],
  ["radio", "packetRate", "bitRate"],
  ["content", "file", "size"],
  ["content", "files", "size"],
  ["content", "files", "file"],
  ["protocol", "name", "command"],
];

const position = quantity("length", NOT_NEGATIVE);

type Keyed = Exclude<Extract<SiteEntry, { at: unknown }>, string | unknown[]>;
type PlainRoad = Omit<ParsedScenario["road"], "infostations"> & { infostations?: Keyed["at"][] };
type Placed = Omit<ParsedScenario, "road"> & { road: PlainRoad };

/** Takes the ranges and the ids out of the infostations that are written as {at, range, id}. */
function withPlainSites(parsed: ParsedScenario, { entries, spread }: Sites, complain: Complain): PlainRoad {
  const { road, radio, traffic } = parsed;
  const isHighway = trafficKindOf(parsed) === "highway";
  const { infostations: _, infostationRanges: ranges, infostationIds: ids, ...rest } = road;
  const keyed = entries?.map(
    (entry): Keyed => (typeof entry === "object" && !Array.isArray(entry) && "at" in entry ? entry : { at: entry }),
  );
  const count = spread?.count ?? entries?.length ?? (isHighway ? 2 : 0);
  for (const key of ["infostationRanges", "infostationIds"] as const)
    if (road[key] && road[key].length !== count)
      complain(["road", key], `has ${road[key].length} entries, for ${count} infostations`);
  const ofEach = <Value>(
    own: (Value | undefined)[] = [],
    listed: Value[] | undefined,
    usual: (index: number) => Value,
  ): Value[] | undefined =>
    own.some((value) => value !== undefined)
      ? own.map((value, index) => value ?? listed?.[index] ?? usual(index))
      : listed;
  const ownRanges = ofEach(
    spread ? Array<number | undefined>(count).fill(spread.range) : keyed?.map(({ range }) => range),
    ranges,
    () => radio.range,
  );
  const ownIds = ofEach(
    keyed?.map(({ id }) => id),
    ids,
    infostationId,
  );
  const taken = new Set<string>();
  for (const [index, id] of ownIds?.entries() ?? []) {
    const isVehicles = isHighway && !traffic.vehicles && /^(car|warmup)-\d+$/.test(id);
    if (isVehicles || taken.size === taken.add(id).size)
      complain(["road", "infostations", index], `another node is already called "${id}"`);
  }
  return {
    ...rest,
    infostations: keyed?.map(({ at }) => at),
    ...(ownRanges && { infostationRanges: ownRanges }),
    ...(ownIds && { infostationIds: ownIds }),
  };
}

function completeRoad(road: PlainRoad, complain: Complain): Road {
  const taken = new Set<number>();
  const infostations = (road.infostations ?? [0, road.length]).map((site, index) => {
    const refuse = (message: string): void => complain(["road", "infostations", index], message);
    const { data: at = Number.NaN, error } = position.safeParse(site);
    if (typeof site === "object")
      refuse("a place in two dimensions needs a map or traffic.trace. On a highway, give one length");
    else if (error) refuse(error.issues[0].message);
    else if (at > road.length) refuse(`${at} m is beyond the end of the road, at ${road.length} m`);
    else if (taken.has(at)) refuse(`another infostation already stands at ${at} m`);
    taken.add(at);
    return at;
  });
  return { ...road, infostations };
}

function completeTrace(written: NonNullable<ParsedTraffic["trace"]>, folder: string, complain: Complain): TraceOptions {
  const keys = typeof written === "string" || Array.isArray(written) ? { file: written } : written;
  const file =
    typeof keys.file === "string" ? resolve(folder, keys.file) : keys.file.map((path) => resolve(folder, path));
  const trace = { ...keys, file, maxSpeed: keys.maxSpeed ?? TOP_SPEED } as TraceOptions;
  const { start = -Infinity, end = Infinity } = trace;
  if (end <= start) complain(["traffic", "trace", "end"], `must be after start (${start} s), but is ${end} s`);
  if (keys.activity !== undefined) trace.activity = resolve(folder, keys.activity);
  if (isSumoConfig(trace)) {
    const given = Object.entries(keys.sumoFiles ?? {}).map(([written, path]) => [written, resolve(folder, path)]);
    const sumoFiles = { ...filesFoundElsewhere(file as string), ...Object.fromEntries(given) };
    if (Object.keys(sumoFiles).length > 0) trace.sumoFiles = sumoFiles;
  }
  return trace;
}

/** The keys that a trace and generated movement have in common. */
function completePlane(
  { road, radio, map, traffic }: Placed,
  folder: string,
  complain: Complain,
): Pick<TraceScenario, "road" | "map"> {
  if (radio.window === "approach") {
    complain(
      ["radio", "window"],
      `approach is for highways only, where vehicles pass each other. With ${traffic.trace ? "a trace" : "generated movement"}, use range`,
    );
  }
  const infostations = (road.infostations ?? []).map((site) =>
    typeof site === "number" ? String(site) : (site as Site),
  );
  return {
    road: { ...road, infostations },
    ...(map && { map: completeMap(map, folder) }),
  };
}

function completeClasses(given: ParsedTraffic["classes"], complain: Complain): VelocityClass[] {
  const classes = given ?? [20, 25, 30, -20, -25, -30].map((velocity) => ({ velocity, share: undefined }));
  const unshared = classes.findIndex(({ share }) => share === undefined);
  if (unshared >= 0 && classes.some(({ share }) => share !== undefined)) {
    complain(["traffic", "classes", unshared], "has no share. Give every class a share, or none");
  }
  if (classes.every(({ share }) => share === 0)) complain(["traffic", "classes"], "at least one share must be above 0");
  return classes.map(({ velocity, share = 1 }) => ({ velocity, share }));
}

function completeSpeeds(given: NonNullable<ParsedTraffic["speeds"]>, complain: Complain): Speeds {
  const { distribution, min, max, reverseShare } = given;
  if (max <= min) complain(["traffic", "speeds", "max"], `must be above min (${min} m/s), but is ${max} m/s`);
  if (distribution === "uniform") {
    for (const key of ["mean", "deviation"] as const) {
      if (given[key] !== undefined) complain(["traffic", "speeds", key], "needs distribution: normal");
    }
    return { distribution, min, max, reverseShare };
  }
  const { mean = (min + max) / 2, deviation = (max - min) / 4 } = given;
  if (min < max && (mean < min || mean > max)) {
    complain(["traffic", "speeds", "mean"], `must be between min and max (${min} to ${max} m/s), but is ${mean} m/s`);
  }
  return { distribution, min, max, mean, deviation, reverseShare };
}

function completeVehicles(
  given: NonNullable<ParsedTraffic["vehicles"]>,
  road: Road,
  complain: Complain,
): ListedVehicle[] {
  const taken = new Set(infostationIds(road));
  return given.map(({ id: written, enter, velocity }, index) => {
    const id = String(written ?? `car-${index + 1}`);
    const path = ["traffic", "vehicles", index, "id"];
    const cause = whyNoId(id);
    if (cause !== undefined) complain(path, cause);
    else if (taken.has(id)) complain(path, `another node is already called "${id}"`);
    taken.add(id);
    return { id, enter, velocity };
  });
}

function completeTraffic(traffic: ParsedTraffic, road: Road, complain: Complain): HighwayScenario["traffic"] {
  const { rate = 0.1, classes, speeds, vehicles } = traffic;
  if (vehicles) return { vehicles: completeVehicles(vehicles, road, complain) };
  if (speeds) return { rate, speeds: completeSpeeds(speeds, complain) };
  return { rate, classes: completeClasses(classes, complain) };
}

function completeHighway(parsed: Placed, complain: Complain): Pick<HighwayScenario, "road" | "traffic"> {
  const road = completeRoad(parsed.road, complain);
  return { road, traffic: completeTraffic(parsed.traffic, road, complain) };
}

type PlaceKeys = "road" | "traffic";

/** Where the run takes place, and who moves there. */
function completePlace(
  parsed: ParsedScenario,
  sites: Sites,
  folder: string,
  complain: Complain,
): Pick<HighwayScenario, PlaceKeys> | Pick<TraceScenario, PlaceKeys> | Pick<GeneratedScenario, PlaceKeys> {
  const placed = { ...parsed, road: withPlainSites(parsed, sites, complain) };
  const { trace } = parsed.traffic;
  checkOneSource(parsed, complain);
  if (trafficKindOf(parsed) === "highway") return completeHighway(placed, complain);
  const plane = completePlane(placed, folder, complain);
  if (trace === undefined) return { ...plane, traffic: completeGenerated(parsed, folder, complain) };
  return { ...plane, traffic: { trace: completeTrace(trace, folder, complain) } };
}

/** `sites` are the infostations, wherever they were written. Relative paths start from `folder`. */
export function complete(parsed: ParsedScenario, sites: Sites, folder: string, complain: Complain): Scenario {
  for (const [section, one, other] of RIVALS) {
    const keys = parsed[section];
    if (section !== "protocol" && typeof keys === "object" && one in keys && other in keys) {
      complain([section, other], `cannot stand beside ${section}.${one}. Keep one of the two`);
    }
  }
  const { seed, duration, step, protocol, groups, measure, radios, cellular, map } = parsed;
  const { radios: infostationRadios, backhaul, cache } = parsed.infostations ?? {};
  const hasRequests = parsed.content.requests !== undefined;
  const infostations = {
    ...(sites.spread && { at: { count: sites.spread.count } }),
    ...(infostationRadios && { radios: infostationRadios }),
    ...(backhaul && { backhaul }),
    ...(cache && { cache }),
  };
  const radio = completeRadio(parsed.radio, complain, map?.buildings !== undefined);
  return {
    seed,
    duration,
    step,
    ...completePlace(parsed, sites, folder, complain),
    ...(Object.keys(infostations).length > 0 && { infostations }),
    radio,
    ...(radios && { radios: completeFurtherRadios(radios, parsed.radio, complain, heedsBuildings(radio)) }),
    ...(cellular && { cellular }),
    content: completeContent(parsed.content, folder, complain),
    protocol: completeProtocol(protocol, ["protocol"], folder, complain),
    ...(groups && { groups: completeGroups(groups, { folder, map, hasRequests }, complain) }),
    ...(measure?.from !== undefined && { measure: { from: measure.from } }),
    ...(parsed.reports && { reports: completeReports(parsed.reports, complain) }),
  };
}
