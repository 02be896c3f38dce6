import type { Estimate } from "./estimate.js";
import type { Label } from "./grid.js";
import type { Measure } from "./measures.js";

export const MEASURE_TEXT: Record<Measure, { title: string; unit: string; scale: number; digits: number }> = {
  shareDecoded: { title: "decoded", unit: "%", scale: 100, digits: 1 },
  downloadTime: { title: "download time", unit: "s", scale: 1, digits: 1 },
  throughput: { title: "throughput", unit: "packets/s", scale: 1, digits: 2 },
  usefulThroughput: { title: "useful", unit: "packets/s", scale: 1, digits: 2 },
  wasted: { title: "wasted", unit: "%", scale: 100, digits: 1 },
  starved: { title: "starved", unit: "%", scale: 100, digits: 1 },
  lost: { title: "lost", unit: "%", scale: 100, digits: 1 },
  controlOverhead: { title: "control", unit: "%", scale: 100, digits: 2 },
};

/** A mean, and the half-width of its interval. */
export function estimateText({ mean, high }: Estimate, measure: Measure, signed = false): string {
  if (mean === null) return "-";
  const { scale, digits } = MEASURE_TEXT[measure];
  const shown = (value: number): string => (scale * value).toFixed(digits).replace(/^-(?=[0.]+$)/, "");
  return `${signed && !shown(mean).startsWith("-") ? "+" : ""}${shown(mean)}${high === null ? "" : ` ± ${shown(high - mean)}`}`;
}

export function labelText(label: Label): string {
  return String(typeof label === "number" ? Number(label.toPrecision(6)) : label);
}
