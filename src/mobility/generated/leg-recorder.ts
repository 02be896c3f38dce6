// Keeps the part of each generated move that falls within the run, as a trace's legs.
import { sumOf } from "../../base/arithmetic.js";
import { roundTime } from "../../base/time.js";
import { distance, type Point } from "../../map/geometry/plane.js";
import { type Move, placeIn } from "../../movement/journey.js";
import { emptyExtent, widen } from "../../trace/reading/legs.js";
import type { Spool } from "../../trace/reading/spool.js";
import type { TraceNode } from "../../trace/reading/trace.js";

export class LegRecorder {
  readonly extent = emptyExtent();
  readonly #nodes: readonly TraceNode[];
  readonly #legs: Spool;
  readonly #duration: number;
  #topSpeed = 0;
  /** When and where the last leg of the node at hand has ended. */
  #time = 0;
  #place: Point = [0, 0];

  /** It fills in each node's origin, and the length of its way. */
  constructor(nodes: readonly TraceNode[], legs: Spool, duration: number) {
    this.#nodes = nodes;
    this.#legs = legs;
    this.#duration = duration;
  }

  get speed(): { mean: number; max: number } {
    const mean = sumOf(this.#nodes, ({ metres }) => metres) / (this.#nodes.length * this.#duration);
    return { mean, max: this.#topSpeed };
  }

  /** Takes all the moves of one node before those of the next. Returns false once the node has reached the end. */
  add(number: number, move: Move): boolean {
    if (move.end <= 0) return true;
    const node = this.#nodes[number];
    if (!node.origin) {
      node.origin = placeIn(move, 0);
      this.#time = 0;
      this.#place = node.origin;
      widen(this.extent, ...node.origin);
    }
    const end = Math.min(roundTime(move.end), this.#duration);
    // A move that takes under a nanosecond becomes part of the next one.
    if (end <= this.#time) return true;
    const place = placeIn(move, Math.min(move.end, this.#duration));
    this.#legs.push([this.#time, number, end, this.#place[0], this.#place[1], place[0], place[1]]);
    node.metres += distance(this.#place, place);
    this.#topSpeed = Math.max(this.#topSpeed, distance(move.from, move.to) / (move.end - move.start) || 0);
    widen(this.extent, ...place);
    this.#time = end;
    this.#place = place;
    return end < this.#duration;
  }
}
