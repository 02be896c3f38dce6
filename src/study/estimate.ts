// Means with intervals across replications. Vehicles on one road are not independent, but replications are.
import jstat from "jstat";
import { meanOf, sumOf } from "../base/arithmetic.js";
import { withPortablePower } from "../base/portable-power.js";

/** One replication's part of a ratio: for a mean over vehicles, their sum and their number. */
export type Ratio = readonly [total: number, count: number];

export interface Estimate {
  /** Null if no replication has anything to count. */
  mean: number | null;
  /** The ends of the interval. Null with fewer than two replications that count. */
  low: number | null;
  high: number | null;
}

export const NO_ESTIMATE: Estimate = { mean: null, low: null, high: null };

export const withoutInterval = ({ mean }: Estimate): Estimate => ({ mean, low: null, high: null });

export interface Pooled {
  mean: number;
  /** Each replication's pull on the mean, to first order. They sum to 0. */
  residuals: number[];
  counting: number;
}

/**
 * All vehicles weigh the same, whatever their replication. A plain mean of the replications' means would be too low,
 * since a replication with more vehicles also gives each of them more packets.
 */
export function pool(ratios: readonly Ratio[]): Pooled {
  const meanCount = meanOf(ratios, ([, count]) => count);
  const plain = meanOf(ratios, ([total]) => total) / meanCount;
  // The sum of a protocol's own totals may be too large for a number where their mean is not.
  const mean = Math.abs(plain) === Infinity ? sumOf(ratios, ([total]) => total / ratios.length / meanCount) : plain;
  const residuals = ratios.map(([total, count]) => (total - mean * count) / meanCount);
  return { mean, residuals, counting: ratios.filter(([, count]) => count > 0).length };
}

/** Of the pooled mean. */
export function varianceOf({ residuals }: Pooled): number {
  return sumOf(residuals, (residual) => residual ** 2) / (residuals.length * (residuals.length - 1));
}

/** How many standard errors an interval reaches to either side. */
export function studentFactor(degreesOfFreedom: number, level = 0.95): number {
  return withPortablePower(() => jstat.studentt.inv((1 + level) / 2, degreesOfFreedom));
}

/** Cut to the values that the figure can have. */
export function within({ mean, low, high }: Estimate, least: number, most = Infinity): Estimate {
  return { mean, low: low === null ? null : Math.max(least, low), high: high === null ? null : Math.min(most, high) };
}

/** Student's t interval. */
function interval(pooled: Pooled, level: number): Estimate {
  const { mean, counting } = pooled;
  if (counting < 2) return { mean: counting === 0 ? null : mean, low: null, high: null };
  const margin = studentFactor(counting - 1, level) * Math.sqrt(varianceOf(pooled));
  if (!Number.isFinite(Math.abs(mean) + margin)) return { mean, low: null, high: null };
  return { mean, low: mean - margin, high: mean + margin };
}

export function estimate(ratios: readonly Ratio[], level = 0.95): Estimate {
  return interval(pool(ratios), level);
}

/** Of `ratios` less `baseline`, whose replications had the same seeds, in the same order. */
export function pairedDifference(ratios: readonly Ratio[], baseline: readonly Ratio[]): Estimate {
  const one = pool(ratios);
  const other = pool(baseline);
  const residuals = one.residuals.map((residual, index) => residual - other.residuals[index]);
  return interval({ mean: one.mean - other.mean, residuals, counting: Math.min(one.counting, other.counting) }, 0.95);
}
