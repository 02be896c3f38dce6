// A sweep's CSV files. A new column goes at the end, where no script that counts columns is upset by it.
import { csvLines } from "../results/csv.js";
import { VEHICLE_COLUMNS, type VehicleRow } from "../results/rows.js";
import type { Summary } from "../results/summary.js";
import type { Estimate } from "./estimate.js";
import { estimateOf } from "./measure-estimates.js";
import { byMeasure, MEASURE_NAMES } from "./measures.js";
import type { SweepPlan } from "./sweep-plan.js";
import type { PointResult, RowReader, Summaries } from "./sweep-results.js";

function csvOf(rows: readonly Record<string, unknown>[]): string {
  return csvLines([Object.keys(rows[0]), ...rows.map((row) => Object.values(row))]);
}

function estimateColumns<Name extends string>(
  names: readonly Name[],
  estimates: Record<Name, Estimate> | null,
  suffix = "",
): Record<string, unknown> {
  return Object.fromEntries(
    names.flatMap((name) => [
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
      const { decodedUnderBoth, decodedOnlyHere, decodedOnlyBaseline } = result;
      return {
        ...values,
        replications,
        vehicles,
        unfinished,
        ...estimateColumns(MEASURE_NAMES, result),
        predictedThroughput: prediction?.throughput,
        predictedAdjustedThroughput: prediction?.adjustedThroughput,
        predictedDownloadTime: prediction?.downloadTime,
        ...(kind === "comparison" && {
          ...estimateColumns(MEASURE_NAMES, result.differences, "Difference"),
          decodedUnderBoth,
          decodedOnlyHere,
          decodedOnlyBaseline,
        }),
        ...estimateColumns(["downloadTimeMedian", "downloadTimeP90"], result),
        predictionBreaks: prediction && [...prediction.breaks, ...(prediction.downloadTimeBreaks ?? [])].join("; "),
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
        ...byMeasure((name) => estimateOf(name, [summary]).mean),
      })),
    ),
  );
}

/** A replication at a time, so that a table of any length is written in little memory. */
export function* vehiclesTable(
  results: readonly PointResult[],
  summaries: Summaries,
  rowsOf: RowReader<VehicleRow>,
): Generator<string> {
  const leadOf = (point: number, number: number): Record<string, unknown> => ({
    ...results[point].values,
    replication: number + 1,
    seed: summaries[point][number]?.seed,
  });
  yield csvLines([[...Object.keys(leadOf(0, 0)), ...Object.keys(VEHICLE_COLUMNS)]]);
  for (const [point, own] of summaries.entries()) {
    for (const [number, summary] of own.entries()) {
      const lead = Object.values(leadOf(point, number));
      const rows = rowsOf({ point, number }, summary as Summary) ?? [];
      yield csvLines(rows.map((row) => [...lead, ...Object.values(row)]));
    }
  }
}
