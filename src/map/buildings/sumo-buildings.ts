// Buildings from SUMO's polygons, as polyconvert and netedit write them.
import { LIMITS } from "../../base/limits.js";
import { firstFew } from "../../base/numbers.js";
import { shown } from "../../table/source.js";
import { numberIn, readMapXml } from "../formats/map-xml.js";
import type { Point } from "../geometry/plane.js";
import { isOnGlobe } from "../geometry/projection.js";
import type { BuildingFile } from "./building-file.js";
import { isBuilding } from "./osm-buildings.js";

interface Polygon {
  id: string;
  type: string;
  shape: string;
  isInDegrees: boolean;
  /** The tags of OpenStreetMap, where polyconvert has kept them. */
  tags: Map<string, string>;
  line: number;
}

/** polyconvert's types are such as building and building.yes. A park or a lake has another. */
function hasWalls({ type, tags }: Polygon): boolean {
  const [kind, value = "yes"] = type.toLowerCase().split(".");
  return isBuilding(kind === "building" && !tags.has("building") ? new Map([["building", value]]) : tags);
}

function addPolygon(file: BuildingFile, { id, shape, isInDegrees, line }: Polygon): void {
  const name = `polygon ${shown(id)}`;
  const corners = shape.split(/\s+/).flatMap((text): Point[] => {
    const [x, y] = text.split(",").map(numberIn);
    if (text === "") return [];
    if (isInDegrees ? isOnGlobe(x, y) : Math.max(Math.abs(x), Math.abs(y)) <= LIMITS.metres) return [[x, y]];
    throw file.refuse(line, `${name} has ${shown(text)} in its shape, which is no position`);
  });
  file.add(name, [corners], isInDegrees ? "degrees" : "m");
}

export async function readSumoBuildings(file: BuildingFile): Promise<void> {
  const otherTypes = new Set<string>();
  const untyped: Polygon[] = [];
  let polygon: Polygon | undefined;
  await readMapXml(file, {
    open(name, { id = "", type = "", shape = "", geo = "", key = "", value = "" }, _, line) {
      if (name === "param") polygon?.tags.set(key, value);
      if (name === "poly")
        polygon = { id, type, shape, isInDegrees: /^(1|true|yes|on|x)$/i.test(geo), tags: new Map(), line };
    },
    comment(text) {
      if (text.includes("<osm-files")) file.isFromOsm = true;
    },
    close(name) {
      if (name !== "poly" || !polygon) return;
      if (hasWalls(polygon)) addPolygon(file, polygon);
      else if (polygon.type === "") untyped.push(polygon);
      else otherTypes.add(polygon.type);
      polygon = undefined;
    },
  });
  if (file.buildings.length > 0) return;
  if (otherTypes.size > 0) {
    file.whyEmpty = `none of its polygons has the type building. Their types are ${firstFew([...otherTypes])}`;
  } else if (untyped.length > 0) {
    file.warn("No polygon has a type, so all are taken for buildings");
    for (const one of untyped) addPolygon(file, one);
  }
}
