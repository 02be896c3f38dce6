// The points and lines of a file of WKT or GeoJSON.

import type { MapUnits } from "../geometry/place.js";
import type { Point } from "../geometry/plane.js";
import { fromWebMercator } from "../geometry/projection.js";

export interface Shape {
  /** Each ring of a polygon is a shape of its own. */
  kind: "point" | "line" | "ring";
  points: Point[];
  /** Where the file has it, as a message would say: "roads.wkt:3". */
  origin: string;
  /** The same for the shapes of one geometry, such as a polygon's rings. */
  geometry: number;
  properties?: Record<string, unknown> | null;
}

export interface Shapes {
  shapes: Shape[];
  /** What the file itself says of its coordinates, if it names a coordinate system. */
  units?: MapUnits;
}

/** WGS 84, and the European and North American systems that are within two metres of it. */
const IN_DEGREES = /(CRS:?84|EPSG:+([\d.]*:)?(4326|4258|4269))$/i;
const WEB_MERCATOR = /EPSG:+([\d.]*:)?(3857|900913)$/i;

export const isSystemOfDegrees = (name: string): boolean => IN_DEGREES.test(name);

/** `system` is the name of the coordinate system that the file gives, such as EPSG:4326. */
export function inSystem(shapes: Shape[], system: string | undefined): Shapes {
  if (system === undefined) return { shapes };
  if (!WEB_MERCATOR.test(system)) return { shapes, units: isSystemOfDegrees(system) ? "degrees" : "m" };
  for (const shape of shapes) shape.points = shape.points.map((point) => fromWebMercator(...point));
  return { shapes, units: "degrees" };
}
