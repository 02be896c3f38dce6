// The entry point `twohop`. What is exported here stays for good.
import { type RecordOptions, recordRun } from "./orchestrator/run.js";
import type { Run } from "./src/results/read-run.js";
import { loadScenario } from "./src/scenario/load.js";
import { overridesOf } from "./src/scenario/overrides.js";
import { readScenario } from "./src/scenario/source.js";

export type { LogEntry } from "./src/results/log-entry.js";
export { type Run, readRun } from "./src/results/read-run.js";
export type { ContactRow, VehicleRow } from "./src/results/rows.js";
export type { Summary } from "./src/results/summary.js";

interface ScenarioOptions {
  /** Changes to the scenario, such as `{ "radio.range": "300 m" }`. */
  set?: Record<string, unknown>;
}

export type RunOptions = ScenarioOptions & RecordOptions;

/**
 * Runs a scenario: a file, the name of a bundled one, or its keys. Bad input rejects with an error named
 * "InputError". A run that fails or is interrupted resolves, and says so in `summary.status`.
 */
export async function run(scenario: string | object, options: RunOptions = {}): Promise<Run> {
  return recordRun(loadScenario(readScenario(scenario), overridesOf(options.set)), options);
}
