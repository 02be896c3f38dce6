import { estimate } from "../study/estimate.js";

import { type Claim, NEAR, type Rule, type Verdict } from "./claim.js";

/** A quick run is too short to pin a figure to 2%, so `near` is widened by its interval. */
export function judge({ samples, ...claim }: Claim, topic: string, quick: boolean): Verdict {
  const { predicted, rule, tolerance = NEAR, bounds: [least, most] = [predicted, predicted] } = claim;
  const ratios = samples.map((sample) => [sample, 1] as const);
  const { mean, low, high } = estimate(ratios);
  const margin = (level: number): number => (estimate(ratios, level).high ?? Number.NaN) - (mean ?? 0);
  const miss = Math.abs((mean ?? Number.NaN) - predicted);
  const holds: Record<Rule, () => boolean> = {
    near: () => miss <= tolerance * predicted + (quick ? margin(0.95) : 0),
    exact: () => miss <= margin(0.999),
    above: () => low !== null && low > predicted,
    atMost: () => low !== null && low <= predicted,
    digits: () => miss < 5e-5,
    between: () => mean !== null && mean >= least && mean <= most,
  };
  const shown = (value: number | null): number | null => (Number.isFinite(value) ? value : null);
  return { topic, ...claim, measured: shown(mean), low: shown(low), high: shown(high), holds: holds[rule]() };
}
