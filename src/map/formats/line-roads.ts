// Roads from the lines of a file of WKT or GeoJSON. Lines join where they share a point.

import { LIMITS } from "../../base/limits.js";
import { counted } from "../../base/numbers.js";
import { ListFile } from "../../table/list-file.js";
import { type Limits, TWO_WAY, USUAL_SPEED } from "../geometry/roads.js";
import { readGeoJson } from "./geojson.js";
import { limitsOfRoad, limitsOfWay } from "./osm-tags.js";
import { ROADS_KEY, type RoadFile } from "./road-file.js";
import { checkPositions, guessedUnits, tagsOf } from "./shape-reading.js";
import type { Shape, Shapes } from "./shapes.js";
import { readWkt } from "./wkt.js";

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
  return lines;
}

export function readWktRoads(file: RoadFile): void {
  const source = new ListFile(file.path, LIMITS.mapTextBytes, ROADS_KEY);
  const found = readWkt(source);
  const lines = linesIn(file, found);
  addLines(file, lines, () => TWO_WAY);
  if (/oneway|maxspeed|highway/i.test(source.text.slice(0, source.text.indexOf("\n"))))
    file.warn("Only its geometry is read, so every line is a two-way road. GeoJSON keeps one-way streets and limits");
  file.units = found.units ?? file.context.units ?? guessedUnits(file, lines);
  checkPositions(lines, file.units);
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
  file.units = found.units ?? file.context.units ?? "degrees";
  checkPositions(lines, file.units);
}
