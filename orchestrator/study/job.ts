import { InputError, RunError } from "../../src/errors.js";
import type { ContactRow, VehicleRow } from "../../src/results/rows.js";
import type { Summary } from "../../src/results/summary.js";
import type { Problem, Scenario } from "../../src/scenario/scenario.js";
import { type Observation, observe } from "../../src/study/observation.js";
import { type EmulationOptions, emulate } from "../emulation.js";

/** One replication, as plain data. */
export interface Job extends Pick<EmulationOptions, "payloads" | "timeout" | "transport"> {
  scenario: Scenario;
  /** Whether each vehicle's figures are wanted, beside the summary. */
  observed: boolean;
}

export type Outcome =
  { summary: Summary; observations: Observation[] } | { problems: readonly Problem[] } | { failure: string };

/** Runs a job on one host. */
export async function runJob(
  job: Job,
  watch: Pick<EmulationOptions, "signal" | "onProgress" | "cluster" | "movement">,
): Promise<Outcome> {
  const { scenario, observed, ...options } = job;
  const vehicles: VehicleRow[] = [];
  const contacts: ContactRow[] = [];
  let refusal: readonly Problem[] | undefined;
  const refuse = (problems: readonly Problem[]): InputError => {
    refusal = problems;
    return new InputError("refused");
  };
  try {
    const summary = await emulate(
      { name: "", scenario, refuse },
      { ...options, ...watch, processes: 1, log: "none", keepFiles: false },
      observed ? { vehicle: (row) => vehicles.push(row), contact: (row) => contacts.push(row) } : {},
    );
    if (summary.status !== "complete") return { failure: summary.error ?? "it was interrupted" };
    return { summary, observations: observe(vehicles, contacts) };
  } catch (error) {
    if (refusal) return { problems: refusal };
    return {
      failure:
        error instanceof RunError || error instanceof InputError ? error.message : String((error as Error).stack),
    };
  }
}
