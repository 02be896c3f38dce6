import { sumOf } from "../arithmetic.js";
import { csvLines } from "../results/csv.js";
import type { Summary } from "../results/summary.js";
import type { Expectation } from "../theory/predict.js";
import { type Estimate, estimate, pairedDifference } from "./estimate.js";
import type { Label } from "./grid.js";
import { byMeasure, MEASURE_NAMES, MEASURES, type Measure } from "./measures.js";
import type { SweepPlan } from "./sweep-plan.js";

export interface PointResult extends Record<Measure, Estimate> {
  /** The varied keys. */
  values: Record<string, Label>;
  replications: number;
  /** Measured vehicles in all the replications, and those of them that never decoded. */
  vehicles: number;
  unfinished: number;
  prediction: Expectation | null;
  /** In a comparison, this protocol less the first, replication by replication. Null for the first. */
  differences: Record<Measure, Estimate> | null;
}

/** By point and then by replication. One that has not been run is undefined. */
export type Summaries = (Summary | undefined)[][];

function differences(own: Summaries[number], baseline: Summaries[number]): Record<Measure, Estimate> {
  const both = (summaries: Summaries[number]): Summary[] =>
    summaries.filter((_, n) => own[n] && baseline[n]) as Summary[];
  return byMeasure((name) => pairedDifference(both(own).map(MEASURES[name]), both(baseline).map(MEASURES[name])));
}

export function pointResults({ kind, keys, points }: SweepPlan, summaries: Summaries): PointResult[] {
  const protocols = new Set(points.map(({ labels }) => labels.at(-1))).size;
  return points.map(({ labels, prediction }, point) => {
    const done = summaries[point].filter((summary) => summary !== undefined);
    const first = kind === "comparison" ? point - (point % protocols) : point;
    return {
      values: Object.fromEntries(keys.map((key, axis) => [key, labels[axis]])),
      replications: done.length,
      vehicles: sumOf(done, ({ vehicles }) => vehicles.measured),
      unfinished: sumOf(done, ({ vehicles }) => vehicles.measured - vehicles.decoded),
      ...byMeasure((name) => estimate(done.map(MEASURES[name]))),
      prediction,
      differences: first === point ? null : differences(summaries[point], summaries[first]),
    };
  });
}

function csvOf(rows: readonly Record<string, unknown>[]): string {
  return csvLines([Object.keys(rows[0]), ...rows.map((row) => Object.values(row))]);
}

function estimateColumns(estimates: Record<Measure, Estimate> | null, suffix: string): Record<string, unknown> {
  return Object.fromEntries(
    MEASURE_NAMES.flatMap((name) => [
      [`${name}${suffix}`, estimates?.[name].mean],
      [`${name}${suffix}Low`, estimates?.[name].low],
      [`${name}${suffix}High`, estimates?.[name].high],
    ]),
  );
}

export function resultsCsv(kind: SweepPlan["kind"], results: readonly PointResult[]): string {
  return csvOf(
    results.map((result) => {
      const { values, replications, vehicles, unfinished, prediction } = result;
      return {
        ...values,
        replications,
        vehicles,
        unfinished,
        ...estimateColumns(result, ""),
        predictedThroughput: prediction?.throughput,
        predictedAdjustedThroughput: prediction?.adjustedThroughput,
        predictedDownloadTime: prediction?.downloadTime,
        ...(kind === "comparison" ? estimateColumns(result.differences, "Difference") : {}),
      };
    }),
  );
}

export function replicationsCsv(results: readonly PointResult[], summaries: Summaries): string {
  return csvOf(
    results.flatMap(({ values }, point) =>
      (summaries[point] as Summary[]).map((summary, number) => ({
        ...values,
        replication: number + 1,
        seed: summary.seed,
        vehicles: summary.vehicles.measured,
        unfinished: summary.vehicles.measured - summary.vehicles.decoded,
        ...byMeasure((name) => estimate([MEASURES[name](summary)]).mean),
      })),
    ),
  );
}
