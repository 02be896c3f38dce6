// Draws what a node is doing at a moment that is chosen at random, long after it began to move (Navidi and Camp, 2004).
// Such a moment is more likely to fall in a long trip, a slow one or a long pause, each in proportion to its time.
// So there is no need to simulate a warm-up.
import type { Random } from "../base/random.js";
import { distance } from "../map/geometry/plane.js";
import { USUAL_SPEED } from "../map/geometry/roads.js";
import type { Path, Travelling } from "./parts/model.js";
import { boundsOf, drawFrom } from "./parts/span.js";

/** No path is taken to be longer than `margin` times the longest of this many. */
const SAMPLE = { paths: 500, margin: 1.25 };

/** A trip, and the pause that comes before it. */
export interface Trip {
  pause: number;
  path: Path;
  /** Undefined means the speed limit. */
  speed: number | undefined;
}

/** How a node starts. */
export interface Start {
  /** When the pause before its first trip begins. It is not after time 0. */
  time: number;
  first: Trip;
  later: Iterator<Path, never>;
}

/** The time that the move from point `index` of a path to the next one takes. */
export function secondsOf({ points, limits }: Path, index: number, speed: number | undefined): number {
  return distance(points[index], points[index + 1]) / (speed ?? limits?.[index] ?? USUAL_SPEED);
}

function durationOf(path: Path, speed: number | undefined): number {
  let seconds = 0;
  for (let index = 0; index + 1 < path.points.length; index++) seconds += secondsOf(path, index, speed);
  return seconds;
}

export const drawSpeed = ({ speed }: Travelling, random: Random): number | undefined =>
  speed === undefined ? undefined : drawFrom(speed, random);

/** The speed of a trip that is under way. Its density is proportional to 1 / speed. */
function drawCurrentSpeed(min: number, max: number, random: Random): number {
  return min * Math.exp(random.double() * Math.log(max / min));
}

/** What is left of a pause that is under way. The density of its whole length is proportional to that length. */
function drawRestOfPause(min: number, max: number, random: Random): number {
  return random.double() * Math.sqrt(min * min + random.double() * (max * max - min * min));
}

/** `shared` is the group's stream. The result gives the start of one node. */
export function steadyStarts(motion: Travelling, shared: Random): (random: Random, index: number) => Start {
  const speeds = motion.speed === undefined ? undefined : boundsOf(motion.speed);
  const pauses = boundsOf(motion.pause);
  // Paths are compared by their time at 1 m/s, or at the speed limits where the group has no speed of its own.
  const sizeOf = (path: Path): number => durationOf(path, speeds && 1);
  const sample =
    motion.allPaths ?? Array.from({ length: SAMPLE.paths }, (_, index) => motion.paths(shared, index).next().value);
  const largest =
    sample.reduce((most, path) => Math.max(most, sizeOf(path)), 0) * (motion.allPaths ? 1 : SAMPLE.margin);
  const [slowest, fastest] = speeds ?? [1, 1];
  const meanInverseSpeed = fastest > slowest ? Math.log(fastest / slowest) / (fastest - slowest) : 1 / slowest;
  const longestTrip = largest * meanInverseSpeed;
  const meanPause = (pauses[0] + pauses[1]) / 2;
  // This is rejection sampling. Every trip is first taken to be of the largest size, and is then kept with a chance
  // that is proportional to its real size.
  return (random, index) => {
    for (;;) {
      const later = motion.paths(random, index);
      const path = later.next().value;
      if (random.double() * (meanPause + longestTrip) <= meanPause) {
        const pause = drawRestOfPause(...pauses, random);
        return { time: 0, first: { pause, path, speed: drawSpeed(motion, random) }, later };
      }
      if (random.double() * largest >= sizeOf(path)) continue;
      const speed = speeds && drawCurrentSpeed(...speeds, random);
      return { time: -random.double() * durationOf(path, speed), first: { pause: 0, path, speed }, later };
    }
  };
}
