import { estimate } from "../study/estimate.js";

/**
 * near: within 2% of the prediction. exact: the prediction is inside the 99.9% interval.
 * above: the 95% interval is above the prediction. atMost: the 95% interval does not lie wholly above it.
 * digits: a computed figure equals the paper's to the four decimals printed there.
 */
export type Rule = "near" | "exact" | "above" | "atMost" | "digits";

export interface Claim {
  text: string;
  unit: string;
  rule: Rule;
  predicted: number;
  /** The measurement of each replication. */
  samples: number[];
}

export interface Verdict extends Omit<Claim, "samples"> {
  topic: string;
  measured: number | null;
  /** The 95% interval. */
  low: number | null;
  high: number | null;
  holds: boolean;
}

export const NEAR = 0.02;

/** A quick run is too short to pin a figure to 2%, so `near` is widened by its interval. */
export function judge({ samples, ...claim }: Claim, topic: string, quick: boolean): Verdict {
  const { predicted, rule } = claim;
  const ratios = samples.map((sample) => [sample, 1] as const);
  const { mean, low, high } = estimate(ratios);
  const margin = (level: number): number => (estimate(ratios, level).high ?? Number.NaN) - (mean ?? 0);
  const miss = Math.abs((mean ?? Number.NaN) - predicted);
  const holds: Record<Rule, () => boolean> = {
    near: () => miss <= NEAR * predicted + (quick ? margin(0.95) : 0),
    exact: () => miss <= margin(0.999),
    above: () => low !== null && low > predicted,
    atMost: () => low !== null && low <= predicted,
    digits: () => miss < 5e-5,
  };
  const shown = (value: number | null): number | null => (Number.isFinite(value) ? value : null);
  return { topic, ...claim, measured: shown(mean), low: shown(low), high: shown(high), holds: holds[rule]() };
}
