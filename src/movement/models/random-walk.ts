// Each trip goes a random distance in a random direction. A trip that would leave the field is drawn again.
import { NOT_NEGATIVE, quantity } from "../../base/quantity.js";
import type { Random } from "../../base/random.js";
import { distance, distanceFrom, type Point, sidesOf } from "../../map/geometry/plane.js";
import { TRIP_KEYS, type TripKeys } from "../parts/keys.js";
import type { Model } from "../parts/model.js";
import { drawPoint } from "../parts/paths.js";
import { boundsOf, drawFrom, type Span, span } from "../parts/span.js";

/** The direction is that of a point drawn from a disc, because sines may differ from one Node to the next. */
function stepFrom([x, y]: Point, length: number, random: Random): Point {
  for (;;) {
    const [east, north] = drawPoint({ x: [-1, 1], y: [-1, 1] }, random);
    const radius = distance([0, 0], [east, north]);
    if (radius <= 1 && radius > 0) return [x + (length * east) / radius, y + (length * north) / radius];
  }
}

export const randomWalk: Model<TripKeys & { distance: Span }> = {
  keys: {
    ...TRIP_KEYS,
    distance: span(quantity("length", NOT_NEGATIVE)).describe(
      "random-walk: the length of each trip, or [min, max]. Default: [0, 50 m].",
    ),
  },
  defaults: { pause: 0, distance: [0, 50] },
  prepare({ speed, pause, distance: lengths }, setting) {
    const field = setting.field();
    const sides = sidesOf(field);
    const [min, max] = boundsOf(lengths);
    const half = Math.max(...sides) / 2;
    if (max === 0) throw setting.refuse(["distance"], "must be above 0. Nodes that stand still have model: fixed");
    if (min >= half)
      throw setting.refuse(["distance"], `must allow a trip of under ${half} m, which is half of the field's length`);
    // A trip that is longer than the diagonal would always be drawn again.
    const possible = [min, Math.min(max, distance([0, 0], sides))];
    return {
      speed,
      pause,
      *paths(random) {
        let here: Point | undefined;
        for (;;) {
          // Until a first trip fits, its start is drawn again too. In the long run, fewer trips start near the edge.
          const from: Point = here ?? drawPoint(field, random);
          const to = stepFrom(from, drawFrom(possible, random), random);
          if (distanceFrom(field, to) > 0) continue;
          yield { points: [from, to] };
          here = to;
        }
      },
    };
  },
};
