// A measure's mean and interval, from replications.
import type { Summary } from "../results/summary.js";
import { type Estimate, estimate, pairedDifference, within } from "./estimate.js";
import { MEASURES, type Measure } from "./measures.js";
import { shareDifference, shareEstimate } from "./share.js";

export function estimateOf(measure: Measure, summaries: readonly Summary[]): Estimate {
  const { ratio, kind } = MEASURES[measure];
  const ratios = summaries.map(ratio);
  return kind === "mean" ? within(estimate(ratios), 0) : shareEstimate(ratios, kind === "share of vehicles");
}

/** Of replications with the same seeds, in the same order. Download times are paired by vehicle instead. */
export function differenceOf(measure: Measure, own: readonly Summary[], baseline: readonly Summary[]): Estimate {
  const { ratio, kind } = MEASURES[measure];
  const [one, other] = [own.map(ratio), baseline.map(ratio)];
  if (kind === "share of vehicles") return shareDifference(one, other);
  return kind === "mean" ? pairedDifference(one, other) : within(pairedDifference(one, other), -1, 1);
}
