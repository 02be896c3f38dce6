// Where the bulk of a trace lies, whatever a few bad rows say, and the plane on which its nodes move.
import type { Place } from "../../map/geometry/place.js";
import type { Extent } from "../../map/geometry/plane.js";
import { eastOf, isOnGlobe, type Projection, tangentPlane } from "../../map/geometry/projection.js";
import type { PositionUnit } from "../../scenario/scenario.js";
import type { Reading } from "./reading.js";

export const METRES_A_DEGREE = 111_000;
export const LOOK_LIKE_DEGREES =
  "x and y look like degrees: as metres, nothing moves. Set traffic.trace.units to degrees or m";

export const METRES_IN = { m: 1, km: 1000, ft: 0.3048, mi: 1609.344 };
const MOST_KEPT = 4096;
/** An outlier is this many times as far from the middle as most positions are, and at least `FAR` degrees. */
const OUTLIER_FACTOR = 20;
const FAR = 2;
const RADIANS = Math.PI / 180;

/** A receiver with no fix reports 0, 0. */
export const isFix = (longitude: number, latitude: number): boolean =>
  isOnGlobe(longitude, latitude) && (longitude !== 0 || latitude !== 0);

export const median = (values: readonly number[]): number => Float64Array.from(values).sort()[(values.length - 1) >> 1];

/** The mean of directions, in degrees. */
export class MeanLongitude {
  #cosine = 0;
  #sine = 0;

  add(longitude: number): void {
    this.#cosine += Math.cos(longitude * RADIANS);
    this.#sine += Math.sin(longitude * RADIANS);
  }

  get value(): number {
    return Math.atan2(this.#sine, this.#cosine) / RADIANS;
  }
}

export interface Bulk {
  /** The share of the positions, other than 0, 0, that could be degrees. */
  onGlobe: number;
  /** The median of those, and half of them lie within `spread` degrees of it. */
  middle: [longitude: number, latitude: number];
  spread: number;
  isOutlier(longitude: number, latitude: number): boolean;
}

/** Keeps an even sample of a trace's positions. */
export class Ground {
  #kept: [x: number, y: number][] = [];
  #seen = 0;
  #stride = 1;

  note(x: number, y: number): void {
    if ((x === 0 && y === 0) || this.#seen++ % this.#stride > 0) return;
    if (this.#kept.push([x, y]) < MOST_KEPT) return;
    this.#kept = this.#kept.filter((_, index) => index % 3 === 0);
    this.#stride *= 3;
  }

  bulk(): Bulk {
    const fixes = this.#kept.filter(([x, y]) => isOnGlobe(x, y));
    const mean = new MeanLongitude();
    for (const [x] of fixes) mean.add(x);
    const east = mean.value + median(fixes.map(([x]) => eastOf(mean.value, x))) || 0;
    const north = median(fixes.map(([, y]) => y)) ?? 0;
    const narrowing = Math.cos(north * RADIANS);
    const distanceOf = (x: number, y: number): number =>
      Math.max(narrowing * Math.abs(eastOf(east, x)), Math.abs(y - north));
    const spread = median(fixes.map(([x, y]) => distanceOf(x, y))) ?? 0;
    return {
      onGlobe: fixes.length / this.#kept.length || 0,
      middle: [east, north],
      spread,
      isOutlier: (x, y) => distanceOf(x, y) > Math.max(FAR, OUTLIER_FACTOR * spread),
    };
  }
}

export interface Plane {
  /** From the file's units to metres. */
  place: Projection;
  /** The same, if those are degrees. */
  project?: Projection;
  /** Whether a position is on the plane's side of the Earth. The other side would be folded onto it. */
  faces(x: number, y: number): boolean;
}

const pairOf = (place: Place): [number, number] => (Array.isArray(place) ? place : [place.longitude, place.latitude]);

function boxOf([one, other]: [number, number][]): Extent {
  const span = (axis: number): [number, number] => [Math.min(one[axis], other[axis]), Math.max(one[axis], other[axis])];
  return { x: span(0), y: span(1) };
}

/** It also lays the reading's area on the plane. With an area, that is the centre. */
export function planeOf(reading: Reading, units: PositionUnit, centre: [longitude: number, latitude: number]): Plane {
  const { area } = reading.options;
  const refuse = (cause: string): Error => reading.refuse(undefined, `traffic.trace.area: ${cause}`);
  const box = area && boxOf(area.map(pairOf));
  if (units !== "degrees") {
    if (area?.some((corner) => !Array.isArray(corner)))
      throw refuse("the trace is not in degrees. Write each corner as [x, y]");
    const scale = METRES_IN[units];
    reading.cut.area = box;
    return { place: (x, y) => [scale * x, scale * y], faces: () => true };
  }
  if (area?.some((corner) => !isOnGlobe(...pairOf(corner)))) {
    throw refuse("the trace is in degrees. Write each corner as [longitude, latitude], or {latitude, longitude}");
  }
  const [east, north] = box ? [(box.x[0] + box.x[1]) / 2, (box.y[0] + box.y[1]) / 2] : centre;
  const project = tangentPlane(Math.round(100 * east) / 100, Math.round(100 * north) / 100);
  if (box) reading.cut.area = boxOf([0, 1].map((end) => [project(box.x[end], north)[0], project(east, box.y[end])[1]]));
  const sine = Math.sin(north * RADIANS);
  const cosine = Math.cos(north * RADIANS);
  const faces = (x: number, y: number): boolean =>
    Math.abs(x - east) + Math.abs(y - north) < 90 ||
    sine * Math.sin(y * RADIANS) + cosine * Math.cos(y * RADIANS) * Math.cos((x - east) * RADIANS) > 0;
  return { place: project, project, faces };
}
