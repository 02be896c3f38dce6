// Roads as straight segments between numbered points.
import { sumOf } from "../../base/arithmetic.js";
import { distance, type Point } from "./plane.js";

/** The speed limit in m/s along a line, and against it. A limit of 0 means that cars may not go that way. */
export interface Limits {
  forward: number;
  backward: number;
}

export interface Segment extends Limits {
  from: number;
  to: number;
  /** The place of its file in `map.roads`, from 1. */
  layer: number;
}

export interface Roads {
  points: Point[];
  segments: Segment[];
}

/** In m/s. It is 50 km/h, and applies wherever neither the scenario nor the map gives a speed. */
export const USUAL_SPEED = 50_000 / 3600;

export const TWO_WAY: Limits = { forward: USUAL_SPEED, backward: USUAL_SPEED };

export const lengthOf = ({ points }: Roads, { from, to }: Segment): number => distance(points[from], points[to]);

/** For each point, the numbers of the segments that end there. */
export function segmentsAt({ points, segments }: Roads): number[][] {
  const lists = points.map((): number[] => []);
  for (const [number, { from, to }] of segments.entries()) {
    lists[from].push(number);
    lists[to].push(number);
  }
  return lists;
}

export const totalLength = (roads: Roads): number => sumOf(roads.segments, (segment) => lengthOf(roads, segment));
