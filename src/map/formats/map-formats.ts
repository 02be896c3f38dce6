// The formats of a map's files, and how each is recognised.
import { LEGACY_ENCODING } from "../../table/source.js";
import { startOf, textOf } from "../../table/text-stream.js";
import { readGeoJsonRoads, readWktRoads } from "./line-roads.js";
import { readOsm } from "./osm.js";
import { readOsmPbf } from "./osm-pbf.js";
import { readOsmXml } from "./osm-xml.js";
import { ROADS_KEY, type RoadFile } from "./road-file.js";
import { readSumoNetwork } from "./sumo-network.js";
import { isWkt } from "./wkt.js";

interface MapFormat {
  title: string;
  read(file: RoadFile): Promise<void> | void;
}

export const MAP_FORMATS = {
  "osm-xml": { title: "OpenStreetMap's XML", read: (file) => readOsm(file, readOsmXml) },
  "osm-pbf": { title: "OpenStreetMap's PBF", read: (file) => readOsm(file, readOsmPbf) },
  "sumo-net": { title: "a SUMO network", read: readSumoNetwork },
  wkt: { title: "well-known text", read: readWktRoads },
  geojson: { title: "GeoJSON", read: readGeoJsonRoads },
} satisfies Record<string, MapFormat>;

export type MapFormatName = keyof typeof MAP_FORMATS;

const ROOTS = new Map<string | undefined, MapFormatName>([
  ["osm", "osm-xml"],
  ["net", "sumo-net"],
]);

/** A PBF starts with the length of a header, and then with the name of that header's type. */
const PBF_START = /^\0\0..\n\tOS/s;

export interface Recognised {
  format?: MapFormatName;
  /** The start of the file, if it is text. */
  head: string;
  /** The name of the first element, if it is XML. */
  root?: string;
}

/** Goes by the content of the file, and not by its name. */
export async function recogniseMap(path: string, key = ROADS_KEY): Promise<Recognised> {
  if (PBF_START.test((await startOf(path)).toString("latin1"))) return { format: "osm-pbf", head: "" };
  let head = "";
  for await (head of textOf(path, LEGACY_ENCODING, key)) break;
  const start = head.trimStart()[0];
  if (start === "{") return { format: "geojson", head };
  if (start !== "<") return { format: isWkt(head) ? "wkt" : undefined, head };
  const root = /<([\w:-]+)/.exec(head.replace(/<!--.*?(-->|$)/gs, ""))?.[1];
  return { format: ROOTS.get(root), head, root };
}

/** Whether a file that could also be a trace or a scenario is a map. A trace may hold WKT too, but only points. */
export async function isMapFile(path: string): Promise<boolean> {
  const { format, head } = await recogniseMap(path).catch((): Recognised => ({ head: "" }));
  if (format === "wkt") return /LINESTRING/i.test(head);
  return format === "geojson" ? /"type"\s*:\s*"(Feature|(Multi)?LineString)/.test(head) : format !== undefined;
}
