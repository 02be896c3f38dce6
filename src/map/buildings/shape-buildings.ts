// Buildings from the polygons of a file of WKT or GeoJSON.
import { groupedBy } from "../../base/grouping.js";
import { LIMITS } from "../../base/limits.js";
import { ListFile } from "../../table/list-file.js";
import { readGeoJson } from "../formats/geojson.js";
import { checkPositions, guessedUnits, tagsOf } from "../formats/shape-reading.js";
import type { Shape, Shapes } from "../formats/shapes.js";
import { readWkt } from "../formats/wkt.js";
import type { MapUnits } from "../geometry/place.js";
import type { BuildingFile } from "./building-file.js";
import { isBuilding } from "./osm-buildings.js";

/** The tags by which an export from OpenStreetMap is recognised, whether or not it has buildings. */
const OSM_TAGS = ["building", "landuse", "leisure", "natural"];

function ringsIn(file: BuildingFile, { shapes }: Shapes): Shape[] {
  const rings = shapes.filter(({ kind }) => kind === "ring");
  if (shapes.length > 0) file.whyEmpty = "it has only points or lines, and a building is a polygon";
  // Such an export may hold parks and water too.
  file.isFromOsm = rings.some((ring) => OSM_TAGS.some((tag) => tagsOf(ring).get(tag)));
  if (file.isFromOsm) file.whyEmpty = "none of its polygons has the property building";
  return file.isFromOsm ? rings.filter((ring) => isBuilding(tagsOf(ring))) : rings;
}

function addPolygons(file: BuildingFile, rings: readonly Shape[], units: MapUnits): void {
  checkPositions(rings, units);
  for (const own of groupedBy(rings, ({ geometry }) => geometry).values()) {
    const name = own[0].origin
      .slice(file.path.length)
      .replace(/^:(?=\d)/, "line ")
      .replace(/^: /, "");
    file.add(
      name,
      own.map(({ points }) => points),
      units,
    );
  }
}

/** WKT that does not name its units has those of the roads or the trace, where those are `usual`. */
export function readWktBuildings(file: BuildingFile, usual: MapUnits | undefined): void {
  const found = readWkt(new ListFile(file.path, LIMITS.mapTextBytes, file.key));
  const rings = ringsIn(file, found);
  addPolygons(file, rings, found.units ?? file.context.units ?? usual ?? guessedUnits(file, rings));
}

export function readGeoJsonBuildings(file: BuildingFile): void {
  const found = readGeoJson(new ListFile(file.path, LIMITS.mapTextBytes, file.key));
  addPolygons(file, ringsIn(file, found), found.units ?? file.context.units ?? "degrees");
}
