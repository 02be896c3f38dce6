import { count, counted, decimal, significant } from "../../base/numbers.js";
import { countedVehicles, type Metric, type MetricTotals, type Summary } from "../summary.js";

export function metricNumber(value: number): string {
  return Number.isInteger(value) && Math.abs(value) < 1e15 ? count(value) : significant(value);
}

/** The nodes and the time that a run's own measures cover. */
export function metricCoverage(summary: Summary): string {
  const { metrics = {}, vehicles, measuredFrom } = summary;
  const covered = countedVehicles(summary);
  const since = measuredFrom === undefined ? "" : `, from ${decimal(measuredFrom)} s on`;
  const ofVehicles =
    covered === vehicles.total ? `of all ${counted(covered, "vehicle")}` : `of ${counted(covered, "measured vehicle")}`;
  const hasInfostations = Object.values(metrics).some(({ infostations }) => infostations);
  const caution = "; those at infostations cover all vehicles, measured or not";
  return ofVehicles + since + (hasInfostations && covered < vehicles.total ? caution : "");
}

/** A measure over the vehicles, and over the infostations, as far as each has it. */
export function metricText({ kind, infostations, allVehicles, server, ...vehicles }: Metric): string {
  const phrase = ({ total, count: samples, mean }: MetricTotals, aNode: string): string =>
    kind === "count"
      ? `${metricNumber(total)} in all, ${metricNumber(mean as number)} ${aNode}`
      : `mean ${metricNumber(mean as number)} of ${counted(samples, "sample")}`;
  const parts = [
    ...(vehicles.count > 0 ? [phrase(vehicles, "a vehicle")] : []),
    ...(allVehicles ? [`with the unmeasured vehicles ${phrase(allVehicles, "each")}`] : []),
    ...(infostations?.count ? [`at infostations ${phrase(infostations, "each")}`] : []),
    ...(server?.count ? [`at the server ${kind === "count" ? metricNumber(server.total) : phrase(server, "")}`] : []),
  ];
  return parts.join("; ") || "none at a measured vehicle";
}

/** The measures in a vehicle's row, by their own names. */
export function metricsOf(row: object): [name: string, value: number | null][] {
  return Object.entries(row).flatMap(([column, value]): [string, number | null][] =>
    column.startsWith("metric.") ? [[column.slice("metric.".length), value]] : [],
  );
}
