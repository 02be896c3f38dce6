import { InputError, Interrupted, RunError } from "../../src/base/errors.js";
import type { Links } from "../../src/inputs/links.js";
import type { LoadedScenario } from "../../src/scenario/loading/load.js";
import type { Scenario } from "../../src/scenario/scenario.js";
import type { EmulationOptions } from "../run/emulation.js";
import type { Job, Outcome, Success } from "./job.js";
import { Runner } from "./runner.js";

/** Jobs by number, made on demand. */
interface Batch {
  count: number;
  job(index: number): Job;
  /** What to call a job in an error. */
  name(index: number): string;
  refuse(index: number): LoadedScenario["refuse"];
  take(index: number, success: Success): void;
}

/** A batch whose jobs have ids that are the same whenever, and wherever, the same job is wanted. */
export interface NamedBatch extends Batch {
  id(index: number): string;
  /** A job's scenario as another machine is to have it, and its inputs: each at its path here, and where to read it. */
  parcel(index: number): { scenario: Scenario; files: { path: string; copy: string; sha256: string }[]; links: Links };
}

type PoolOptions = Pick<EmulationOptions, "processes" | "signal" | "onProgress">;

/** Hands a job's result to its batch, or throws what went wrong. */
export function settle(batch: Batch, index: number, outcome: Outcome): void {
  if ("problems" in outcome) throw batch.refuse(index)(outcome.problems);
  if ("failure" in outcome) throw new RunError(`the replication with ${batch.name(index)} failed: ${outcome.failure}`);
  batch.take(index, outcome);
}

/** Runs a batch on this machine, `processes` jobs at a time. The first failure ends it. */
export async function runLocally(batch: Batch, { processes, signal, onProgress }: PoolOptions): Promise<void> {
  if (processes === "per-node")
    throw new InputError("--processes: per-node is for a single run. Give how many replications to run at once");
  const runners = Array.from({ length: Math.min(processes, batch.count) }, () => new Runner());
  const closeAll = (): Promise<unknown> => Promise.all(runners.map((runner) => runner.close()));
  const shares = runners.map(() => 0);
  let started = 0;
  let done = 0;
  const work = async (runner: Runner, place: number): Promise<void> => {
    const show = (share: number): void => {
      shares[place] = share;
      onProgress?.(shares.reduce((sum, one) => sum + one, done) / batch.count);
    };
    while (started < batch.count && !signal?.aborted) {
      const index = started++;
      settle(batch, index, await runner.run(batch.job(index), show));
      done++;
      show(0);
    }
  };
  signal?.addEventListener("abort", closeAll);
  try {
    await Promise.all(runners.map(work));
  } catch (error) {
    if (!signal?.aborted) throw error;
  } finally {
    started = batch.count;
    signal?.removeEventListener("abort", closeAll);
    await closeAll();
  }
  if (done < batch.count) throw new Interrupted("Interrupted");
}
