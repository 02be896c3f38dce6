// When two nodes that move in straight lines can see each other. Whether a building stands between them can change only
// when their line passes over one of its corners, or when one of them passes through one of its walls. Those moments
// are the roots of equations of the second and the first degree. Between two of them, one look decides.
import type { Obstacles } from "./obstacles.js";
import type { Ray, Walls } from "./walls.js";

/** A stretch of the time of a move, as shares of that from 0 to 1. */
export type Stretch = [from: number, until: number];

/** The ray from one node to the other at the start of their move, and how much each of its numbers changes by the end. */
interface Sweep {
  start: Ray;
  change: Ray;
}

/** How far beyond a ray's or a wall's ends a moment still counts, as a share. One too many costs only a look. */
const SLACK = 1e-6;

function rayAt({ start, change }: Sweep, share: number): Ray {
  return {
    x: start.x + share * change.x,
    y: start.y + share * change.y,
    dx: start.dx + share * change.dx,
    dy: start.dy + share * change.dy,
  };
}

/** Adds the moments at which the ray passes over a corner. */
function addCornerMoments(sweep: Sweep, cornerX: number, cornerY: number, moments: number[]): void {
  const { start, change } = sweep;
  const x = cornerX - start.x;
  const y = cornerY - start.y;
  // The cross product of the ray and the way to the corner is a t^2 + b t + c.
  const a = change.dy * change.x - change.dx * change.y;
  const b = change.dx * y - change.dy * x + start.dy * change.x - start.dx * change.y;
  const c = start.dx * y - start.dy * x;
  const discriminant = b * b - 4 * a * c;
  if (discriminant < 0) return;
  // In this form neither root loses digits, and a = 0 needs no case of its own.
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(discriminant)) / 2;
  for (let root = 0; root < 2; root++) {
    const moment = root === 0 ? c / q : q / a;
    if (!(moment > 0 && moment < 1)) continue;
    const ray = rayAt(sweep, moment);
    const along = ((cornerX - ray.x) * ray.dx + (cornerY - ray.y) * ray.dy) / (ray.dx * ray.dx + ray.dy * ray.dy);
    if (!(along < -SLACK || along > 1 + SLACK)) moments.push(moment);
  }
}

/** Adds the moment at which a node that makes this move passes through the wall at this place in `ends`. */
function addWallMoment(move: Ray, ends: Float64Array, at: number, moments: number[]): void {
  const x = ends[at] - move.x;
  const y = ends[at + 1] - move.y;
  const wallX = ends[at + 2] - ends[at];
  const wallY = ends[at + 3] - ends[at + 1];
  const across = move.dx * wallY - move.dy * wallX;
  const moment = (x * wallY - y * wallX) / across;
  if (!(moment > 0 && moment < 1)) return;
  const along = (x * move.dy - y * move.dx) / across;
  if (along >= -SLACK && along <= 1 + SLACK) moments.push(moment);
}

/** What is left of the clear stretches once this building is taken into account. */
function clearOf(
  walls: Walls,
  building: number,
  sweep: Sweep,
  moves: readonly Ray[],
  clear: readonly Stretch[],
): Stretch[] {
  const { ends, first } = walls;
  const moments: number[] = [];
  for (let at = first[building]; at < first[building + 1]; at += 4) {
    addCornerMoments(sweep, ends[at], ends[at + 1], moments);
    for (const move of moves) addWallMoment(move, ends, at, moments);
  }
  moments.sort((one, other) => one - other).push(1);
  const left: Stretch[] = [];
  for (const [start, end] of clear) {
    let from = start;
    for (const moment of moments) {
      const until = Math.min(moment, end);
      if (until <= from) continue;
      walls.cross(building, rayAt(sweep, (from + until) / 2));
      const last = left.at(-1);
      if (walls.crossed === 0 && last?.[1] === from) last[1] = until;
      else if (walls.crossed === 0) left.push([from, until]);
      from = until;
    }
  }
  return left;
}

/** `one` and `other` are the moves that two nodes make in the same time. Returns when no wall is between them, in order. */
export function inSight(obstacles: Obstacles, one: Ray, other: Ray): Stretch[] {
  const { walls } = obstacles;
  const { boxes } = walls;
  const sweep: Sweep = {
    start: { x: one.x, y: one.y, dx: other.x - one.x, dy: other.y - one.y },
    change: { x: one.dx, y: one.dy, dx: other.dx - one.dx, dy: other.dy - one.dy },
  };
  const moves = [one, other];
  const xs = [one.x, one.x + one.dx, other.x, other.x + other.dx];
  const ys = [one.y, one.y + one.dy, other.y, other.y + other.dy];
  // The ray stays within the strip that holds those four points, along its direction in the middle of the move.
  const { dx, dy } = rayAt(sweep, 0.5);
  const offsets = xs.map((x, index) => dx * ys[index] - dy * x);
  const least = 2 * Math.min(...offsets);
  const most = 2 * Math.max(...offsets);
  let clear: Stretch[] = [[0, 1]];
  for (const building of obstacles.near(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys))) {
    const at = 4 * building;
    const middle = dx * (boxes[at + 1] + boxes[at + 3]) - dy * (boxes[at] + boxes[at + 2]);
    const reach = Math.abs(dx) * (boxes[at + 3] - boxes[at + 1]) + Math.abs(dy) * (boxes[at + 2] - boxes[at]);
    if (middle + reach < least || middle - reach > most) continue;
    clear = clearOf(walls, building, sweep, moves, clear);
    if (clear.length === 0) break;
  }
  return clear;
}
