// What reading roads and reading buildings from WKT or GeoJSON have in common.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { MapUnits } from "../geometry/place.js";
import { extentOf, sidesOf } from "../geometry/plane.js";
import { isOnGlobe } from "../geometry/projection.js";
import type { MapFile } from "./map-file.js";
import type { Tags } from "./osm-tags.js";
import type { Shape } from "./shapes.js";

/** In metres, no map is this small. In degrees, few are larger. */
const LARGEST_IN_DEGREES = 5;

/** A feature's properties as OpenStreetMap's tags, in the forms in which Overpass, OSMnx and GDAL write them. */
export function tagsOf({ properties }: Shape): Tags {
  const { tags: nested, other_tags: packed, ...own } = properties ?? {};
  const entries = [
    ...Object.entries(typeof nested === "object" ? (nested ?? {}) : {}),
    ...Array.from(String(packed ?? "").matchAll(/"([^"]*)"=>"([^"]*)"/g), ([, key, value]) => [key, value]),
    ...Object.entries(own),
  ];
  // OSMnx gives a list of values where it has joined several ways.
  return new Map(entries.map(([key, value]) => [key.toLowerCase(), String([value].flat()[0] ?? "")]));
}

/** The units of WKT that does not name them. */
export function guessedUnits(file: MapFile, shapes: readonly Shape[]): MapUnits {
  const points = shapes.flatMap((shape) => shape.points);
  const isSmall = Math.max(...sidesOf(extentOf(points))) < LARGEST_IN_DEGREES;
  if (!(isSmall && points.every((point) => isOnGlobe(...point)))) return "m";
  file.warn("Its coordinates are read as degrees, with the longitude first. map.units settles it");
  return "degrees";
}

/** Throws if a position cannot be in these units. */
export function checkPositions(shapes: readonly Shape[], units: MapUnits): void {
  for (const { points, origin } of shapes) {
    if (points.some((point) => !point.every((at) => Math.abs(at) <= LIMITS.metres)))
      throw new InputError(`${origin}: a position is over ${LIMITS.metres} m from 0`);
    const point = units === "degrees" && points.find((one) => !isOnGlobe(...one));
    if (!point) continue;
    const advice = isOnGlobe(point[1], point[0])
      ? "The longitude must come first. Or if the map is in metres, set map.units to m"
      : "If the map is in metres, set map.units to m";
    throw new InputError(`${origin}: (${point.join(", ")}) is not a longitude and a latitude. ${advice}`);
  }
}
