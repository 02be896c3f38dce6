// Puts places, such as stops, onto the nearest road.
import Flatbush from "flatbush";
import { between, distance, nearestShare, type Point } from "../geometry/plane.js";
import type { Roads, Segment } from "../geometry/roads.js";

/** In metres. A place that comes this near to a point of the roads is that point. */
const SAME_PLACE = 0.01;

export interface Snapped {
  /** The roads, with a new point wherever a place lies in the middle of a segment. */
  roads: Roads;
  /** For each place: the number of its point, and how far it had to be moved. */
  numbers: number[];
  distances: number[];
}

interface Foot {
  segment: number;
  share: number;
  point: Point;
  distance: number;
}

function indexOf({ points, segments }: Roads): Flatbush {
  const index = new Flatbush(segments.length);
  for (const { from, to } of segments) {
    const [x0, y0] = points[from];
    const [x1, y1] = points[to];
    index.add(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
  }
  index.finish();
  return index;
}

function nearestFoot({ points, segments }: Roads, index: Flatbush, place: Point): Foot {
  const footOn = (segment: number): Foot => {
    const from = points[segments[segment].from];
    const to = points[segments[segment].to];
    const share = nearestShare(from, to, place);
    const point = between(from, to, share);
    return { segment, share, point, distance: distance(point, place) };
  };
  // The nearest box need not hold the nearest segment, but it shows how far to look.
  const first = footOn(index.neighbors(...place, 1)[0]);
  const feet = index.neighbors(...place, Infinity, first.distance).map(footOn);
  return feet.reduce(
    (best, foot) => ((foot.distance - best.distance || foot.segment - best.segment) < 0 ? foot : best),
    first,
  );
}

/** `roads` must have a segment. */
export function snap(roads: Roads, places: readonly Point[]): Snapped {
  if (places.length === 0) return { roads, numbers: [], distances: [] };
  const index = indexOf(roads);
  const feet = places.map((place) => nearestFoot(roads, index, place));
  const points = [...roads.points];
  const segments: Segment[] = [...roads.segments];
  const numbers = places.map(() => 0);
  // Going along each segment in order, the part before a place is cut off and the rest keeps the segment's number.
  for (const [place, foot] of [...feet.entries()].sort(([, one], [, other]) => one.share - other.share)) {
    const rest = segments[foot.segment];
    const end = [rest.from, rest.to].find((number) => distance(points[number], foot.point) <= SAME_PLACE);
    numbers[place] = end ?? points.push(foot.point) - 1;
    if (end !== undefined) continue;
    segments.push({ ...rest, to: numbers[place] });
    segments[foot.segment] = { ...rest, from: numbers[place] };
  }
  return { roads: { points, segments }, numbers, distances: feet.map((foot) => foot.distance) };
}
