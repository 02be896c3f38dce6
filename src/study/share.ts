// Intervals for shares whose members come in clusters, one a replication. docs/measures.md gives the sources.
import jstat from "jstat";
import { sumOf } from "../base/arithmetic.js";
import { withPortablePower } from "../base/portable-power.js";
import { type Estimate, pairedDifference, pool, type Ratio, studentFactor, varianceOf, within } from "./estimate.js";

const NORMAL_FACTOR = 1.959963984540054;

/**
 * Vehicles that fail do so together, in a lull of the traffic, and a few replications may show no lull at all. So the
 * correlation within a replication is taken to be at least this, over one more than the vehicles of the rarer kind.
 */
const UNSEEN_CORRELATION = 0.2;

/** How many independent members would say as much as these do, allowing for how few replications tell it. */
export function effectiveCount(ratios: readonly Ratio[], ofVehicles: boolean): number {
  const pooled = pool(ratios);
  const { mean, counting } = pooled;
  const count = sumOf(ratios, ([, members]) => members);
  const seen = mean > 0 && mean < 1 ? (varianceOf(pooled) * count) / (mean * (1 - mean)) : 1;
  const correlation = ofVehicles ? UNSEEN_CORRELATION / (1 + count * Math.min(mean, 1 - mean)) : 0;
  const doubt = studentFactor(counting - 1) / NORMAL_FACTOR;
  return count / Math.max(Math.max(1, seen) * doubt * doubt, 1 + (count / counting - 1) * correlation);
}

/** jStat's inversion is for moderate counts. Beyond this one, Wilson's form agrees with it. */
const MOST_EXACT = 1e5;

function lowerBound(share: number, count: number): number {
  if (share <= 0) return 0;
  const some = share * count;
  const rest = (1 - share) * count;
  if (count <= MOST_EXACT)
    return Math.min(
      share,
      withPortablePower(() => jstat.beta.inv(0.025, some, rest + 1)),
    );
  const corrected = Math.max(0, some - 0.5);
  const square = NORMAL_FACTOR * NORMAL_FACTOR;
  const spread = NORMAL_FACTOR * Math.sqrt(corrected * (1 - corrected / count) + square / 4);
  return Math.max(0, (corrected + square / 2 - spread) / (count + square));
}

/** Clopper and Pearson's 95% bounds on a share of `count` independent members. */
export function binomialBounds(share: number, count: number): [low: number, high: number] {
  return [lowerBound(share, count), 1 - lowerBound(1 - share, count)];
}

/** Korn and Graubard's interval. It lies within 0 and 1, and has width even where the share is one of them. */
export function shareEstimate(ratios: readonly Ratio[], ofVehicles: boolean): Estimate {
  const { mean, counting } = pool(ratios);
  if (counting < 2) return { mean: counting === 0 ? null : mean, low: null, high: null };
  const [low, high] = binomialBounds(mean, effectiveCount(ratios, ofVehicles));
  return { mean, low, high };
}

/**
 * Of two shares of vehicles, on the same seeds. Student's paired interval has no width where every replication
 * happens to agree, so it is widened to Newcombe's, which joins the shares' own intervals by their correlation.
 */
export function shareDifference(ratios: readonly Ratio[], baseline: readonly Ratio[]): Estimate {
  const { mean, low, high } = pairedDifference(ratios, baseline);
  if (mean === null || low === null || high === null) return { mean, low, high };
  const one = pool(ratios);
  const other = pool(baseline);
  const product = (a: readonly number[], b: readonly number[]): number => sumOf(a, (value, index) => value * b[index]);
  const scale = Math.sqrt(product(one.residuals, one.residuals) * product(other.residuals, other.residuals));
  const correlation = scale > 0 ? product(one.residuals, other.residuals) / scale : 0;
  const [ownLow, ownHigh] = binomialBounds(one.mean, effectiveCount(ratios, true));
  const [baseLow, baseHigh] = binomialBounds(other.mean, effectiveCount(baseline, true));
  const joined = (a: number, b: number): number => Math.sqrt(Math.max(0, a * a + b * b - 2 * correlation * a * b));
  const below = joined(one.mean - ownLow, baseHigh - other.mean);
  const above = joined(ownHigh - one.mean, other.mean - baseLow);
  return within({ mean, low: Math.min(low, mean - below), high: Math.max(high, mean + above) }, -1, 1);
}
