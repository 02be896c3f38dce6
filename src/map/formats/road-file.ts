// The roads of one file, in that file's own coordinates, as its reader finds them.
import { LIMITS } from "../../base/limits.js";
import { count } from "../../base/numbers.js";
import type { MapUnits } from "../geometry/place.js";
import type { Point } from "../geometry/plane.js";
import type { Projection } from "../geometry/projection.js";
import type { Limits, Roads, Segment } from "../geometry/roads.js";
import { MapFile, type MapFileContext } from "./map-file.js";

/** The scenario's key that names these files. */
export const ROADS_KEY = "map.roads";

export const TOO_LARGE = `the map has more than ${count(LIMITS.roadSegments)} road segments, which is the limit. Use a smaller extract`;

export interface RoadFileContext extends MapFileContext {
  /** The place of the file in `map.roads`, from 1. */
  layer: number;
}

export class RoadFile extends MapFile<RoadFileContext> implements Roads {
  readonly points: Point[] = [];
  readonly segments: Segment[] = [];
  units: MapUnits = "m";
  /** For a file in metres whose place on the Earth is known. */
  fromDegrees: Projection | undefined;
  /** Why the file has no roads, if it has none. */
  whyEmpty = "it has no line";
  readonly #numbers = new Map<string | number, number>();

  constructor(path: string, context: RoadFileContext) {
    super(path, ROADS_KEY, context);
  }

  /** The number of a point. Lines join wherever they have a point with the same `identity`. */
  numberOf(point: Point, identity: string | number = `${point}`): number {
    const known = this.#numbers.get(identity);
    if (known !== undefined) return known;
    this.#numbers.set(identity, this.points.length);
    return this.points.push(point) - 1;
  }

  /** `numbers` are those of the line's points, in order. */
  addLine(numbers: readonly number[], { forward, backward }: Limits): void {
    for (let index = 1; index < numbers.length; index++) {
      const from = numbers[index - 1];
      const to = numbers[index];
      if (from !== to) this.segments.push({ from, to, forward, backward, layer: this.context.layer });
    }
    if (this.segments.length > LIMITS.roadSegments) throw this.refuse(undefined, TOO_LARGE);
  }
}
