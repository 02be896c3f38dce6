import { meanOf } from "../../base/arithmetic.js";
import { roundTime } from "../../base/time.js";
import type { Distribution } from "../summary.js";

/** Percentiles interpolate between the two nearest values, as NumPy and R do by default. */
export function distributionOf(times: readonly number[]): Distribution | null {
  if (times.length === 0) return null;
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share: number): number => {
    const place = share * (sorted.length - 1);
    const below = sorted[Math.floor(place)];
    const above = sorted[Math.ceil(place)];
    return roundTime(below + (place % 1) * (above - below));
  };
  return {
    mean: roundTime(meanOf(sorted, (time) => time)),
    min: at(0),
    p10: at(0.1),
    p50: at(0.5),
    p90: at(0.9),
    max: at(1),
  };
}
