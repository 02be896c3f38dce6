// Reads the files of `map.buildings`, and brings them to the metres of the roads or the trace.
import { LIMITS } from "../../base/limits.js";
import { count } from "../../base/numbers.js";
import type { MapFileContext } from "../formats/map-file.js";
import { recogniseMap } from "../formats/map-formats.js";
import { readOsmPbf } from "../formats/osm-pbf.js";
import { readOsmXml } from "../formats/osm-xml.js";
import { ownProjection } from "../geometry/own-projection.js";
import type { Frame } from "../geometry/place.js";
import { type Building, cornersOf } from "./building.js";
import { BuildingFile } from "./building-file.js";
import { readOsmBuildings } from "./osm-buildings.js";
import { readGeoJsonBuildings, readWktBuildings } from "./shape-buildings.js";
import { readSumoBuildings } from "./sumo-buildings.js";

export interface ReadBuildings {
  buildings: Building[];
  frame: Frame;
  isFromOsm: boolean;
  warnings: string[];
}

/** What the buildings must share their coordinates with. */
export interface Ground {
  frame: Frame;
  /** "the roads" or "the trace". */
  name: string;
}

/** The first elements of SUMO's files of polygons. */
const SUMO_ROOTS = ["additional", "additionals", "shapes", "polygons"];

async function readFile(file: BuildingFile, ground: Ground | undefined): Promise<void> {
  const { format, root } = await recogniseMap(file.path, file.key);
  const { project, fromDegrees } = ground?.frame ?? {};
  if (format === "osm-xml" || format === "osm-pbf")
    await readOsmBuildings(file, format === "osm-xml" ? readOsmXml : readOsmPbf);
  else if (format === "geojson") readGeoJsonBuildings(file);
  else if (format === "wkt") readWktBuildings(file, !ground || fromDegrees ? undefined : project ? "degrees" : "m");
  else if (SUMO_ROOTS.includes(root ?? "")) await readSumoBuildings(file);
  else if (format === "sumo-net")
    throw file.refuse(undefined, "a SUMO network has no buildings. Name the .poly.xml that polyconvert makes");
  else
    throw file.refuse(undefined, "it is not a map. Buildings come from OpenStreetMap, SUMO's polygons, WKT or GeoJSON");
  if (file.buildings.length === 0) throw file.refuse(undefined, `it has no buildings: ${file.whyEmpty}`);
}

function inMetres(file: BuildingFile, { frame: { project, fromDegrees }, name }: Ground): Building[] {
  const toMetres = project ?? fromDegrees;
  return file.buildings.map(({ name: own, rings, units }): Building => {
    if (units === "m" && !project) return { name: own, rings };
    if (units === "m") throw file.refuse(undefined, `it is in metres, and must be in degrees to go with ${name}`);
    if (!toMetres) {
      const advice = "If it is in metres, set map.units to m. Beside a trace from SUMO, name its network in map.roads";
      throw file.refuse(
        undefined,
        `it is in degrees, and nothing says where on the Earth the metres of ${name} lie. ${advice}`,
      );
    }
    const projected = rings.map((ring) => ring.map((corner) => toMetres(...corner)));
    if (projected.flat(2).every(Number.isFinite)) return { name: own, rings: projected };
    throw file.refuse(undefined, `${own} lies beyond the reach of the SUMO network's projection`);
  });
}

/** Buildings that go with neither roads nor a trace have metres of their own. */
function ownGround(files: readonly BuildingFile[]): Ground {
  const all = files.flatMap(({ buildings }) => buildings);
  const isInDegrees = all.every(({ units }) => units === "degrees");
  const project = isInDegrees ? ownProjection(() => cornersOf(all), files[0]) : undefined;
  return { frame: { project }, name: "the other buildings" };
}

export async function readBuildings(
  paths: readonly string[],
  context: MapFileContext,
  given?: Ground,
): Promise<ReadBuildings> {
  const files = paths.map((path) => new BuildingFile(path, context));
  for (const file of files) await readFile(file, given);
  const ground = given ?? ownGround(files);
  const buildings = files.flatMap((file) => inMetres(file, ground));
  if (buildings.length > LIMITS.buildings)
    throw files[0].refuse(
      undefined,
      `the files have ${count(buildings.length)} buildings, and the limit is ${count(LIMITS.buildings)}`,
    );
  return {
    buildings,
    frame: ground.frame,
    isFromOsm: files.some(({ isFromOsm }) => isFromOsm),
    warnings: files.flatMap(({ warnings }) => warnings),
  };
}
