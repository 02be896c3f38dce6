// A sweep's folder. Every file in it is written whole, so any number of processes may work in it, or be killed.

import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { counted } from "../base/numbers.js";
import { changesFrom } from "../inputs/digest.js";
import { REPORTS } from "../results/folder/file-names.js";
import { makeFolder, occupied } from "../results/folder/folders.js";
import { readVersioned, writeWhole } from "../results/folder/stored-file.js";
import { type DownloadRow, extraVehicleColumn, VEHICLE_COLUMNS } from "../results/rows.js";
import { listsDownloads } from "../scenario/scenario.js";
import { jsonText } from "../system/json-text.js";
import { type Extra, type ExtraDefinition, extraMeasures } from "./extra-measures.js";
import {
  REPLICATIONS,
  removeReplication,
  storedDownloads,
  storedSummary,
  storedVehicles,
} from "./replication-files.js";
import type { Replication, SweepPlan } from "./sweep-plan.js";
import { type Download, type PointResult, pointResults, type RowReader, type Summaries } from "./sweep-results.js";
import { breakdownTable, downloadsTable, replicationsCsv, resultsCsv, vehiclesTable } from "./sweep-tables.js";

const TABLES = ["results.csv", "replications.csv", "vehicles.csv", "downloads.csv", "files.csv", "groups.csv"];

export const SWEEPS = "sweeps";
export const PLAN_FILE = "sweep.json";

/** A sweep or a comparison, as far as it has been run. */
export interface Sweep {
  readonly folder: string;
  readonly kind: SweepPlan["kind"];
  readonly keys: string[];
  readonly payloads: boolean;
  /** Replications that are still to be run, in all points together. */
  readonly missing: number;
  readonly points: PointResult[];
  /** The measures that not every sweep has, such as a protocol's own. Each point has an estimate under each `name`. */
  readonly extras?: Extra[];
}

export function readPlan(folder: string): SweepPlan {
  if (!existsSync(join(folder, PLAN_FILE)))
    throw new InputError(`${folder}: is not a sweep's folder: it has no ${PLAN_FILE}`);
  return readVersioned(join(folder, PLAN_FILE));
}

/** Throws unless the folder is new, empty, or holds the same sweep. */
export function assertUsable(folder: string, plan: SweepPlan): void {
  if (!existsSync(folder)) return;
  if (!statSync(folder).isDirectory()) throw occupied(folder);
  const names = readdirSync(folder).filter((name) => !name.endsWith(".part"));
  if (names.length === 0) return;
  if (!names.includes(PLAN_FILE)) throw occupied(folder);
  const { fingerprint, inputs = [] } = readPlan(folder);
  if (fingerprint === plan.fingerprint) return;
  const [change] = changesFrom(inputs, plan.inputs ?? []);
  const cause = `its scenario, files, values or flags differ${change === undefined ? "" : ` (${change})`}`;
  throw new InputError(`${folder}: holds another sweep: ${cause}. Nothing is overwritten: choose another --out`);
}

/**
 * The build that made the sweep in this folder, if that is the same sweep as `plan` by another build.
 * `fingerprintUnder` gives the fingerprint that a build has for `plan`.
 */
export function otherBuildIn(
  folder: string,
  plan: SweepPlan,
  fingerprintUnder: (build: string) => string,
): string | undefined {
  if (!existsSync(join(folder, PLAN_FILE))) return undefined;
  const { twohop, build = twohop, fingerprint } = readPlan(folder);
  return build !== plan.build && fingerprint === fingerprintUnder(build) ? build : undefined;
}

/** With `replaces`, the folder has another build's plan, and none of its results. */
export function beginSweep(folder: string, plan: SweepPlan, replaces = false): void {
  makeFolder(folder);
  if (!replaces) assertUsable(folder, plan);
  writeWhole(join(folder, PLAN_FILE), jsonText(plan));
  makeFolder(join(folder, REPLICATIONS));
}

/** Removes these replications, or all, and whatever was made from them. */
export function clearSweep(folder: string, only?: readonly Replication[]): void {
  for (const name of [...TABLES, "report.html"]) rmSync(join(folder, name), { force: true });
  for (const name of only ? [] : [REPLICATIONS, REPORTS]) rmSync(join(folder, name), { recursive: true, force: true });
  for (const replication of only ?? []) removeReplication(folder, replication);
}

/** For a plan that asks for fewer replications than the folder has. */
export function shrinkageWarnings(folder: string, { replications }: SweepPlan, fresh: boolean): string[] {
  const names = existsSync(join(folder, REPLICATIONS)) ? readdirSync(join(folder, REPLICATIONS)) : [];
  const most = names.reduce((last, name) => Math.max(last, Number(/^\d+-(\d+)\.json$/.exec(name)?.[1] ?? 0)), 0);
  if (most <= replications) return [];
  return [
    `${folder} holds ${counted(most, "replication")} of a point, and its tables will now be of only ${replications}. ` +
      (fresh ? "--fresh removes the others" : `The others stay stored: --replications ${most} brings them back`),
  ];
}

function gather(folder: string, plan: SweepPlan): { sweep: Sweep; summaries: Summaries; extras: ExtraDefinition[] } {
  const { kind, keys, payloads, points, replications } = plan;
  const summaries = points.map((_, point) =>
    Array.from({ length: replications }, (_, number) => storedSummary(folder, { point, number })),
  );
  const missing = summaries.flat().filter((summary) => summary === undefined).length;
  const extras = extraMeasures(summaries.flat().filter((summary) => summary !== undefined));
  const downloadsOf: RowReader<Download> = (replication, summary) =>
    storedVehicles<Download>(folder, replication, summary, { id: "text", downloadTime: "number" });
  const results = pointResults(plan, summaries, downloadsOf, extras);
  const described = extras.length > 0 && { extras: extras.map(({ ratio: _, kind: __, ...text }) => text) };
  return { sweep: { folder, kind, keys, payloads, missing, points: results, ...described }, summaries, extras };
}

export function readSweep(folder: string): Sweep {
  return gather(folder, readPlan(folder)).sweep;
}

/** Writes the tables, if no replication is missing. */
export function finishSweep(folder: string, plan: SweepPlan): Sweep {
  const { sweep, summaries, extras } = gather(folder, plan);
  if (sweep.missing > 0) return sweep;
  const { points } = sweep;
  const rows = vehiclesTable(points, summaries, extras, (replication, summary) =>
    storedVehicles(folder, replication, summary, VEHICLE_COLUMNS, extraVehicleColumn),
  );
  if (points.every(({ hasVehicleRows }) => hasVehicleRows)) writeWhole(join(folder, "vehicles.csv"), rows);
  else rmSync(join(folder, "vehicles.csv"), { force: true });
  if (plan.points.some(({ scenario }) => listsDownloads(scenario))) {
    const downloadsOf: RowReader<DownloadRow> = (replication, summary) => {
      const own = storedDownloads(folder, replication, summary);
      if (own) return own;
      throw new InputError(`${folder}: ${REPLICATIONS}/ has lost some downloads' rows. --fresh runs them again`);
    };
    writeWhole(join(folder, "downloads.csv"), downloadsTable(points, summaries, downloadsOf));
  }
  if (summaries.flat().some((summary) => summary?.files))
    writeWhole(join(folder, "files.csv"), breakdownTable("file", points, summaries));
  if (summaries.flat().some((summary) => summary?.groups))
    writeWhole(join(folder, "groups.csv"), breakdownTable("group", points, summaries));
  writeWhole(join(folder, "replications.csv"), replicationsCsv(points, summaries, extras));
  writeWhole(join(folder, "results.csv"), resultsCsv(plan.kind, points, extras));
  return sweep;
}
