// Means with intervals across replications. Vehicles on one road are not independent, but replications are.
import jstat from "jstat";
import { meanOf, sumOf } from "../arithmetic.js";

/** One replication's part of a ratio: for a mean over vehicles, their sum and their number. */
export type Ratio = readonly [total: number, count: number];

export interface Estimate {
  /** Null if no replication has anything to count. */
  mean: number | null;
  /** The ends of the interval. Null with fewer than two replications that count. */
  low: number | null;
  high: number | null;
}

interface Pooled {
  mean: number;
  /** Each replication's pull on the mean, to first order. They sum to 0. */
  residuals: number[];
  counting: number;
}

/**
 * All vehicles weigh the same, whatever their replication. A plain mean of the replications' means would be too low,
 * since a replication with more vehicles also gives each of them more packets.
 */
function pool(ratios: readonly Ratio[]): Pooled {
  const meanCount = meanOf(ratios, ([, count]) => count);
  const mean = meanOf(ratios, ([total]) => total) / meanCount;
  const residuals = ratios.map(([total, count]) => (total - mean * count) / meanCount);
  return { mean, residuals, counting: ratios.filter(([, count]) => count > 0).length };
}

/** Student's t interval. */
function interval({ mean, residuals, counting }: Pooled, level: number): Estimate {
  if (counting < 2) return { mean: counting === 0 ? null : mean, low: null, high: null };
  const { length } = residuals;
  const error = Math.sqrt(sumOf(residuals, (residual) => residual ** 2) / (length * (length - 1)));
  const margin = jstat.studentt.inv((1 + level) / 2, counting - 1) * error;
  return { mean, low: mean - margin, high: mean + margin };
}

export function estimate(ratios: readonly Ratio[], level = 0.95): Estimate {
  return interval(pool(ratios), level);
}

/** Of `ratios` less `baseline`, whose replications had the same seeds, in the same order. */
export function pairedDifference(ratios: readonly Ratio[], baseline: readonly Ratio[]): Estimate {
  const [one, other] = [pool(ratios), pool(baseline)];
  const residuals = one.residuals.map((residual, index) => residual - other.residuals[index]);
  return interval({ mean: one.mean - other.mean, residuals, counting: Math.min(one.counting, other.counting) }, 0.95);
}
