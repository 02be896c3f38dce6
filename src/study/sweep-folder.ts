// A sweep's folder. Every file in it is written whole, so any number of processes may work in it, or be killed.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { makeFolder, occupied } from "../results/folders.js";
import { jsonText, readStored, readVersioned, writeWhole } from "../results/stored-file.js";
import type { Summary } from "../results/summary.js";
import type { Replication, SweepPlan } from "./sweep-plan.js";
import { type PointResult, pointResults, replicationsCsv, resultsCsv, type Summaries } from "./sweep-results.js";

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
}

function pathOf(folder: string, { point, number }: Replication): string {
  return join(folder, "replications", `${point + 1}-${number + 1}.json`);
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
  const { fingerprint, twohop } = readPlan(folder);
  if (fingerprint === plan.fingerprint) return;
  const cause =
    twohop === plan.twohop ? "its scenario, files, values or flags differ" : `it was started by twohop ${twohop}`;
  throw new InputError(`${folder}: holds another sweep: ${cause}. Nothing is overwritten: choose another --out`);
}

export function beginSweep(folder: string, plan: SweepPlan): void {
  makeFolder(folder);
  assertUsable(folder, plan);
  writeWhole(join(folder, PLAN_FILE), jsonText(plan));
  makeFolder(join(folder, "replications"));
}

export function storeReplication(folder: string, replication: Replication, summary: Summary): void {
  writeWhole(pathOf(folder, replication), jsonText(summary));
}

/** A file that a power cut left unreadable counts as not run. */
export function storedReplication(folder: string, replication: Replication): Summary | undefined {
  try {
    return existsSync(pathOf(folder, replication))
      ? readStored<Summary>(pathOf(folder, replication), JSON.parse)
      : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function gather(folder: string, plan: SweepPlan): { sweep: Sweep; summaries: Summaries } {
  const { kind, keys, payloads, points, replications } = plan;
  const summaries = points.map((_, point) =>
    Array.from({ length: replications }, (_, number) => storedReplication(folder, { point, number })),
  );
  const missing = summaries.flat().filter((summary) => summary === undefined).length;
  return { sweep: { folder, kind, keys, payloads, missing, points: pointResults(plan, summaries) }, summaries };
}

export function readSweep(folder: string): Sweep {
  return gather(folder, readPlan(folder)).sweep;
}

/** Writes the tables, if no replication is missing. */
export function finishSweep(folder: string, plan: SweepPlan): Sweep {
  const { sweep, summaries } = gather(folder, plan);
  if (sweep.missing > 0) return sweep;
  writeWhole(join(folder, "replications.csv"), replicationsCsv(sweep.points, summaries));
  writeWhole(join(folder, "results.csv"), resultsCsv(plan.kind, sweep.points));
  return sweep;
}
