// The places in a file of stops, destinations or fixed nodes.
import { LIMITS } from "../../base/limits.js";
import { readGeoJson } from "../../map/formats/geojson.js";
import { isWkt, readWkt } from "../../map/formats/wkt.js";
import type { Frame, Place } from "../../map/geometry/place.js";
import { isOnGlobe } from "../../map/geometry/projection.js";
import type { ShapeKind } from "../../movement/parts/model.js";
import { readSites } from "../../scenario/sites/sites.js";
import { ListFile } from "../../table/list-file.js";

export interface ListedPlace {
  place: Place;
  /** Where the file has it, as a message would say: "stops.wkt:3". */
  origin: string;
}

export interface PlaceFile {
  /** One list for each line, or one list of all the points. */
  lines: ListedPlace[][];
  warnings: string[];
}

/** A table or SUMO's POIs, as they are read for infostations. */
function listedPlaces(path: string, key: string): PlaceFile {
  const { sites, warnings } = readSites(path, false, key);
  return { lines: [sites.map(({ at, origin }) => ({ place: at as Place, origin }))], warnings };
}

/**
 * `key` is the scenario's key that names the file, and `frame` is that of the map. Of a file that has both points and
 * lines, only the `preferred` kind is used.
 */
export function readPlaces(path: string, key: string, frame: Frame, preferred: ShapeKind): PlaceFile {
  const file = new ListFile(path, LIMITS.mapTextBytes, key);
  const isJson = /^\s*\{/.test(file.text);
  if (!isJson && !isWkt(file.text)) return listedPlaces(path, key);
  const { shapes, units } = isJson ? readGeoJson(file) : readWkt(file);
  // GeoJSON is in degrees unless it says otherwise. Beside a map that is nowhere on the Earth, it is in that map's metres.
  const mayBeDegrees = isJson && units === undefined && frame.fromDegrees !== undefined;
  const isInDegrees =
    units === "degrees" || (mayBeDegrees && shapes.every(({ points }) => points.every((one) => isOnGlobe(...one))));
  const placesOf = ({ points, origin }: (typeof shapes)[number]): ListedPlace[] =>
    points.map(([x, y]) => ({ place: isInDegrees ? { longitude: x, latitude: y } : [x, y], origin }));
  const lines = shapes.filter(({ kind, points }) => kind !== "point" && points.length > 0).map(placesOf);
  const points = shapes.filter(({ kind }) => kind === "point").flatMap(placesOf);
  if (lines.length + points.length === 0) throw file.refuse(undefined, "it has no point and no line");
  const hasBoth = lines.length > 0 && points.length > 0;
  if (hasBoth) file.warn(`It has both points and lines or polygons, and ${key} uses only the ${preferred}`);
  const usesLines = hasBoth ? preferred === "lines" : lines.length > 0;
  return { lines: usesLines ? lines : [points], warnings: file.warnings };
}
