// The part of a trace that traffic.trace.start, end and area choose.
import { LIMITS } from "../../base/limits.js";
import { roundTime } from "../../base/time.js";
import type { Extent } from "../../map/geometry/plane.js";
import type { TraceOptions } from "../../scenario/scenario.js";
import type { Point } from "./trace.js";

export class Cut {
  readonly start: number;
  readonly end: number;
  /** Whether there is one. */
  readonly active: boolean;
  /** What is taken off every time, where the part lies beyond the times that a run can have. */
  readonly shift: number;
  /** In metres, once the trace's plane is known. */
  area: Extent | undefined;

  constructor({ start, end, area }: TraceOptions) {
    this.start = start ?? -Infinity;
    this.end = end ?? Infinity;
    this.active = (start ?? end ?? area) !== undefined;
    this.shift = start !== undefined && Math.max(Math.abs(start), end ?? 0) > LIMITS.seconds ? start : 0;
  }

  /** A time of the trace, as one of the run. */
  moved(time: number): number {
    return this.shift === 0 ? time : roundTime(time - this.shift);
  }

  /** The part of a straight move that lies within, if that lasts any time. */
  clip(from: Point, to: Point): [Point, Point] | undefined {
    const seconds = to.time - from.time;
    let first = Math.max(from.time, this.start);
    let last = Math.min(to.time, this.end);
    for (const axis of this.area ? (["x", "y"] as const) : []) {
      const [least, most] = (this.area as Extent)[axis];
      const way = to[axis] - from[axis];
      if (way === 0 && (from[axis] < least || from[axis] > most)) return undefined;
      if (way === 0) continue;
      const [one, other] = [least, most].map((edge) => roundTime(from.time + (seconds * (edge - from[axis])) / way));
      first = Math.max(first, Math.min(one, other));
      last = Math.min(last, Math.max(one, other));
    }
    if (!(first < last)) return undefined;
    const at = (time: number): Point => {
      const share = (time - from.time) / seconds;
      const { x, y } =
        time === to.time ? to : { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
      const z = from.z === undefined ? undefined : from.z + share * ((to.z as number) - from.z);
      return { time: this.moved(time), x, y, z };
    };
    return [at(first), at(last)];
  }
}
