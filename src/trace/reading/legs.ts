import { sumOf } from "../../base/arithmetic.js";
import { LIMITS } from "../../base/limits.js";
import type { Extent } from "../../map/geometry/plane.js";
import type { Reading } from "./reading.js";
import type { Spool } from "./spool.js";
import type { Findings, Point } from "./trace.js";

/** A road vehicle's top speed, in m/s: 250 km/h. */
const PLAUSIBLE_SPEED = 70;

export function emptyExtent(): Extent {
  return { x: [Infinity, -Infinity], y: [Infinity, -Infinity] };
}

export function widen(extent: Extent, x: number, y: number): void {
  if (x < extent.x[0]) extent.x[0] = x;
  if (x > extent.x[1]) extent.x[1] = x;
  if (y < extent.y[0]) extent.y[0] = y;
  if (y > extent.y[1]) extent.y[1] = y;
}

export function distance(one: Point, other: Point): number {
  return Math.sqrt((other.x - one.x) ** 2 + (other.y - one.y) ** 2);
}

/** Gathers the straight moves of a trace's nodes, in seconds and metres. */
export class Legs {
  readonly #reading: Reading;
  readonly #spool: Spool;
  readonly #extent = emptyExtent();
  #topSpeed = 0;

  constructor(reading: Reading, hasHeights = false) {
    this.#reading = reading;
    this.#spool = reading.spool(hasHeights ? 9 : 7);
  }

  /** The node is here, if only for a moment. In a part of a trace, only its moves count. */
  see(index: number, point: Point, line: number): void {
    if (!this.#reading.cut.active) this.#note(index, point, line);
  }

  add(index: number, from: Point, to: Point, line: number): void {
    const { cut } = this.#reading;
    const ends = cut.active ? cut.clip(from, to) : [from, to];
    if (!ends) return;
    for (const end of ends) this.#note(index, end, line);
    this.#keep(index, ends[0], ends[1], line);
  }

  #note(index: number, { time, x, y }: Point, line: number): void {
    if (!(Math.abs(x) <= LIMITS.metres && Math.abs(y) <= LIMITS.metres)) {
      throw this.#reading.refuse(line, `a position is over ${LIMITS.metres} m from 0. Check traffic.trace.units`);
    }
    const node = this.#reading.nodes[index];
    if (time < node.start) {
      node.start = time;
      node.origin = [x, y];
    }
    if (time > node.end) node.end = time;
    widen(this.#extent, x, y);
  }

  #keep(index: number, from: Point, to: Point, line: number): void {
    const node = this.#reading.nodes[index];
    const metres = distance(from, to);
    const seconds = to.time - from.time;
    node.metres += metres;
    node.seconds += seconds;
    // Over a shorter time, rounding would pass for speed.
    const speed = metres / Math.max(seconds, 1e-3);
    this.#topSpeed = Math.max(this.#topSpeed, speed);
    if (speed > PLAUSIBLE_SPEED) this.#reading.warn(`Implausible speeds: over ${PLAUSIBLE_SPEED} m/s`, line);
    this.#spool.push([from.time, index, to.time, from.x, from.y, to.x, to.y, from.z ?? Number.NaN, to.z ?? Number.NaN]);
  }

  findings(): Pick<Findings, "nodes" | "legs" | "extent" | "speed"> {
    const { nodes } = this.#reading;
    const mean = sumOf(nodes, ({ metres }) => metres) / sumOf(nodes, ({ seconds }) => seconds) || 0;
    return { nodes, legs: this.#spool, extent: this.#extent, speed: { mean, max: this.#topSpeed } };
  }
}
