import type { Summary } from "../results/summary.js";

/**
 * near: within 2% of the prediction, or within the claim's own `tolerance`.
 * exact: the prediction is inside the 99.9% interval.
 * above: the 95% interval is above the prediction. atMost: the 95% interval does not lie wholly above it.
 * digits: a computed figure equals the paper's to the four decimals printed there.
 * between: the mean lies within the claim's `bounds`.
 */
export type Rule = "near" | "exact" | "above" | "atMost" | "digits" | "between";

export interface Claim {
  text: string;
  unit: string;
  rule: Rule;
  predicted: number;
  tolerance?: number;
  bounds?: [low: number, high: number];
  /** The measurement of each replication. */
  samples: number[];
}

/** A scenario to replicate, and what the summaries of its replications should show. */
export interface SummaryExperiment {
  keys: Record<string, unknown>;
  claims(summaries: readonly Summary[]): Claim[];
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
