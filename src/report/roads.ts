// A map's roads and buildings, cut down to what a page can draw at once.

import { sumOf } from "../base/arithmetic.js";
import { count } from "../base/numbers.js";
import type { Building } from "../map/buildings/building.js";
import { distance, type Point } from "../map/geometry/plane.js";

const MOST_POINTS = 200_000;

const pointsIn = (lines: readonly Point[][]): number => sumOf(lines, (line) => line.length);
const lengthOf = (line: readonly Point[]): number =>
  sumOf(line.slice(1), (point, index) => distance(line[index], point));

/** A map that is too large loses the bends in its roads first, and then its shortest roads. */
export function drawnRoads(lines: Point[][], notices: string[], most = MOST_POINTS): Point[][] {
  const bends = pointsIn(lines) - 2 * lines.length;
  const room = most - 2 * lines.length;
  if (bends <= room) return lines;
  if (room > 0) {
    const stride = Math.ceil(bends / room);
    notices.push(`The roads are thinned: only one bend in ${stride} is drawn.`);
    return lines.map((line) => line.filter((_, index) => index % stride === 0 || index === line.length - 1));
  }
  const longest = lines
    .map((line) => ({ line, length: lengthOf(line) }))
    .sort((one, other) => other.length - one.length)
    .slice(0, most / 2);
  notices.push(
    `The roads are thinned: the longest ${count(longest.length)} of ${count(lines.length)} are drawn, without their bends.`,
  );
  return longest.map(({ line }) => [line[0], line[line.length - 1]]);
}

/** A map that is too large loses its smallest buildings. */
export function drawnBuildings(buildings: readonly Building[], notices: string[], most = MOST_POINTS): Point[][][] {
  const bySize = buildings
    .map(({ rings }) => ({ rings, length: lengthOf(rings[0]) }))
    .sort((one, other) => other.length - one.length);
  let points = 0;
  const kept = bySize.flatMap(({ rings }) => {
    points += pointsIn(rings);
    return points <= most ? [rings] : [];
  });
  if (kept.length < buildings.length)
    notices.push(`The drawings have the largest ${count(kept.length)} of the ${count(buildings.length)} buildings.`);
  return kept;
}
