// The keys under `map`.
import * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { atMost, NOT_NEGATIVE, number, POSITIVE, quantity, WHOLE } from "../base/quantity.js";
import { MAP_UNITS, type MapUnits } from "./geometry/place.js";

/** Streets around `columns` by `rows` square blocks, with a junction at (0, 0). */
export interface Grid {
  columns: number;
  rows: number;
  /** From one junction to the next. */
  block: number;
  street: number;
}

export interface MapOptions {
  /** One file for each layer. */
  roads?: string | string[];
  buildings?: string | string[];
  grid?: Grid;
  /** The width and the height of an open field. */
  size?: number[];
  /** The south-west corner of that field. */
  corner?: number[];
  units?: MapUnits;
  credit?: string;
}

/** The keys that name files. */
export const MAP_FILE_KEYS = ["roads", "buildings"] as const;

/** A copy in which the path of each file is changed. */
export function withMapFiles(map: MapOptions, change: (path: string) => string): MapOptions {
  const copy = { ...map };
  for (const key of MAP_FILE_KEYS) {
    const files = map[key];
    if (files !== undefined) copy[key] = typeof files === "string" ? change(files) : files.map(change);
  }
  return copy;
}

const path = z.string().min(1);
const blocks = number(WHOLE, POSITIVE);
const side = quantity("length", [(value) => value >= 1, "must be at least 1 m"], atMost(LIMITS.metres));

const grid = z.strictObject({
  columns: blocks.prefault(5).describe("Blocks from west to east."),
  rows: blocks.prefault(5).describe("Blocks from south to north."),
  block: side.prefault("200 m").describe("The distance from one junction to the next."),
  street: quantity("length", NOT_NEGATIVE)
    .prefault("20 m")
    .describe("The width of a street. With radio.buildings, the rest of each block is a building."),
});

const paths = z.union([path, z.array(path).min(1).max(LIMITS.mapLayers)], {
  error: "must be a path, or a list of paths",
});

export const mapKeys = z.strictObject({
  roads: paths
    .optional()
    .describe("OpenStreetMap (XML or PBF), a SUMO network, WKT or GeoJSON; or a list of those, as layers."),
  buildings: paths
    .optional()
    .describe("OpenStreetMap (XML or PBF), SUMO's polygons, WKT or GeoJSON; or a list of those."),
  grid: grid.optional().describe("A grid of two-way streets, in place of roads."),
  size: z
    .array(side)
    .min(2, "must be [width, height]")
    .max(2)
    .optional()
    .describe("[width, height] of an open field. Default: the rectangle around the roads."),
  corner: z
    .array(quantity("length", [(value) => Math.abs(value) <= LIMITS.metres, `must be within ${LIMITS.metres} m of 0`]))
    .min(2, "must be [x, y]")
    .max(2)
    .optional()
    .describe("With size: [x, y] of the field's south-west corner, in metres. Default: that of the roads."),
  units: z
    .enum(MAP_UNITS)
    .optional()
    .describe("Of WKT or GeoJSON that does not name its own. Default: degrees for GeoJSON, and mostly m for WKT."),
  credit: z.string().min(1).optional().describe("Shown under the report's maps. OpenStreetMap's is added by itself."),
});
