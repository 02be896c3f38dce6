import type { Point } from "../geometry/plane.js";

/** A point is inside if it lies within an odd number of the rings, so a further ring may be a courtyard. */
export interface Building {
  /** How a message names it, such as "way 42". */
  name: string;
  /** Each has at least three corners. The last is joined to the first. */
  rings: Point[][];
}

export function* cornersOf(buildings: readonly Building[]): Generator<Point> {
  for (const { rings } of buildings) for (const ring of rings) yield* ring;
}
