// A measure's mean and interval, from replications.
import type { Summary } from "../results/summary.js";
import { type Estimate, estimate, pairedDifference, within, withoutInterval } from "./estimate.js";
import { type Definition, MEASURES, type Measure } from "./measures.js";
import { areOneRun } from "./same-runs.js";
import { shareDifference, shareEstimate } from "./share.js";

const definitionOf = (measure: Measure | Definition): Definition =>
  typeof measure === "string" ? MEASURES[measure] : measure;

export function estimateOf(measure: Measure | Definition, summaries: readonly Summary[]): Estimate {
  const { ratio, kind } = definitionOf(measure);
  const ratios = summaries.map(ratio);
  if (areOneRun(summaries)) return withoutInterval(estimate(ratios));
  if (kind === "signed mean") return estimate(ratios);
  return kind === "mean" ? within(estimate(ratios), 0) : shareEstimate(ratios, kind === "share of vehicles");
}

/** Of replications with the same seeds, in the same order. Download times are paired by vehicle instead. */
export function differenceOf(
  measure: Measure | Definition,
  own: readonly Summary[],
  baseline: readonly Summary[],
): Estimate {
  const { ratio, kind } = definitionOf(measure);
  const one = own.map(ratio);
  const other = baseline.map(ratio);
  if (areOneRun(own) && areOneRun(baseline)) return withoutInterval(pairedDifference(one, other));
  if (kind === "share of vehicles") return shareDifference(one, other);
  return kind === "share of packets" ? within(pairedDifference(one, other), -1, 1) : pairedDifference(one, other);
}
