import type { Point } from "../geometry/plane.js";
import { type Roads, segmentsAt } from "../geometry/roads.js";

/** The roads as lines for drawing. Each runs from one junction or dead end to the next, or round a ring. */
export function linesOf(roads: Roads): Point[][] {
  const { points, segments } = roads;
  const atPoint = segmentsAt(roads);
  const isDrawn = new Uint8Array(segments.length);
  const lines: Point[][] = [];
  const follow = (start: number, first: number): void => {
    if (isDrawn[first]) return;
    const line = [points[start]];
    let point = start;
    for (let next: number | undefined = first; next !== undefined; ) {
      const { from, to } = segments[next];
      isDrawn[next] = 1;
      point = point === from ? to : from;
      line.push(points[point]);
      next = atPoint[point].length === 2 ? atPoint[point].find((segment) => !isDrawn[segment]) : undefined;
    }
    lines.push(line);
  };
  for (const [point, own] of atPoint.entries()) if (own.length !== 2) for (const segment of own) follow(point, segment);
  for (const [segment, { from }] of segments.entries()) follow(from, segment);
  return lines;
}
