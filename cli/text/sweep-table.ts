import { count, counted } from "../../src/numbers.js";
import type { Estimate } from "../../src/study/estimate.js";
import { estimateText, labelText, MEASURE_TEXT } from "../../src/study/measure-text.js";
import type { Measure } from "../../src/study/measures.js";
import type { Sweep } from "../../src/study/sweep-folder.js";
import type { PointResult } from "../../src/study/sweep-results.js";
import { table } from "./table.js";

function labels(point: PointResult): string[] {
  return Object.values(point.values).map(labelText);
}

function sweepTable({ keys, points }: Sweep): string[] {
  const predicted = (text: (point: PointResult) => string | undefined, unit: string): string[][] =>
    points.some(text) ? [["predicted", unit, ...points.map((point) => text(point) ?? "-")]] : [];
  const measured = (measure: Measure): string[] => [
    MEASURE_TEXT[measure].title,
    MEASURE_TEXT[measure].unit,
    ...points.map((point) => estimateText(point[measure], measure)),
  ];
  const columns = [
    ...keys.map((key, axis) => ["", key, ...points.map((point) => labels(point)[axis])]),
    measured("shareDecoded"),
    ["never", "decoded", ...points.map(({ unfinished, vehicles }) => `${count(unfinished)} of ${count(vehicles)}`)],
    measured("downloadTime"),
    ...predicted(({ prediction }) => prediction?.downloadTime?.toFixed(1), "s"),
    measured("throughput"),
    ...predicted(({ prediction }) => prediction?.throughput.toFixed(2), "packets/s"),
  ];
  const rows = columns[0].map((_, row) => columns.map((cells) => cells[row]));
  return table("l".repeat(keys.length).padEnd(columns.length, "r"), rows);
}

function comparisonTable({ keys, points }: Sweep): string[] {
  const measures: Measure[] = ["shareDecoded", "downloadTime", "usefulThroughput", "wasted", "controlOverhead"];
  const rows = (estimatesOf: (point: PointResult) => Record<Measure, Estimate> | null, signed: boolean): string[][] =>
    points.flatMap((point) => {
      const estimates = estimatesOf(point);
      return estimates
        ? [[...labels(point), ...measures.map((measure) => estimateText(estimates[measure], measure, signed))]]
        : [];
    });
  return table("l".repeat(keys.length) + "r".repeat(measures.length), [
    [...keys.map(() => ""), ...measures.map((measure) => MEASURE_TEXT[measure].title)],
    [...keys, ...measures.map((measure) => MEASURE_TEXT[measure].unit)],
    ...rows((point) => point, false),
    "",
    `Differences from ${points[0].values.protocol}, on the same traffic:`,
    ...rows((point) => point.differences, true),
  ]);
}

export function sweepText(sweep: Sweep): string[] {
  const { kind, points, payloads } = sweep;
  const { replications } = points[0];
  return [
    ...(kind === "sweep" ? sweepTable(sweep) : comparisonTable(sweep)),
    "",
    replications > 1
      ? `± is the 95% interval across ${counted(replications, "replication")}.`
      : "One replication gives no interval.",
    ...(points.some(({ unfinished }) => unfinished > 0)
      ? ["Download time is of the vehicles that decoded, and leaves out those that never did."]
      : []),
    ...(points.some(({ prediction }) => prediction?.breaks.includes("stock")) && kind === "sweep"
      ? ["The prediction assumes more stock than the ramp gives: see twohop predict."]
      : []),
    ...(payloads ? [] : ["There were no payloads, so nothing was verified."]),
  ];
}
