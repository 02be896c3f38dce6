// The figures of each point of a sweep, from its replications.

import { sumOf } from "../base/arithmetic.js";
import type { VehicleRow } from "../results/rows.js";
import type { Summary } from "../results/summary.js";
import { type Expectation, expectationBeside } from "../theory/predict.js";
import { type Estimate, estimate, NO_ESTIMATE, type Ratio, withoutInterval } from "./estimate.js";
import type { ExtraDefinition, ExtraName } from "./extra-measures.js";
import type { Label } from "./grid.js";
import { differenceOf, estimateOf } from "./measure-estimates.js";
import { byMeasure, type Measure } from "./measures.js";
import { percentileEstimate } from "./percentile.js";
import { areOneRun } from "./same-runs.js";
import type { Replication, SweepPlan } from "./sweep-plan.js";

export type Percentile = "downloadTimeMedian" | "downloadTimeP90";

/** In a comparison, the vehicles that decoded under this protocol and the first, or under only one of the two. */
interface Pairing {
  decodedUnderBoth: number | null;
  decodedOnlyHere: number | null;
  decodedOnlyBaseline: number | null;
}

export interface PointResult extends Record<Measure | Percentile | ExtraName, Estimate>, Pairing {
  /** The varied keys. */
  values: Record<string, Label>;
  replications: number;
  /** Whether there are several, and all gave the same results. They are then one run, and no figure has an interval. */
  identical: boolean;
  /** Measured vehicles in all the replications, and those of them that never decoded. */
  vehicles: number;
  unfinished: number;
  /** If false, an earlier release stored some replication, and percentiles and pairs are null. */
  hasVehicleRows: boolean;
  prediction: Expectation | null;
  /** In a comparison, this protocol less the first, on the same traffic. Null for the first. */
  differences: Record<Measure | ExtraName, Estimate> | null;
}

/** By point and then by replication. One that has not been run is undefined. */
export type Summaries = (Summary | undefined)[][];

export type RowReader<Row> = (replication: Replication, summary: Summary) => Row[] | undefined;

export type Download = Pick<VehicleRow, "id" | "downloadTime">;

interface Sample {
  summaries: Summaries[number];
  rows: (Download[] | undefined)[];
}

const UNPAIRED: Pairing = { decodedUnderBoth: null, decodedOnlyHere: null, decodedOnlyBaseline: null };

/** The vehicles of a replication are the same under every protocol. */
function pairVehicles(own: readonly Download[][], baseline: readonly Download[][]): Pairing & { difference: Estimate } {
  let decodedOnlyHere = 0;
  let decodedOnlyBaseline = 0;
  const ratios = own.map((rows, number): Ratio => {
    const theirs = new Map(baseline[number].map(({ id, downloadTime }) => [id, downloadTime]));
    let total = 0;
    let both = 0;
    for (const { id, downloadTime } of rows) {
      const other = theirs.get(id) ?? null;
      if (downloadTime !== null && other !== null) {
        total += downloadTime - other;
        both++;
      } else if (downloadTime !== null) decodedOnlyHere++;
      else if (other !== null) decodedOnlyBaseline++;
    }
    return [total, both];
  });
  const decodedUnderBoth = sumOf(ratios, ([, both]) => both);
  return { decodedUnderBoth, decodedOnlyHere, decodedOnlyBaseline, difference: estimate(ratios) };
}

function compared(
  own: Sample,
  baseline: Sample,
  extras: readonly ExtraDefinition[],
): Pairing & Pick<PointResult, "differences"> {
  const shared = <Item>(items: readonly (Item | undefined)[]): Item[] =>
    items.filter((_, number) => own.summaries[number] && baseline.summaries[number]) as Item[];
  const rows = shared(own.rows);
  const theirs = shared(baseline.rows);
  const { difference, ...pairing } = [...rows, ...theirs].every(Boolean)
    ? pairVehicles(rows, theirs)
    : { ...UNPAIRED, difference: NO_ESTIMATE };
  const here = shared(own.summaries);
  const there = shared(baseline.summaries);
  const inTime = areOneRun(here) && areOneRun(there) ? withoutInterval(difference) : difference;
  const differences = {
    ...byMeasure((name) => (name === "downloadTime" ? inTime : differenceOf(name, here, there))),
    ...Object.fromEntries(extras.map((extra) => [extra.name, differenceOf(extra, here, there)])),
  };
  return { differences, ...pairing };
}

/** Only one point's vehicles, and its baseline's, are in memory at a time. */
export function pointResults(
  plan: SweepPlan,
  summaries: Summaries,
  rowsOf: RowReader<Download>,
  extras: readonly ExtraDefinition[] = [],
): PointResult[] {
  const { kind, keys, points } = plan;
  const protocols = kind === "comparison" ? new Set(points.map(({ labels }) => labels.at(-1))).size : 1;
  let baseline: Sample;
  return points.map(({ labels, scenario, prediction }, point) => {
    const done = summaries[point].filter((summary) => summary !== undefined);
    const rows = summaries[point].map((summary, number) => summary && rowsOf({ point, number }, summary));
    const own = { summaries: summaries[point], rows };
    if (point % protocols === 0) baseline = own;
    const times = rows.flatMap((some) => (some ? [some.map(({ downloadTime }) => downloadTime ?? Infinity)] : []));
    const hasVehicleRows = times.length === done.length;
    const identical = areOneRun(done);
    const percentile = (share: number): Estimate =>
      hasVehicleRows ? percentileEstimate(identical ? times.slice(0, 1) : times, share) : NO_ESTIMATE;
    return {
      values: Object.fromEntries(keys.map((key, axis) => [key, labels[axis]])),
      replications: done.length,
      identical,
      vehicles: sumOf(done, ({ vehicles }) => vehicles.measured),
      unfinished: sumOf(done, ({ vehicles }) => vehicles.measured - vehicles.decoded),
      hasVehicleRows,
      downloadTimeMedian: percentile(0.5),
      downloadTimeP90: percentile(0.9),
      ...byMeasure((name) => estimateOf(name, done)),
      ...Object.fromEntries(extras.map((extra) => [extra.name, estimateOf(extra, done)])),
      prediction: expectationBeside(scenario, prediction, done[0]?.content.size),
      ...(own === baseline ? { differences: null, ...UNPAIRED } : compared(own, baseline, extras)),
    };
  });
}
