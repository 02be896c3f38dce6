// Percentiles of download time over all vehicles, with intervals across replications.
import { roundTime } from "../base/time.js";
import { type Estimate, NO_ESTIMATE, type Ratio } from "./estimate.js";
import { binomialBounds, effectiveCount } from "./share.js";

const finite = (time: number): number | null => (Number.isFinite(time) ? roundTime(time) : null);

/**
 * `times` is by replication, with Infinity for a vehicle that never decodes. The interval is Woodruff's: that of the
 * share of vehicles that are done by the percentile, read back as times. Whatever lies among vehicles that never
 * decode, or beyond the slowest of too few, is null.
 */
export function percentileEstimate(times: readonly (readonly number[])[], share: number): Estimate {
  const sorted = Float64Array.from(times.flat()).sort();
  const { length } = sorted;
  if (length === 0) return NO_ESTIMATE;
  const place = share * (length - 1);
  const below = sorted[Math.floor(place)];
  const above = sorted[Math.ceil(place)];
  const mean = finite(below + (place % 1) * (above - below));
  if (mean === null || times.filter((own) => own.length > 0).length < 2) return { mean, low: null, high: null };
  const done = times.map((own): Ratio => [own.filter((time) => time <= below).length, own.length]);
  const [from, until] = binomialBounds(share, effectiveCount(done, true));
  // The chance that so many independent times all lie on one side of the true percentile.
  const tooFew = (side: number): boolean => length * Math.log(side) > Math.log(0.025);
  return {
    mean,
    low: tooFew(1 - share) ? 0 : sorted[Math.floor(from * (length - 1))],
    high: tooFew(share) ? null : finite(sorted[Math.ceil(until * (length - 1))]),
  };
}
