// Spreads places evenly, for infostations that are given by their count. No seed is involved, so that every
// replication has them at the same places.
import Flatbush from "flatbush";
import { meanOf } from "../../base/arithmetic.js";
import { between, distance, type Extent, extentOf, type Point, sidesOf } from "../geometry/plane.js";
import { lengthOf, type Roads, segmentsAt, totalLength } from "../geometry/roads.js";

const SAMPLES = { least: 5000, aPlace: 40 };
/** A place moves to a junction that is within this share of the width of its area. */
const TO_JUNCTION = 0.25;

/** Cuts the field into `count` rectangles of equal area, and gives the middle of each. */
export function spreadOverField(field: Extent, count: number): Point[] {
  if (count <= 1) return count === 0 ? [] : [between([field.x[0], field.y[0]], [field.x[1], field.y[1]], 0.5)];
  const [width, height] = sidesOf(field);
  const axis = width >= height ? "x" : "y";
  const [low, high] = field[axis];
  const first = Math.floor(count / 2);
  const cut = low + ((high - low) * first) / count;
  return [
    ...spreadOverField({ ...field, [axis]: [low, cut] }, first),
    ...spreadOverField({ ...field, [axis]: [cut, high] }, count - first),
  ];
}

/** Points at equal distances along all the roads. */
function samplesOf(roads: Roads, count: number): Point[] {
  const spacing = totalLength(roads) / count;
  const samples: Point[] = [];
  let along = spacing / 2;
  for (const segment of roads.segments) {
    const length = lengthOf(roads, segment);
    for (; along < length; along += spacing)
      samples.push(between(roads.points[segment.from], roads.points[segment.to], along / length));
    along -= length;
  }
  return samples;
}

/** Cuts the samples into `count` areas with equally many, each time across the longer side. */
function areasOf(samples: Point[], count: number): Point[][] {
  if (count === 1) return [samples];
  const [width, height] = sidesOf(extentOf(samples));
  const axis = width >= height ? 0 : 1;
  const sorted = samples.toSorted((one, other) => one[axis] - other[axis]);
  const first = Math.floor(count / 2);
  const cut = Math.round((samples.length * first) / count);
  return [...areasOf(sorted.slice(0, cut), first), ...areasOf(sorted.slice(cut), count - first)];
}

/** The result gives the nearest junction within a reach, and never the same one twice. */
function junctionTaker(roads: Roads): (near: Point, reach: number) => Point | undefined {
  const junctions = segmentsAt(roads).flatMap((segments, point) => (segments.length > 2 ? [roads.points[point]] : []));
  if (junctions.length === 0) return () => undefined;
  const index = new Flatbush(junctions.length);
  for (const [x, y] of junctions) index.add(x, y);
  index.finish();
  const taken = new Set<number>();
  return (near, reach) => {
    const [found] = index.neighbors(...near, 1, reach, (junction) => !taken.has(junction));
    taken.add(found);
    return junctions[found];
  };
}

/** Cuts the map into `count` areas with equally much road, and gives a place on a road near the middle of each. */
export function spreadOverRoads(roads: Roads, count: number): Point[] {
  if (count === 0) return [];
  const takeJunction = junctionTaker(roads);
  return areasOf(samplesOf(roads, Math.max(SAMPLES.least, SAMPLES.aPlace * count)), count).map((area) => {
    const middle: Point = [meanOf(area, ([x]) => x), meanOf(area, ([, y]) => y)];
    const onRoad = area.reduce((best, point) => (distance(point, middle) < distance(best, middle) ? point : best));
    return takeJunction(onRoad, TO_JUNCTION * Math.max(...sidesOf(extentOf(area)))) ?? onRoad;
  });
}
