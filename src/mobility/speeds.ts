import jstat from "jstat";
import type { Speeds } from "../scenario/scenario.js";

/** The speed below which the share `quantile` of vehicles drive. */
export function speedAt(speeds: Speeds, quantile: number): number {
  const { min, max } = speeds;
  if (speeds.distribution === "uniform") return min + quantile * (max - min);
  const { mean, deviation } = speeds;
  const [low, high] = [min, max].map((speed) => jstat.normal.cdf(speed, mean, deviation));
  return Math.min(max, Math.max(min, jstat.normal.inv(low + quantile * (high - low), mean, deviation)));
}
