// The ONE's movement models and maps. twohop keeps a map's own coordinates, so it moves The ONE's world onto those.
import { LIMITS } from "../../base/limits.js";
import { readWkt } from "../../map/formats/wkt.js";
import { extentOf, type Point } from "../../map/geometry/plane.js";
import { ListFile } from "../../table/list-file.js";
import { type Draft, spanOf } from "./draft.js";
import type { HostGroup } from "./host-groups.js";
import type { Setting, Settings } from "./settings.js";

export const EXTERNAL_MOVEMENT = "ExternalMovement";

export const MOVEMENT_MODELS = new Map([
  ["ShortestPathMapBasedMovement", { model: "shortest-path", place: "roads" }],
  ["MapBasedMovement", { model: "map-walk", place: "roads" }],
  ["MapRouteMovement", { model: "route", place: "roads" }],
  ["RandomWaypoint", { model: "random-waypoint", place: "field" }],
  ["RandomWalk", { model: "random-walk", place: "field" }],
  ["StationaryMovement", { model: "fixed", place: "point" }],
]);

const ROUTE_TYPES = new Map([
  [1, "ring"],
  [2, "back-and-forth"],
]);

/** The ONE allows a least speed of 0, which it never draws. In m/s. */
const LEAST_SPEED = 0.001;

const kindOf = ({ get }: HostGroup): { model: string; place: string } =>
  MOVEMENT_MODELS.get(get("movementModel").text) as { model: string; place: string };

const rounded = (metres: number): number => Number(metres.toFixed(6));

/** Returns the files of the layers. */
function addRoads(settings: Settings, draft: Draft): string[] {
  const layers = settings.get("MapBasedMovement.nrofMapFiles");
  if (layers.count === 0) throw layers.refuse("must be above 0, since a group moves on the map");
  const files: string[] = [];
  for (let layer = 0; layer < layers.count; layer++) {
    const file = settings.get(`MapBasedMovement.mapFile${layer + 1}`);
    files.push(file.file);
    draft.set(["map", "roads", layer], files[layer], file);
  }
  draft.set(["map", "units"], "m");
  return files;
}

/** The ONE mirrors a map from north to south, and puts its north-west corner at (0, 0). */
function northWestOf(files: readonly string[]): Point {
  const shapes = files.flatMap((file) => readWkt(new ListFile(file, LIMITS.mapTextBytes, "map.roads")).shapes);
  const { x, y } = extentOf(shapes.flatMap(({ kind, points }) => (kind === "line" ? points : [])));
  return [x[0], y[1]];
}

function destinationsOf(pois: Setting, settings: Settings): object[] {
  const numbers = pois.numbers();
  if (numbers.length % 2 === 1) throw pois.refuse("must be pairs of a file's number and a probability");
  const files = numbers.filter((_, place) => place % 2 === 0);
  return files.map((number, pair) => ({
    at: settings.get(`PointsOfInterest.poiFile${number}`).file,
    share: numbers[2 * pair + 1],
  }));
}

function addTrips(group: HostGroup, settings: Settings, draft: Draft): void {
  const { find, get } = group;
  const { model, place } = kindOf(group);
  const set = (key: string, value: unknown, from?: Setting): void =>
    draft.set(["groups", group.name, "movement", key], value, from);
  const speed = find("speed");
  const pause = find("waitTime");
  const layers = place === "roads" && find("okMaps");
  const speeds = speed?.numbers(2) ?? [1, 1];
  if (layers) set("layers", layers.numbers(), layers);
  if (speeds[1] === 0 && model !== "route") {
    const isAmongRoads = place === "field" && "roads" in (draft.keys.map as object);
    if (isAmongRoads) throw (speed as Setting).refuse("beside a map, nodes that stand still need StationaryMovement");
    set("model", "fixed", speed);
    return;
  }
  set("speed", spanOf([speeds[0] || LEAST_SPEED, speeds[1]]), speed);
  if (pause) set("pause", spanOf(pause.numbers(2)), pause);
  const pois = model === "shortest-path" && find("pois");
  if (pois) set("destinations", destinationsOf(pois, settings), pois);
  if (model !== "route") return;
  const type = get("routeType");
  const firstStop = find("routeFirstStop");
  if (!ROUTE_TYPES.has(type.number)) throw type.refuse("must be 1 for a ring, or 2 for back and forth");
  set("stops", get("routeFile").file, get("routeFile"));
  set("type", ROUTE_TYPES.get(type.number));
  if (firstStop && firstStop.number >= 0) set("firstStop", firstStop.count + 1, firstStop);
}

function addExternalMovement(groups: readonly HostGroup[], settings: Settings, draft: Draft): void {
  const other = groups.map(({ get }) => get("movementModel")).find(({ text }) => text !== EXTERNAL_MOVEMENT);
  if (other) throw other.refuse(`twohop cannot mix ${other.text} with ${EXTERNAL_MOVEMENT} in one run`);
  const file = settings.get("ExternalMovement.file");
  draft.set(["traffic", "trace"], { file: file.file, format: "one-movement" }, file);
}

export function addMovement(groups: readonly HostGroup[], settings: Settings, draft: Draft): void {
  if (groups.some(({ get }) => get("movementModel").text === EXTERNAL_MOVEMENT)) {
    addExternalMovement(groups, settings, draft);
    return;
  }
  const places = new Set(groups.map((group) => kindOf(group).place));
  const files = places.has("roads") ? addRoads(settings, draft) : [];
  const corner = files.length > 0 && places.size > 1 ? northWestOf(files) : undefined;
  const onMap = ([x, y]: readonly number[]): number[] =>
    corner ? [corner[0] + x, corner[1] - y].map(rounded) : [x, y];
  if (places.has("field") || files.length === 0) {
    const world = settings.get("MovementModel.worldSize");
    const size = world.numbers(2);
    draft.set(["map", "size"], size, world);
    if (corner) draft.set(["map", "corner"], onMap([0, size[1]]), world);
  }
  const warmup = settings.find("MovementModel.warmup");
  draft.set(["traffic", "warmup"], Math.max(0, warmup?.number ?? 0), warmup);
  for (const group of groups) {
    const path = ["groups", group.name, "movement"];
    const { model } = kindOf(group);
    draft.set(path, { model }, group.get("movementModel"));
    if (model !== "fixed") addTrips(group, settings, draft);
    else draft.set([...path, "at"], onMap(group.get("nodeLocation").numbers(2)), group.get("nodeLocation"));
  }
}
