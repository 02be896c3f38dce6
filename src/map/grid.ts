// The roads and the buildings of `map.grid`.
import type { Building } from "./buildings/building.js";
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

/** One on each block. It leaves half a street's width to the middle of the street on every side. */
export function gridBuildings({ columns, rows, block, street }: Grid): Building[] {
  return Array.from({ length: columns * rows }, (_, index): Building => {
    const column = index % columns;
    const row = Math.floor(index / columns);
    const west = column * block + street / 2;
    const east = (column + 1) * block - street / 2;
    const south = row * block + street / 2;
    const north = (row + 1) * block - street / 2;
    const ring: Point[] = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
    ];
    return { name: `the block in column ${column + 1} and row ${row + 1}`, rings: [ring] };
  });
}
