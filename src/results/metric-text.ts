import { count, counted, significant } from "../base/numbers.js";
import type { Metric, MetricTotals } from "./summary.js";

export function metricNumber(value: number): string {
  return Number.isInteger(value) && Math.abs(value) < 1e15 ? count(value) : significant(value);
}

/** A measure over the vehicles, and over the infostations, as far as each has it. */
export function metricText({ kind, infostations, ...vehicles }: Metric): string {
  const phrase = ({ total, count: samples, mean }: MetricTotals, aNode: string): string =>
    kind === "count"
      ? `${metricNumber(total)} in all, ${metricNumber(mean as number)} ${aNode}`
      : `mean ${metricNumber(mean as number)} of ${counted(samples, "sample")}`;
  const parts = [
    ...(vehicles.count > 0 ? [phrase(vehicles, "a vehicle")] : []),
    ...(infostations ? [`at infostations ${phrase(infostations, "each")}`] : []),
  ];
  return parts.join("; ") || "none at a measured vehicle";
}

/** The measures in a vehicle's row, by their own names. */
export function metricsOf(row: object): [name: string, value: number | null][] {
  return Object.entries(row).flatMap(([column, value]): [string, number | null][] =>
    column.startsWith("metric.") ? [[column.slice("metric.".length), value]] : [],
  );
}
