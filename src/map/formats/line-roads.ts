// Roads from the lines of a file of WKT or GeoJSON. Lines join where they share a point.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { counted } from "../../base/numbers.js";
import { ListFile } from "../../table/list-file.js";
import type { MapUnits } from "../geometry/place.js";
import { extentOf, sidesOf } from "../geometry/plane.js";
import { isOnGlobe } from "../geometry/projection.js";
import { type Limits, TWO_WAY, USUAL_SPEED } from "../geometry/roads.js";
import { readGeoJson } from "./geojson.js";
import { limitsOfRoad, limitsOfWay, type Tags } from "./osm-tags.js";
import { ROADS_KEY, type RoadFile } from "./road-file.js";
import type { Shape, Shapes } from "./shapes.js";
import { readWkt } from "./wkt.js";

/** In metres, no map is this small. In degrees, few are larger. */
const LARGEST_IN_DEGREES = 5;

/** A feature's properties as OpenStreetMap's tags, in the forms in which Overpass, OSMnx and GDAL write them. */
function tagsOf({ properties }: Shape): Tags {
  const { tags: nested, other_tags: packed, ...own } = properties ?? {};
  const entries = [
    ...Object.entries(typeof nested === "object" ? (nested ?? {}) : {}),
    ...Array.from(String(packed ?? "").matchAll(/"([^"]*)"=>"([^"]*)"/g), ([, key, value]) => [key, value]),
    ...Object.entries(own),
  ];
  // OSMnx gives a list of values where it has joined several ways.
  return new Map(entries.map(([key, value]) => [key.toLowerCase(), String([value].flat()[0] ?? "")]));
}

function addLines(file: RoadFile, lines: readonly Shape[], limitsOf: (line: Shape) => Limits | undefined): void {
  for (const line of lines) {
    const limits = limitsOf(line);
    if (limits)
      file.addLine(
        line.points.map((point) => file.numberOf(point)),
        limits,
      );
  }
}

/** Returns the lines, and notes on `file` what else there is. */
function linesIn(file: RoadFile, { shapes }: Shapes): Shape[] {
  const lines = shapes.filter(({ kind }) => kind === "line");
  const rings = shapes.filter(({ kind }) => kind === "ring").length;
  if (rings > 0) file.warn(`Only lines are roads, which leaves out ${counted(rings, "polygon")}`);
  if (lines.length > 0) file.whyEmpty = "none of its lines has two different points";
  else if (shapes.length > 0) file.whyEmpty = "it has only points or polygons, and a road is a line";
  const far = lines.find(({ points }) => points.some((point) => !point.every((at) => Math.abs(at) <= LIMITS.metres)));
  if (far) throw new InputError(`${far.origin}: a position is over ${LIMITS.metres} m from 0`);
  return lines;
}

function settleUnits(file: RoadFile, lines: readonly Shape[], units: MapUnits): void {
  file.units = units;
  if (units === "m") return;
  for (const { points, origin } of lines) {
    const point = points.find((one) => !isOnGlobe(...one));
    if (!point) continue;
    const advice = isOnGlobe(point[1], point[0])
      ? "The longitude must come first. Or if the map is in metres, set map.units to m"
      : "If the map is in metres, set map.units to m";
    throw new InputError(`${origin}: (${point.join(", ")}) is not a longitude and a latitude. ${advice}`);
  }
}

function looksLikeDegrees({ points }: RoadFile): boolean {
  return points.every((point) => isOnGlobe(...point)) && Math.max(...sidesOf(extentOf(points))) < LARGEST_IN_DEGREES;
}

export function readWktRoads(file: RoadFile): void {
  const source = new ListFile(file.path, LIMITS.mapTextBytes, ROADS_KEY);
  const found = readWkt(source);
  const lines = linesIn(file, found);
  addLines(file, lines, () => TWO_WAY);
  if (/oneway|maxspeed|highway/i.test(source.text.slice(0, source.text.indexOf("\n"))))
    file.warn("Only its geometry is read, so every line is a two-way road. GeoJSON keeps one-way streets and limits");
  const stated = found.units ?? file.context.units;
  const isGuessed = stated === undefined && looksLikeDegrees(file);
  if (isGuessed) file.warn("Its coordinates are read as degrees, with the longitude first. map.units settles it");
  settleUnits(file, lines, stated ?? (isGuessed ? "degrees" : "m"));
}

export function readGeoJsonRoads(file: RoadFile): void {
  const source = new ListFile(file.path, LIMITS.mapTextBytes, ROADS_KEY);
  const found = readGeoJson(source);
  const lines = linesIn(file, found);
  // An export from OpenStreetMap may hold footpaths, rivers and railways too.
  file.isFromOsm = lines.some((line) => tagsOf(line).get("highway"));
  addLines(file, lines, (line) =>
    file.isFromOsm ? limitsOfWay(tagsOf(line)) : limitsOfRoad(tagsOf(line), (3600 * USUAL_SPEED) / 1000),
  );
  if (file.isFromOsm) file.whyEmpty = `cars may use none of its ${counted(lines.length, "line")}`;
  settleUnits(file, lines, found.units ?? file.context.units ?? "degrees");
}
