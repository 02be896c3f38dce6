// A sweep's CSV files. A new column goes at the end, where no script that counts columns is upset by it.

import { sumOf } from "../base/arithmetic.js";
import { csvLines } from "../results/folder/csv.js";
import { DOWNLOAD_COLUMNS, type DownloadRow, type VehicleRow, vehicleColumns } from "../results/rows.js";
import type { Downloads, Summary } from "../results/summary.js";
import { DOWNLOAD_MEASURES, type DownloadMeasure, downloadMeasure } from "./download-measures.js";
import type { Estimate } from "./estimate.js";
import type { Extra, ExtraDefinition } from "./extra-measures.js";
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

export function resultsCsv(kind: SweepPlan["kind"], results: readonly PointResult[], extras: readonly Extra[]): string {
  const names = extras.map(({ name }) => name);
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
        ...estimateColumns(names, result),
        ...(kind === "comparison" && estimateColumns(names, result.differences, "Difference")),
        identical: result.identical,
      };
    }),
  );
}

export function replicationsCsv(
  results: readonly PointResult[],
  summaries: Summaries,
  extras: readonly ExtraDefinition[],
): string {
  return csvOf(
    results.flatMap(({ values }, point) =>
      (summaries[point] as Summary[]).map((summary, number) => ({
        ...values,
        replication: number + 1,
        seed: summary.seed,
        vehicles: summary.vehicles.measured,
        unfinished: summary.vehicles.measured - summary.vehicles.decoded,
        ...byMeasure((name) => estimateOf(name, [summary]).mean),
        ...Object.fromEntries(extras.map((extra) => [extra.name, estimateOf(extra, [summary]).mean])),
      })),
    ),
  );
}

function leads(
  results: readonly PointResult[],
  summaries: Summaries,
): (point: number, number: number) => Record<string, unknown> {
  return (point, number) => ({
    ...results[point].values,
    replication: number + 1,
    seed: summaries[point][number]?.seed,
  });
}

/** A replication at a time, so that a table of any length is written in little memory. */
export function* vehiclesTable(
  results: readonly PointResult[],
  summaries: Summaries,
  extras: readonly ExtraDefinition[],
  rowsOf: RowReader<VehicleRow>,
): Generator<string> {
  const leadOf = leads(results, summaries);
  const isMixed = summaries.flat().some((summary) => summary?.groups);
  const hasCellular = summaries.flat().some((summary) => summary?.packets.fromCellular !== undefined);
  const metrics = extras.filter(({ name }) => name.startsWith("metric."));
  const names = [
    ...Object.keys(vehicleColumns(isMixed, hasCellular)),
    ...metrics.map(({ name }) => name),
  ] as (keyof VehicleRow)[];
  yield csvLines([[...Object.keys(leadOf(0, 0)), ...names]]);
  for (const [point, own] of summaries.entries()) {
    for (const [number, summary] of own.entries()) {
      const lead = Object.values(leadOf(point, number));
      const rows = rowsOf({ point, number }, summary as Summary) ?? [];
      // A replication has no column for what it never counted.
      const zeros = metrics.filter(({ ratio }) => ratio(summary as Summary)[1] > 0).map(({ name }) => name as string);
      const cell = (row: VehicleRow, name: keyof VehicleRow): unknown =>
        name in row ? row[name] : zeros.includes(name) ? 0 : null;
      yield csvLines(rows.map((row) => [...lead, ...names.map((name) => cell(row, name))]));
    }
  }
}

export function* downloadsTable(
  results: readonly PointResult[],
  summaries: Summaries,
  rowsOf: RowReader<DownloadRow>,
): Generator<string> {
  const leadOf = leads(results, summaries);
  const names = Object.keys(DOWNLOAD_COLUMNS) as (keyof DownloadRow)[];
  yield csvLines([[...Object.keys(leadOf(0, 0)), ...names]]);
  for (const [point, own] of summaries.entries()) {
    for (const [number, summary] of own.entries()) {
      const lead = Object.values(leadOf(point, number));
      const rows = rowsOf({ point, number }, summary as Summary) ?? [];
      yield csvLines(rows.map((row) => [...lead, ...names.map((name) => row[name])]));
    }
  }
}

/** A row for each file, or each group, of each point. */
export function* breakdownTable(
  by: "file" | "group",
  results: readonly PointResult[],
  summaries: Summaries,
): Generator<string> {
  const partsOf = ({ files = [], groups = {} }: Summary): Map<string, Downloads> =>
    new Map<string, Downloads>(by === "file" ? files.map((file) => [file.id, file]) : Object.entries(groups));
  const measures = Object.keys(DOWNLOAD_MEASURES) as DownloadMeasure[];
  yield csvLines([[...Object.keys(results[0].values), by, "wanted", ...Object.keys(estimateColumns(measures, null))]]);
  for (const [point, { values }] of results.entries()) {
    const own = summaries[point] as Summary[];
    const parts = new Map(own.map((summary) => [summary, partsOf(summary)]));
    const rows = [...partsOf(own[0]).keys()].map((name) => {
      const pick = (summary: Summary): Downloads | undefined => parts.get(summary)?.get(name);
      const estimates = Object.fromEntries(
        measures.map((measure) => [measure, estimateOf(downloadMeasure(measure, pick), own)]),
      );
      return [
        ...Object.values(values),
        name,
        sumOf(own, (summary) => pick(summary)?.wanted ?? 0),
        ...Object.values(estimateColumns<string>(measures, estimates)),
      ];
    });
    yield csvLines(rows);
  }
}
