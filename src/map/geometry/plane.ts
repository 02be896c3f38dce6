// Points and rectangles on the ground, in metres east and north.

export type Point = [x: number, y: number];

export interface Extent {
  x: [least: number, most: number];
  y: [least: number, most: number];
}

/** `Math.hypot` is not used, because its last digit may differ from one version of Node to the next. */
export function distance(one: Point, other: Point): number {
  const east = other[0] - one[0];
  const north = other[1] - one[1];
  return Math.sqrt(east * east + north * north);
}

/** The point that lies the given share of the way from one point to another. */
export function between(from: Point, to: Point, share: number): Point {
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

/** The share of the way along a straight line at which it comes nearest to a point. */
export function nearestShare(from: Point, to: Point, point: Point): number {
  const east = to[0] - from[0];
  const north = to[1] - from[1];
  const along = ((point[0] - from[0]) * east + (point[1] - from[1]) * north) / (east * east + north * north);
  return Math.min(1, Math.max(0, along || 0));
}

export function extentOf(points: Iterable<Point>): Extent {
  const extent: Extent = { x: [Infinity, -Infinity], y: [Infinity, -Infinity] };
  for (const [x, y] of points) {
    extent.x[0] = Math.min(extent.x[0], x);
    extent.x[1] = Math.max(extent.x[1], x);
    extent.y[0] = Math.min(extent.y[0], y);
    extent.y[1] = Math.max(extent.y[1], y);
  }
  return extent;
}

/** The width and the height. */
export function sidesOf({ x, y }: Extent): [number, number] {
  return [x[1] - x[0], y[1] - y[0]];
}

/** It is 0 for a point that is inside. */
export function distanceFrom({ x, y }: Extent, point: Point): number {
  return distance(point, [Math.min(x[1], Math.max(x[0], point[0])), Math.min(y[1], Math.max(y[0], point[1]))]);
}

export function overlap(one: Extent, other: Extent): boolean {
  return one.x[0] <= other.x[1] && other.x[0] <= one.x[1] && one.y[0] <= other.y[1] && other.y[0] <= one.y[1];
}
