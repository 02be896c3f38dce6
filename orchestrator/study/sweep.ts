import { join } from "node:path";
import { InputError, Interrupted, RunError } from "../../src/errors.js";
import { VERSION } from "../../src/installation.js";
import { LIMITS } from "../../src/limits.js";
import { Movement } from "../../src/mobility/movement.js";
import { labelOf } from "../../src/results/folders.js";
import { FORMAT } from "../../src/results/summary.js";
import { type Override, showKeyPath } from "../../src/scenario/overrides.js";
import { isTraced, type Scenario } from "../../src/scenario/scenario.js";
import type { ScenarioSource } from "../../src/scenario/source.js";
import type { Axis } from "../../src/study/axis.js";
import { type GridPoint, gridOf } from "../../src/study/grid.js";
import { fingerprint } from "../../src/study/inputs.js";
import {
  assertUsable,
  beginSweep,
  finishSweep,
  readSweep,
  SWEEPS,
  type Sweep,
  storedReplication,
  storeReplication,
} from "../../src/study/sweep-folder.js";
import { describeReplication, replicationsOf, type SweepPlan, scenarioOf } from "../../src/study/sweep-plan.js";
import { expectationFor } from "../../src/theory/predict.js";
import { assertPractical } from "../demand.js";
import { Emulation, type EmulationOptions } from "../emulation.js";
import { type HostOptions, hostOptions } from "../run.js";
import { type NamedBatch, runLocally } from "./pool.js";

export interface StudyOptions extends HostOptions {
  /** Runs of each point, on consecutive seeds. Default: 10. */
  replications?: number;
  /** The folder: new, empty, or one that holds the same sweep. Default: one under sweeps/, named after the sweep. */
  out?: string;
  /** "I/N" runs only part I of N, from 1, and writes no tables. */
  shard?: string;
  /** A Redis server's URL. The replications then run wherever `twohop worker` does. */
  queue?: string;
}

interface SweepRequest {
  source: ScenarioSource;
  overrides: readonly Override[];
  axes: readonly Axis[];
  /** For a comparison. */
  protocols?: Axis;
  command?: string[];
}

const MOST_VETTED = 8;

function planOf(
  request: SweepRequest,
  replications: number,
  payloads: boolean,
): { plan: SweepPlan; grid: GridPoint[] } {
  const { source, overrides, protocols, command = null } = request;
  const axes = protocols ? [...request.axes, protocols] : request.axes;
  const grid = gridOf(source, overrides, axes);
  for (const { loaded } of grid) assertPractical(loaded);
  if (!Number.isInteger(replications) || replications < 1 || replications * grid.length > LIMITS.replications) {
    const most = Math.floor(LIMITS.replications / grid.length);
    throw new InputError(
      `replications: must be a whole number from 1 to ${most} for this grid, but is ${replications}`,
    );
  }
  if (protocols && new Set(grid.map(({ labels }) => labels.at(-1))).size < Math.max(2, protocols.values.length)) {
    throw new InputError(`${protocols.origin}: name two or more protocols, each once`);
  }
  const kind = protocols ? "comparison" : "sweep";
  const keys = axes.map(({ path }) => showKeyPath(path));
  const points = grid.map(({ labels, loaded: { scenario } }) => ({
    labels,
    scenario,
    prediction: expectationFor(scenario),
  }));
  const mark = fingerprint(
    points.map(({ scenario }) => scenario),
    [VERSION, kind, keys, payloads],
  );
  return {
    grid,
    plan: { format: FORMAT, kind, fingerprint: mark, twohop: VERSION, command, payloads, replications, keys, points },
  };
}

/** Only a start shows whether a protocol loads and a trace reads. Asking now spares a refusal hours in. */
async function vet(
  grid: readonly GridPoint[],
  { onWarning, ...options }: Omit<EmulationOptions, "processes" | "log" | "keepFiles">,
): Promise<void> {
  const riskOf = (scenario: Scenario): string =>
    JSON.stringify([scenario.protocol, isTraced(scenario) && [scenario.traffic, scenario.road.infostations]]);
  // Of points that are alike in that, the last stands for all: ranges mostly ascend, so it needs the most memory.
  const distinct = new Map(grid.map(({ loaded }) => [riskOf(loaded.scenario), loaded]));
  // The rest of a long list is still tried early, in the first round of replications.
  const sample = [...distinct.values()].filter((_, index) => index < MOST_VETTED || index === distinct.size - 1);
  const warnings = new Set<string>();
  const movement = new Movement();
  const trial = { ...options, movement, onWarning: (warning: string) => warnings.add(warning) };
  try {
    for (const loaded of sample) {
      const emulation = new Emulation(loaded, { ...trial, processes: 1, log: "none", keepFiles: false });
      await emulation.prepare().finally(() => emulation.close());
    }
  } finally {
    movement.release();
  }
  for (const warning of warnings) onWarning?.(warning);
}

/** Runs the replications that the folder lacks, and stores each as it ends. Bad input leaves no folder. */
export async function runSweep(request: SweepRequest, options: StudyOptions): Promise<Sweep> {
  const { processes, signal, onProgress, onWarning, ...settings } = hostOptions(options);
  const { plan, grid } = planOf(request, options.replications ?? 10, settings.payloads);
  const folder = options.out ?? join(SWEEPS, `${labelOf(request.source.name)}-${plan.fingerprint.slice(0, 8)}`);
  assertUsable(folder, plan);

  const wanted = replicationsOf(plan, options.shard);
  const missing = wanted.filter((replication) => !storedReplication(folder, replication));
  let stored = wanted.length - missing.length;
  const batch: NamedBatch = {
    count: missing.length,
    id: (index) => `${plan.fingerprint.slice(0, 32)}-${missing[index].point}-${missing[index].number}`,
    job: (index) => ({ ...settings, scenario: scenarioOf(plan, missing[index]), observed: false }),
    name: (index) => describeReplication(plan, missing[index]),
    refuse: (index) => grid[missing[index].point].loaded.refuse,
    take(index, { summary }) {
      storeReplication(folder, missing[index], summary);
      stored++;
    },
  };
  const progress = (share: number): void => onProgress?.(1 - ((1 - share) * missing.length) / wanted.length);
  const watch = { signal, onProgress: progress };
  const queue =
    options.queue === undefined
      ? undefined
      : await (await import("../queue/submitter.js")).openSubmitter(options.queue);
  let begun = false;
  try {
    const abreast = queue || processes === "per-node" ? 1 : Math.min(processes, missing.length);
    if (stored === 0) await vet(grid, { ...settings, signal, onWarning, abreast });
    beginSweep(folder, plan);
    begun = true;
    if (queue) await queue.run(batch, { ...watch, onNotice: options.onNotice });
    else await runLocally(batch, { ...watch, processes });
  } catch (error) {
    if (begun && (error instanceof Interrupted || error instanceof RunError)) {
      error.message += `\n${stored} of ${wanted.length} replications are stored in ${folder}. The same command runs the rest`;
    }
    throw error;
  } finally {
    await queue?.close();
  }
  return options.shard === undefined ? finishSweep(folder, plan) : readSweep(folder);
}
