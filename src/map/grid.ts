// The roads of `map.grid`.
import type { Point } from "./geometry/plane.js";
import { type Roads, type Segment, TWO_WAY } from "./geometry/roads.js";
import type { Grid } from "./map-keys.js";

export const segmentsOfGrid = ({ columns, rows }: Grid): number => columns * (rows + 1) + rows * (columns + 1);

export function gridRoads({ columns, rows, block }: Grid): Roads {
  const points: Point[] = [];
  const segments: Segment[] = [];
  const join = (from: number, to: number): number => segments.push({ from, to, layer: 1, ...TWO_WAY });
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const number = points.push([column * block, row * block]) - 1;
      if (column > 0) join(number - 1, number);
      if (row > 0) join(number - columns - 1, number);
    }
  }
  return { points, segments };
}
