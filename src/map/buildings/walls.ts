// The walls of all buildings in flat arrays, and how a straight line passes through one building.
import { sumOf } from "../../base/arithmetic.js";
import type { Building } from "./building.js";

/** In metres. A line that is inside for less than this only touches the building. */
const GRAZE = 1e-6;

/** A straight line from (x, y) to (x + dx, y + dy). */
export interface Ray {
  x: number;
  y: number;
  dx: number;
  dy: number;
}

/** Sorts the start of a list, which is mostly two or four numbers long. */
function sortFirst(values: number[], count: number): void {
  for (let index = 1; index < count; index++) {
    const value = values[index];
    let place = index;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

export class Walls {
  /** Four numbers for each wall: x and y of its start, and of its end. */
  readonly ends: Float64Array;
  /** For each building, the place in `ends` of its first wall. There is one more entry, for the end of the last. */
  readonly first: Int32Array;
  /** Four numbers for each building: its least x and y, and its greatest. */
  readonly boxes: Float64Array;
  /** What the last call of `cross` found: the walls that were crossed, and the metres that lay inside. */
  crossed = 0;
  metres = 0;
  readonly #left: number[] = [];
  readonly #right: number[] = [];
  #touchesCorner = false;

  constructor(buildings: readonly Building[]) {
    this.ends = new Float64Array(4 * sumOf(buildings, ({ rings }) => sumOf(rings, ({ length }) => length)));
    this.first = new Int32Array(buildings.length + 1);
    this.boxes = new Float64Array(4 * buildings.length);
    let at = 0;
    for (const [building, { rings }] of buildings.entries()) {
      const box = [Infinity, Infinity, -Infinity, -Infinity];
      for (const ring of rings) {
        for (const [index, corner] of ring.entries()) {
          this.ends.set(corner, at);
          this.ends.set(ring[(index + 1) % ring.length], at + 2);
          at += 4;
          for (const axis of [0, 1]) {
            box[axis] = Math.min(box[axis], corner[axis]);
            box[2 + axis] = Math.max(box[2 + axis], corner[axis]);
          }
        }
      }
      this.first[building + 1] = at;
      this.boxes.set(box, 4 * building);
    }
  }

  /**
   * Sets `crossed` and `metres`. Only the inside of the building counts, so a ray that touches a corner or runs along a
   * wall crosses nothing. That inside is what the ray's line has in common when it is moved a little to either side.
   */
  cross(building: number, ray: Ray): void {
    const left = this.#left;
    this.crossed = 0;
    this.metres = 0;
    this.#touchesCorner = false;
    const leftCount = this.#cut(building, ray, 1, left);
    if (leftCount === 0) return;
    const right = this.#touchesCorner ? this.#right : left;
    const rightCount = right === left ? leftCount : this.#cut(building, ray, -1, right);
    const length = Math.sqrt(ray.dx * ray.dx + ray.dy * ray.dy);
    for (let one = 0, other = 0; one < leftCount && other < rightCount; ) {
      const enters = Math.max(left[one], right[other]);
      const leaves = Math.min(left[one + 1], right[other + 1]);
      const inside = length * (Math.min(1, leaves) - Math.max(0, enters));
      if (inside > GRAZE) {
        this.metres += inside;
        this.crossed += Number(enters * length > -GRAZE) + Number((leaves - 1) * length < GRAZE);
      }
      if (left[one + 1] < right[other + 1]) one += 2;
      else other += 2;
    }
  }

  /** Whether every wall that the ray crosses would still be crossed if each of the ray's ends moved by up to `margin`. */
  staysCrossed(building: number, { x, y, dx, dy }: Ray, margin: number): boolean {
    const { ends } = this;
    const offRay = margin * Math.sqrt(dx * dx + dy * dy);
    for (let at = this.first[building], last = this.first[building + 1]; at < last; at += 4) {
      const startX = ends[at] - x;
      const startY = ends[at + 1] - y;
      const wallX = ends[at + 2] - ends[at];
      const wallY = ends[at + 3] - ends[at + 1];
      // These cross products are the distances of the wall's ends from the ray, and of the ray's ends from the wall.
      const across = dx * wallY - dy * wallX;
      const wallStart = dx * startY - dy * startX;
      const wallEnd = wallStart + across;
      const rayStart = wallY * startX - wallX * startY;
      const rayEnd = rayStart - across;
      if (wallStart * wallEnd > 0 || rayStart * rayEnd > 0) continue;
      const offWall = margin * Math.sqrt(wallX * wallX + wallY * wallY);
      if (Math.min(Math.abs(wallStart), Math.abs(wallEnd)) <= offRay) return false;
      if (Math.min(Math.abs(rayStart), Math.abs(rayEnd)) <= offWall) return false;
    }
    return true;
  }

  /** A point on a wall is outside. */
  contains(building: number, x: number, y: number): boolean {
    // These two short rays are inside all the way only if the point is.
    return [1, -1].every((slope) => {
      this.cross(building, { x: x - 2 * GRAZE, y: y - 2 * slope * GRAZE, dx: 4 * GRAZE, dy: 4 * slope * GRAZE });
      return this.metres > 5 * GRAZE;
    });
  }

  /**
   * Writes where the ray's whole line crosses walls, in order, as multiples of the ray. A corner that is on the line
   * counts as lying to this `side` of it. Returns how many there are, which is an even number.
   */
  #cut(building: number, { x, y, dx, dy }: Ray, side: 1 | -1, places: number[]): number {
    const { ends } = this;
    const squared = dx * dx + dy * dy;
    let count = 0;
    for (let at = this.first[building], last = this.first[building + 1]; at < last; at += 4) {
      const startX = ends[at] - x;
      const startY = ends[at + 1] - y;
      const endX = ends[at + 2] - x;
      const endY = ends[at + 3] - y;
      const from = side * (dx * startY - dy * startX);
      const to = side * (dx * endY - dy * endX);
      if (from === 0) this.#touchesCorner = true;
      if (from >= 0 === to >= 0) continue;
      const share = from / (from - to);
      places[count++] = ((startX + share * (endX - startX)) * dx + (startY + share * (endY - startY)) * dy) / squared;
    }
    sortFirst(places, count);
    return count;
  }
}
