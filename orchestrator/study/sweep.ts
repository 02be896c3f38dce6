import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { InputError, Interrupted, isExpected, RunError } from "../../src/base/errors.js";
import { type Inputs, relocated } from "../../src/inputs/inputs.js";
import { repeatWarnings } from "../../src/inputs/kept-inputs.js";
import { Snapshot } from "../../src/inputs/snapshot.js";
import { labelOf } from "../../src/results/folder/folders.js";
import type { LoadedScenario } from "../../src/scenario/loading/load.js";
import { storedSummary, storeReplication } from "../../src/study/replication-files.js";
import {
  assertUsable,
  beginSweep,
  clearSweep,
  finishSweep,
  otherBuildIn,
  readSweep,
  SWEEPS,
  type Sweep,
  shrinkageWarnings,
} from "../../src/study/sweep-folder.js";
import { describeReplication, type Replication, replicationsOf, type SweepPlan } from "../../src/study/sweep-plan.js";
import type { Job } from "../replication/job.js";
import { type NamedBatch, runLocally } from "../replication/pool.js";
import { inputFinder, unreadWarnings } from "../run/input-finder.js";
import { type HostOptions, hostOptions } from "../run/run.js";
import { checkPoints } from "./check-points.js";
import { checkedGrid, fingerprintUnder, inputsOf, planOf, type SweepRequest, usualReplications } from "./planning.js";

export interface StudyOptions extends HostOptions {
  /** Runs of each point, on consecutive seeds. Default: 10. */
  replications?: number;
  /** The folder: new, empty, or one that holds the same sweep. Default: one under sweeps/, named after the sweep. */
  out?: string;
  /** "I/N" runs only part I of N, from 1, and writes no tables. */
  shard?: string;
  /** A Redis server's URL. The replications then run wherever `twohop worker` does. */
  queue?: string;
  /** Runs every replication again, in place of those that are stored. */
  fresh?: boolean;
}

export interface FinishedSweep extends Sweep {
  /** How many replications were taken from the folder, and not run by this call. */
  readonly reused: number;
}

interface Study {
  plan: SweepPlan;
  folder: string;
  /** Whether the folder holds this sweep as another build made it, which is to be replaced. */
  replaces: boolean;
  snapshot: Snapshot;
  /** By point, as are the next: its inputs, and its scenario on their copies. */
  inputs: readonly Inputs[];
  points: readonly LoadedScenario[];
  settings: Pick<Job, "payloads" | "timeout" | "transport">;
  warn(message: string): void;
}

function batchOf(study: Study, missing: readonly Replication[], fresh: boolean, onStored: () => void): NamedBatch {
  const { plan, folder, snapshot, inputs, points, settings, warn } = study;
  // A queue may hold results under the usual ids.
  const mark = plan.fingerprint.slice(0, 32) + (fresh ? `-${randomUUID().slice(0, 8)}` : "");
  const seedOf = ({ point, number }: Replication): number => points[point].scenario.seed + number;
  return {
    count: missing.length,
    id: (index) => `${mark}-${missing[index].point}-${missing[index].number}`,
    job(index) {
      const scenario = { ...points[missing[index].point].scenario, seed: seedOf(missing[index]) };
      return { ...settings, scenario, observed: false, snapshot: snapshot.folder };
    },
    parcel(index) {
      const { scenario, files, links } = inputs[missing[index].point];
      return {
        scenario: { ...relocated(scenario, (path) => path), seed: seedOf(missing[index]) },
        files: files.map((file) => ({
          path: file.path,
          copy: snapshot.copyOf(file),
          sha256: snapshot.digestOf(file).sha256,
        })),
        links,
      };
    },
    name: (index) => describeReplication(plan, missing[index]),
    refuse: (index) => points[missing[index].point].refuse,
    take(index, { warnings, ...results }) {
      snapshot.assertIntact();
      storeReplication(folder, missing[index], results);
      for (const warning of warnings ?? []) warn(warning);
      onStored();
    },
  };
}

/** Runs the replications that the folder lacks, stores each as it ends, and returns how many it had. */
async function fill(study: Study, options: StudyOptions, onVetted: () => void): Promise<number> {
  const { plan, folder, points, settings, warn } = study;
  const { processes, signal, onProgress } = hostOptions(options);
  const { fresh = false, shard, onNotice } = options;
  const wanted = replicationsOf(plan, shard);
  const missing = fresh ? wanted : wanted.filter((replication) => !storedSummary(folder, replication));
  const reused = wanted.length - missing.length;
  let stored = reused;
  const batch = batchOf(study, missing, fresh, () => stored++);
  const progress = (share: number): void => onProgress?.(1 - ((1 - share) * missing.length) / wanted.length);
  const queue =
    options.queue === undefined
      ? undefined
      : await (await import("../queue/submitter.js")).openSubmitter(options.queue);
  let begun = false;
  try {
    const abreast = queue || processes === "per-node" ? 1 : Math.min(processes, missing.length);
    if (reused === 0) await checkPoints(points, { ...settings, signal, onWarning: warn, abreast });
    onVetted();
    for (const warning of shrinkageWarnings(folder, plan, fresh && shard === undefined)) warn(warning);
    if (fresh) clearSweep(folder, shard === undefined ? undefined : wanted);
    beginSweep(folder, plan, study.replaces);
    begun = true;
    if (queue) await queue.run(batch, { signal, onProgress: progress, onNotice });
    else await runLocally(batch, { signal, onProgress: progress, processes });
    return reused;
  } catch (error) {
    if (begun && (error instanceof Interrupted || error instanceof RunError)) {
      const again = `The same command${fresh ? " without --fresh" : ""} runs the rest`;
      error.message += `\n${stored} of ${wanted.length} replications are stored in ${folder}. ${again}`;
    }
    throw error;
  } finally {
    await queue?.close();
  }
}

function madeByAnotherBuild(folder: string, other: string, { build }: SweepPlan): InputError {
  return new InputError(
    `${folder}: was made by twohop ${other}, and this is ${build}, whose results could differ. It still opens with ` +
      "twohop report. Choose another --out, or replace all of it with --fresh and no --shard",
  );
}

/** Runs a sweep on one snapshot of its inputs. Bad input leaves no folder. */
export async function runSweep(request: SweepRequest, options: StudyOptions): Promise<FinishedSweep> {
  const { signal, onWarning, payloads, timeout, transport } = hostOptions(options);
  const { replications = usualReplications(request), shard } = options;
  const grid = checkedGrid(request, replications, payloads);
  const snapshot = new Snapshot();
  // Replications on SUMO's traffic say the same things, with other counts.
  const kinds = new Set<string>();
  const warn = (message: string): void => {
    const kind = message.replace(/ \((once|\d+ times)[^()]*\)$/, "");
    if (!kinds.has(kind)) onWarning?.(snapshot.retell(message));
    kinds.add(kind);
  };
  try {
    const finder = inputFinder({ timeout, signal, onWarning });
    const inputs = await inputsOf(grid, finder);
    await snapshot.take(inputs, signal);
    const plan = planOf(request, { grid, inputs, snapshot }, { replications, payloads });
    const folder = options.out ?? join(SWEEPS, `${labelOf(grid[0].loaded.name)}-${plan.fingerprint.slice(0, 8)}`);
    const other = otherBuildIn(folder, plan, (build) => fingerprintUnder(build, plan, { inputs, snapshot }));
    const replaces = other !== undefined;
    if (!replaces) assertUsable(folder, plan);
    else if (!options.fresh || shard !== undefined) throw madeByAnotherBuild(folder, other, plan);
    for (const warning of grid.flatMap(({ loaded }) => loaded.warnings ?? [])) warn(warning);
    const { repeats } = grid[0].loaded;
    for (const warning of repeats === undefined ? [] : repeatWarnings(repeats, plan.inputs ?? [])) warn(warning);
    const points = grid.map(({ loaded }, point) => ({ ...loaded, scenario: snapshot.place(inputs[point].scenario) }));
    const study = {
      plan,
      folder,
      replaces,
      snapshot,
      inputs,
      points,
      settings: { payloads, timeout, transport },
      warn,
    };
    const reused = await fill(study, options, () => unreadWarnings(finder).map(warn));
    return { ...(shard === undefined ? finishSweep(folder, plan) : readSweep(folder)), reused };
  } catch (error) {
    if (isExpected(error)) error.message = snapshot.retell(error.message);
    throw error;
  } finally {
    snapshot.release();
  }
}
