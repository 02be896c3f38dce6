// A place as a scenario writes it, and where that is in the metres of a run.
import * as z from "zod";
import { decimal } from "../../base/numbers.js";
import { atMost, number, quantity } from "../../base/quantity.js";
import { distanceFrom, type Extent, type Point } from "./plane.js";
import { isOnGlobe, type Projection } from "./projection.js";

export const MAP_UNITS = ["m", "degrees"] as const;
export type MapUnits = (typeof MAP_UNITS)[number];

/** A pair is in the metres or the degrees of the trace or the map. */
export type Place = [x: number, y: number] | { latitude: number; longitude: number };

const angle = (most: number): ReturnType<typeof number> =>
  number(atMost(most), [(value) => value >= -most, `must be at least ${-most}`]);

export const pair = z.array(quantity("length")).min(2, "must be [x, y]").max(2);
export const onGlobe = z.strictObject({ latitude: angle(90), longitude: angle(360) });
export const place = z.union([pair, onGlobe], { error: "must be [x, y] or {latitude, longitude}" });

/** How the coordinates of a trace or a map relate to the Earth. With neither function, they do not. */
export interface Frame {
  /** From degrees to metres, where the files are in degrees. A pair then means [longitude, latitude]. */
  project?: Projection;
  /** The same where the files are in metres, but their place on the Earth is known. */
  fromDegrees?: Projection;
}

/** Returns the place in metres, or a sentence that says what is wrong. `owner` is "the trace" or "the map". */
export function inMetres(written: Place, { project, fromDegrees }: Frame, owner: string): Point | string {
  if (project) {
    const [longitude, latitude] = Array.isArray(written) ? written : [written.longitude, written.latitude];
    if (isOnGlobe(longitude, latitude)) return project(longitude, latitude);
    return `${owner} is in degrees. Write [longitude, latitude], or {latitude, longitude}`;
  }
  if (Array.isArray(written)) return written;
  const point = fromDegrees?.(written.longitude, written.latitude);
  if (!point) return `${owner} is not in degrees. Write [x, y]`;
  return point.every(Number.isFinite) ? point : "this place is beyond the reach of the network's projection";
}

/**
 * For a place that is not where it should be: a sentence to add if its coordinates seem to be mixed up. `extent` and
 * `degrees` are those of the map.
 */
export function unitsAdvice(written: Place, frame: Frame, extent: Extent, degrees: Extent | null): string {
  const toMetres = frame.project ?? frame.fromDegrees;
  const [x, y] = Array.isArray(written) ? written : [written.longitude, written.latitude];
  const fits = (longitude: number, latitude: number): boolean =>
    toMetres !== undefined &&
    isOnGlobe(longitude, latitude) &&
    distanceFrom(extent, toMetres(longitude, latitude)) === 0;
  if (frame.project || !Array.isArray(written)) {
    if (fits(x, y)) return "";
    if (fits(y, x)) return ". The longitude must come first, and these two seem to be swapped";
  } else if (fits(x, y) || fits(y, x)) return ". It is read as metres. For degrees, write {latitude, longitude}";
  else if (distanceFrom(extent, [x, y]) === 0) return "";
  const { x: across, y: up } = frame.project && degrees ? degrees : extent;
  const corners = [0, 1].map((end) => `(${decimal(across[end], 4)}, ${decimal(up[end], 4)})`);
  return `. The map is in ${frame.project ? "degrees" : "metres"}, and runs from ${corners.join(" to ")}`;
}
