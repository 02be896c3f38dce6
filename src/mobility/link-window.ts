import { roundTime, TOLERANCE } from "../base/time.js";
import type { Radio } from "../scenario/scenario.js";

/** Constant motion along the highway from `enter` to `leave`: x(t) = origin + velocity * (t - enter). */
export interface Motion {
  origin: number;
  velocity: number;
  enter: number;
  leave: number;
}

export type Interval = [open: number, close: number];

export function xAt(motion: Motion, time: number): number {
  return motion.velocity === 0 ? motion.origin : motion.origin + motion.velocity * (time - motion.enter);
}

/** When two nodes on the highway are linked, or undefined if they never are. At least one is a vehicle. */
export function linkWindow(a: Motion, b: Motion, radio: Pick<Radio, "range" | "window">): Interval | undefined {
  let open = Math.max(a.enter, b.enter);
  let close = Math.min(a.leave, b.leave);
  const gap = xAt(b, open) - xAt(a, open);
  const closing = a.velocity - b.velocity;
  if (closing === 0) {
    if (radio.window === "approach" || Math.abs(gap) > radio.range + Math.abs(a.velocity) * TOLERANCE) return undefined;
  } else {
    const passing = open + gap / closing;
    const reach = radio.range / Math.abs(closing);
    open = Math.max(open, passing - reach);
    close = Math.min(close, radio.window === "approach" ? passing : passing + reach);
  }
  return close - open > TOLERANCE ? [roundTime(open), roundTime(close)] : undefined;
}
