// The entry point `twohop`. What is exported here stays for good.
import { type RecordOptions, recordRun } from "./orchestrator/run.js";
import { runSweep, type StudyOptions } from "./orchestrator/study/sweep.js";
import type { Run } from "./src/results/read-run.js";
import { loadScenario } from "./src/scenario/load.js";
import { overridesOf, parseKeyPath } from "./src/scenario/overrides.js";
import { readScenario } from "./src/scenario/source.js";
import type { Sweep } from "./src/study/sweep-folder.js";
import { type Prediction, predictOrRefuse } from "./src/theory/predict.js";

export { type ScriptedLink, type ScriptedNode, type ScriptOptions, scriptLinks } from "./nodes/script-links.js";
export type { LogEntry } from "./src/results/log-entry.js";
export { type Run, readRun } from "./src/results/read-run.js";
export type { ContactRow, VehicleRow } from "./src/results/rows.js";
export type { Summary } from "./src/results/summary.js";
export { readSweep, type Sweep } from "./src/study/sweep-folder.js";
export { optimize } from "./src/theory/optimize.js";
export type { Prediction };

interface ScenarioOptions {
  /** Changes to the scenario, such as `{ "radio.range": "300 m" }`. */
  set?: Record<string, unknown>;
}

export type RunOptions = ScenarioOptions & RecordOptions;

export interface SweepOptions extends ScenarioOptions, StudyOptions {
  /** The values of each key, such as `{ "traffic.rate": [0.1, 0.2] }`. */
  vary?: Record<string, unknown[]>;
  /** Makes it a comparison of these protocols with the first of them. */
  protocols?: unknown[];
}

export interface PredictOptions extends ScenarioOptions {
  /** The probability of failing to decode with the packets that are said to be needed. Default: 0.01. */
  failure?: number;
}

/**
 * Runs a scenario: a file, the name of a bundled one, or its keys. Bad input rejects with an error named
 * "InputError". A run that fails or is interrupted resolves, and says so in `summary.status`.
 */
export async function run(scenario: string | object, options: RunOptions = {}): Promise<Run> {
  return recordRun(loadScenario(readScenario(scenario), overridesOf(options.set)), options);
}

/** Runs or resumes a sweep. If it fails or is interrupted it rejects, and what was finished stays in its folder. */
export async function sweep(scenario: string | object, options: SweepOptions = {}): Promise<Sweep> {
  const { set, vary = {}, protocols } = options;
  const axes = Object.entries(vary).map(([key, values]) => ({
    path: parseKeyPath(key, "vary"),
    values,
    origin: "vary",
  }));
  const compared = protocols && { path: ["protocol"], values: protocols, origin: "protocols" };
  return runSweep({ source: readScenario(scenario), overrides: overridesOf(set), axes, protocols: compared }, options);
}

/** The paper's closed forms for a scenario with Poisson traffic. */
export function predict(scenario: string | object, options: PredictOptions = {}): Prediction {
  return predictOrRefuse(loadScenario(readScenario(scenario), overridesOf(options.set)), options.failure);
}
