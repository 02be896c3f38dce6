// The buildings of one file, in that file's own coordinates, as its reader finds them.

import type { Breathe } from "../../base/breathe.js";
import { addToGroup } from "../../base/grouping.js";
import { LIMITS } from "../../base/limits.js";
import { count, counted, firstFew } from "../../base/numbers.js";
import { MapFile } from "../formats/map-file.js";
import type { MapUnits } from "../geometry/place.js";
import type { Point } from "../geometry/plane.js";
import type { Building } from "./building.js";

export interface FoundBuilding extends Building {
  units: MapUnits;
}

/** Rings with more corners are not checked for crossing themselves, which takes the square of that. */
const MOST_CORNERS_CHECKED = 300;

const turn = ([ax, ay]: Point, [bx, by]: Point, [cx, cy]: Point): number =>
  (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);

const isSame = (one: Point, other: Point): boolean => one[0] === other[0] && one[1] === other[1];

function crossesItself(ring: readonly Point[]): boolean {
  const wallAt = (index: number): [Point, Point] => [ring[index], ring[(index + 1) % ring.length]];
  const parts = ([a, b]: [Point, Point], [c, d]: [Point, Point]): boolean => turn(a, b, c) * turn(a, b, d) < 0;
  for (let one = 2; one < ring.length && ring.length <= MOST_CORNERS_CHECKED; one++)
    for (let other = 0; other < one - 1; other++)
      if (parts(wallAt(one), wallAt(other)) && parts(wallAt(other), wallAt(one))) return true;
  return false;
}

export class BuildingFile extends MapFile {
  readonly buildings: FoundBuilding[] = [];
  /** Why the file has no buildings, if it has none. */
  whyEmpty = "it has no polygon";
  /** By what is wrong with them: the names of the buildings. */
  readonly #faults = new Map<string, string[]>();
  #corners = 0;

  constructor(path: string, context: { units?: MapUnits; breathe: Breathe }) {
    super(path, "map.buildings", context);
  }

  override get warnings(): string[] {
    const faults = [...this.#faults].map(([fault, names]) => `${this.path}: ${fault}: ${firstFew(names)}`);
    return [...super.warnings, ...faults];
  }

  /** A ring need not end where it starts. */
  add(name: string, written: readonly Point[][], units: MapUnits): void {
    const rings = written.map((ring) =>
      ring.filter((corner, index) => !isSame(corner, ring[(index + 1) % ring.length])),
    );
    const hasArea = (ring: Point[]): boolean =>
      ring.some((corner) => ring.length > 2 && turn(ring[0], ring[1], corner) !== 0);
    if (rings.length === 0 || !rings.every(hasArea)) {
      this.leaveOut(name, "its outline encloses nothing");
      return;
    }
    for (const { length } of rings) this.#corners += length;
    this.checkCorners(this.#corners);
    if (rings.some(crossesItself)) this.#note(name, "A building whose outline crosses itself counts as drawn");
    if (this.buildings.push({ name, rings, units }) > LIMITS.buildings)
      throw this.#tooLarge(counted(LIMITS.buildings, "building"));
  }

  leaveOut(name: string, cause: string): void {
    this.#note(name, `A building is left out if ${cause}`);
    this.whyEmpty = `its buildings are broken, such as ${name}: ${cause}`;
  }

  /** Throws if a reader that has found this many corners has passed the limit. */
  checkCorners(corners: number): void {
    if (corners > LIMITS.corners) throw this.#tooLarge(`${count(LIMITS.corners)} corners of buildings`);
  }

  #note(name: string, fault: string): void {
    addToGroup(this.#faults, fault, name);
  }

  #tooLarge(limit: string): Error {
    return this.refuse(undefined, `it has more than ${limit}, which is the limit. Use a smaller extract`);
  }
}
