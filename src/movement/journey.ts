// Turns a model's paths into the straight moves of each node.
import type { Random } from "../base/random.js";
import { between, type Point } from "../map/geometry/plane.js";
import type { Standing, Travelling } from "./parts/model.js";
import { drawFrom } from "./parts/span.js";
import { drawSpeed, type Start, secondsOf, steadyStarts } from "./steady-state.js";

/** A node goes straight from one point to the other, at one speed. In a pause, the two are the same. */
export interface Move {
  start: number;
  end: number;
  from: Point;
  to: Point;
}

/** The moves of one node, each of which starts when the last has ended. They go on for ever. */
export type Journey = (random: Random, index: number) => Iterable<Move>;

function* movesFrom({ time, first, later }: Start, motion: Travelling, random: Random): Generator<Move> {
  let start = time;
  for (let trip = first; ; ) {
    const { pause, path, speed } = trip;
    const { points } = path;
    yield { start, end: start + pause, from: points[0], to: points[0] };
    start += pause;
    for (let index = 0; index + 1 < points.length; index++) {
      const end = start + secondsOf(path, index, speed);
      yield { start, end, from: points[index], to: points[index + 1] };
      start = end;
    }
    trip = { pause: drawFrom(motion.pause, random), path: later.next().value, speed: drawSpeed(motion, random) };
  }
}

/** With a `warmup`, each node sets out on its first trip that long before time 0. `shared` is the group's stream. */
export function journeyOf(motion: Travelling | Standing, warmup: number | undefined, shared: Random): Journey {
  if ("placeOf" in motion) {
    return (random, index) => {
      const place = motion.placeOf(random, index);
      return [{ start: 0, end: Infinity, from: place, to: place }];
    };
  }
  if (warmup === undefined) {
    const startOf = steadyStarts(motion, shared);
    return (random, index) => movesFrom(startOf(random, index), motion, random);
  }
  return (random, index) => {
    const later = motion.paths(random, index);
    const first = { pause: 0, path: later.next().value, speed: drawSpeed(motion, random) };
    return movesFrom({ time: -warmup, first, later }, motion, random);
  };
}

/** Where the node is at a time within the move. */
export function placeIn({ start, end, from, to }: Move, time: number): Point {
  return time >= end ? to : between(from, to, (time - start) / (end - start));
}
