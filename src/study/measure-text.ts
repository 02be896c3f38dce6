// A sweep's figures in words, for the terminal and for reports.

import { count } from "../base/numbers.js";
import { markOf, type Predicted } from "../theory/marks.js";
import type { Estimate } from "./estimate.js";
import type { Extra, ExtraName } from "./extra-measures.js";
import type { Label } from "./grid.js";
import { type FigureText, MEASURES, type Measure, SECONDS } from "./measures.js";
import { countsVehicles } from "./study-kind.js";
import type { Percentile, PointResult } from "./sweep-results.js";

export type Figure = Measure | Percentile | Extra;

export const MEASURE_TEXT: Record<Measure | Percentile, FigureText> = {
  downloadTimeMedian: { ...SECONDS, title: "median time", caption: "Median download time" },
  downloadTimeP90: { ...SECONDS, title: "90th percentile", caption: "90th percentile of download time" },
  ...MEASURES,
};

export const textOf = (figure: Figure): FigureText => (typeof figure === "string" ? MEASURE_TEXT[figure] : figure);

export function nameOf<Name extends string>(figure: Name | Extra): Name | ExtraName {
  return typeof figure === "string" ? figure : figure.name;
}

/** A figure with the half-width of its interval, or with both ends where they are not equally far from it. */
export function estimateText({ mean, low, high }: Estimate, figure: Figure, signed = false): string {
  if (mean === null) return "-";
  const { scale, digits } = textOf(figure);
  const shown = (value: number): string => (scale * value).toFixed(digits).replace(/^-(?=[0.]+$)/, "");
  const centre = `${signed && !shown(mean).startsWith("-") ? "+" : ""}${shown(mean)}`;
  if (low === null) return centre;
  // Ends are rounded outwards, so that an interval never looks as if it had no width.
  const unit = Number(`1e-${digits}`) / scale;
  const from = shown(Math.floor(low / unit + 1e-9) * unit);
  if (high === null) return `${centre} [${from}, ?]`;
  const even = Math.abs(high + low - 2 * mean) <= 1e-9 * Math.abs(mean) + 1e-12;
  return even
    ? `${centre} ± ${shown(high - mean)}`
    : `${centre} [${from}, ${shown(Math.ceil(high / unit - 1e-9) * unit)}]`;
}

/** With "missing" for what cannot be told without the vehicles' rows. */
export function pointText(point: PointResult, figure: Figure): string {
  const lacking = !point.hasVehicleRows && (figure === "downloadTimeMedian" || figure === "downloadTimeP90");
  return lacking ? "missing" : estimateText(point[nameOf(figure)], figure);
}

export function differenceText({ differences, decodedUnderBoth }: PointResult, measure: Measure | Extra): string {
  if (!differences) return "-";
  return measure === "downloadTime" && decodedUnderBoth === null
    ? "missing"
    : estimateText(differences[nameOf(measure)], measure, true);
}

/** Under both protocols, under this one only, and under the first only. */
export function pairingTexts({ decodedUnderBoth, decodedOnlyHere, decodedOnlyBaseline }: PointResult): string[] {
  return [decodedUnderBoth, decodedOnlyHere, decodedOnlyBaseline].map((number) =>
    number === null ? "missing" : count(number),
  );
}

export function predictedText({ prediction }: PointResult, figure: Predicted): string | undefined {
  const value = prediction?.[figure] ?? undefined;
  return value === undefined ? undefined : value.toFixed(MEASURE_TEXT[figure].digits) + markOf(prediction, figure);
}

/** With fewer vehicles a replication, its totals are too skewed for Student's interval. */
const FEW_VEHICLES = 20;

function isThin({ vehicles, replications, throughput: { low, high } }: PointResult): boolean {
  return vehicles < FEW_VEHICLES * replications && (high ?? 0) - (low ?? 0) > 1e-9;
}

const hasOpenMedian = ({ downloadTimeMedian: { mean, low, high }, vehicles, hasVehicleRows }: PointResult): boolean =>
  hasVehicleRows && vehicles > 0 && (mean === null || (low !== null && high === null));

function identicalNotes(points: readonly PointResult[]): string[] {
  const identical = points.filter((point) => point.identical).length;
  if (identical === 0) return [];
  const where = identical === points.length ? "" : ` at ${count(identical)} of the ${count(points.length)} points`;
  return [
    `There is no interval${where}, because every replication gave the same results: they are one run, repeated.`,
    "The seed changes nothing that matters there. For an interval, vary the traffic or the messages.",
  ];
}

/** What a reader must know of these points' figures. */
export function readingNotes(
  points: readonly PointResult[],
  extras?: readonly Extra[],
  hasOnlyMessages = false,
): string[] {
  if (!countsVehicles(extras) || hasOnlyMessages) return identicalNotes(points);
  return [
    ...identicalNotes(points),
    ...(points.some(isThin)
      ? [
          `With under ${FEW_VEHICLES} measured vehicles a replication, the intervals of means are too narrow. That of the median is still right.`,
        ]
      : []),
    ...(points.some(({ unfinished }) => unfinished > 0)
      ? ["The median counts a vehicle that never decoded as the slowest. The mean time is of those that decoded."]
      : []),
    ...(points.some(hasOpenMedian)
      ? ["A time of ? or - lies among the vehicles that never decoded, or beyond the slowest of too few."]
      : []),
    ...(points.every(({ hasVehicleRows }) => hasVehicleRows)
      ? []
      : [
          "Some figures are missing: an earlier release stored these replications without their vehicles. --fresh runs them again.",
        ]),
  ];
}

export function labelText(label: Label): string {
  return String(typeof label === "number" ? Number(label.toPrecision(6)) : label);
}
