// The features of a GeoJSON file.
import { causeOf } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { ListFile } from "../../table/list-file.js";
import type { Point } from "../geometry/plane.js";
import { inSystem, type Shape, type Shapes } from "./shapes.js";

/** Any object of the format. Nothing in it can be trusted to have its type. */
export interface GeoJson {
  type?: unknown;
  id?: unknown;
  features?: unknown;
  geometry?: GeoJson | null;
  geometries?: unknown;
  coordinates?: unknown;
  properties?: Record<string, unknown> | null;
  crs?: { properties?: { name?: unknown } };
}

/** For each type of geometry: the kind of its shapes, and how many lists stand around the coordinates of one shape. */
const GEOMETRIES = new Map<unknown, [kind: Shape["kind"], lists: number]>([
  ["Point", ["point", 0]],
  ["MultiPoint", ["point", 1]],
  ["LineString", ["line", 0]],
  ["MultiLineString", ["line", 1]],
  ["Polygon", ["ring", 1]],
  ["MultiPolygon", ["ring", 2]],
]);

function parsed(file: ListFile): GeoJson {
  try {
    return JSON.parse(file.text);
  } catch (error) {
    const position = Number(/at position (\d+)/.exec(causeOf(error))?.[1] ?? file.text.trimEnd().length);
    throw file.refuse(file.text.slice(0, position).split("\n").length, "the JSON is cut short or damaged");
  }
}

/** `system` is the name of the coordinate system, if the file gives one. */
export function featuresOf(file: ListFile): { features: (GeoJson | null)[]; system?: string } {
  const root = parsed(file);
  const features =
    root.type === "FeatureCollection" ? root.features : [root.type === "Feature" ? root : { geometry: root }];
  if ("elements" in root) throw file.refuse(undefined, "it is Overpass's own JSON. Download it as XML or as GeoJSON");
  if (typeof root.type !== "string" || !Array.isArray(features))
    throw file.refuse(
      undefined,
      'it is JSON, but not GeoJSON, which has a "type" such as FeatureCollection, and "features"',
    );
  const system = root.crs?.properties?.name;
  return { features, system: typeof system === "string" ? system : undefined };
}

export function readGeoJson(file: ListFile): Shapes {
  const { features, system } = featuresOf(file);
  const shapes: Shape[] = [];
  let geometries = 0;
  for (const [index, feature] of features.entries()) {
    const id = feature?.id ?? feature?.properties?.id;
    const place = `feature ${index + 1}${typeof id === "string" || typeof id === "number" ? ` (id ${id})` : ""}`;
    const refuse = (cause: string): Error => file.refuse(undefined, `${place}: ${cause}`);
    const listOf = (value: unknown): unknown[] => {
      if (Array.isArray(value)) return value;
      throw refuse("its coordinates are not the lists that its type calls for");
    };
    const pointOf = (value: unknown): Point => {
      const [x, y] = listOf(value);
      if (Number.isFinite(x) && Number.isFinite(y)) return [x, y] as Point;
      throw refuse("a position must be two numbers, [longitude, latitude]");
    };
    const add = (geometry: GeoJson | null | undefined, depth: number): void => {
      if (!geometry) return;
      if (geometry.type === "GeometryCollection" && depth < LIMITS.nesting) {
        for (const part of listOf(geometry.geometries)) add(part as GeoJson, depth + 1);
        return;
      }
      const [kind, lists = 0] = GEOMETRIES.get(geometry.type) ?? [];
      if (!kind) throw refuse(`${JSON.stringify(geometry.type)} is not a type of geometry`);
      geometries++;
      let parts = [geometry.coordinates];
      for (let level = 0; level < lists; level++) parts = parts.flatMap(listOf);
      for (const part of parts) {
        const points = kind === "point" ? [pointOf(part)] : listOf(part).map(pointOf);
        shapes.push({
          kind,
          points,
          origin: `${file.path}: ${place}`,
          geometry: geometries,
          properties: feature?.properties,
        });
      }
    };
    add(feature?.geometry, 0);
  }
  return inSystem(shapes, system);
}
