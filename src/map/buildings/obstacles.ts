// What stands between two places.
import type { Building } from "./building.js";
import { Cells } from "./cells.js";
import { type Ray, Walls } from "./walls.js";

/** The loss in dB for each wall that a signal crosses, and for each metre that it travels inside a building. */
export interface BuildingLoss {
  perWall: number;
  perMetre: number;
}

/** A run's buildings, with an index. They count as higher than every antenna. */
export class Obstacles {
  readonly buildings: readonly Building[];
  readonly walls: Walls;
  readonly #cells: Cells;
  /** For each building, the last search that has met it. A building may lie in several cells, and counts once. */
  readonly #metIn: Float64Array;
  #search = 0;

  /** There must be at least one. */
  constructor(buildings: readonly Building[]) {
    this.buildings = buildings;
    this.walls = new Walls(buildings);
    this.#cells = new Cells(this.walls.boxes);
    this.#metIn = new Float64Array(buildings.length);
  }

  /** The numbers of the buildings that may reach into a rectangle. */
  near(west: number, south: number, east: number, north: number): number[] {
    const { starts, buildings } = this.#cells;
    const search = ++this.#search;
    const found: number[] = [];
    this.#cells.eachIn(west, south, east, north, (cell) => {
      for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) {
        const building = buildings[entry];
        if (this.#metIn[building] !== search) found.push(building);
        this.#metIn[building] = search;
      }
    });
    return found;
  }

  buildingAt(x: number, y: number): Building | undefined {
    return this.buildings[this.near(x, y, x, y).find((building) => this.walls.contains(building, x, y)) ?? -1];
  }

  /**
   * The loss along a ray in dB, by the model of Sommer, Eckhoff, German and Dressler (2011). It is added up building by
   * building, so a wall that two share counts twice. Once it is above `most`, the rest of the ray is left out.
   * With a `margin`, the result is a lower bound for every ray whose ends are within that many metres of this one's.
   */
  lossAlong(ray: Ray, { perWall, perMetre }: BuildingLoss, most = Infinity, margin = 0): number {
    const { walls } = this;
    const { boxes } = walls;
    const { side, columns, rows, starts, buildings, west, south } = this.#cells;
    const { dx, dy } = ray;
    const metIn = this.#metIn;
    const search = ++this.#search;
    // The cells are visited row by row from the ray's start, in units of a cell's side.
    const x = (ray.x - west) / side;
    const y = (ray.y - south) / side;
    const endX = x + dx / side;
    const endY = y + dy / side;
    const slope = dy === 0 ? 0 : dx / dy;
    const stepX = dx < 0 ? -1 : 1;
    const stepY = dy < 0 ? -1 : 1;
    if (Math.max(y, endY) < 0 || Math.min(y, endY) >= rows || (dx === 0 && dy === 0)) return 0;
    const lastRow = Math.min(rows - 1, Math.max(0, Math.floor(endY)));
    let loss = 0;
    for (let row = Math.min(rows - 1, Math.max(0, Math.floor(y))); ; row += stepY) {
      const from = x + slope * (Math.min(row + 1, Math.max(row, y)) - y);
      const to = row === lastRow ? endX : x + slope * ((dy < 0 ? row : row + 1) - y);
      const lastColumn = Math.min(columns - 1, Math.max(0, Math.floor(to)));
      for (
        let column = Math.min(columns - 1, Math.max(0, Math.floor(from)));
        (lastColumn - column) * stepX >= 0;
        column += stepX
      ) {
        const cell = row * columns + column;
        for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) {
          const building = buildings[entry];
          if (metIn[building] === search) continue;
          metIn[building] = search;
          if (missesBox(ray, boxes, 4 * building)) continue;
          walls.cross(building, ray);
          if (walls.crossed > 0 && (margin === 0 || walls.staysCrossed(building, ray, margin)))
            loss += walls.crossed * perWall;
          if (margin === 0) loss += walls.metres * perMetre;
          if (loss > most) return loss;
        }
      }
      if (row === lastRow) return loss;
    }
  }
}

/** Whether the ray's whole line passes to one side of a box. */
function missesBox({ x, y, dx, dy }: Ray, boxes: Float64Array, at: number): boolean {
  const offset = dx * (boxes[at + 1] + boxes[at + 3] - 2 * y) - dy * (boxes[at] + boxes[at + 2] - 2 * x);
  return Math.abs(offset) > Math.abs(dx) * (boxes[at + 3] - boxes[at + 1]) + Math.abs(dy) * (boxes[at + 2] - boxes[at]);
}
