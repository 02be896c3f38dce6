// The entry point `twohop`. What is exported here stays for good.
import type { scriptLinks as runScript } from "./nodes/host/scripted/script-links.js";
import { recordRun } from "./orchestrator/run/run.js";
import { type PredictOptions, type RunOptions, type SweepOptions, settled } from "./orchestrator/script-options.js";
import { type FinishedSweep, runSweep } from "./orchestrator/study/sweep.js";
import { makeReport } from "./src/report/browser.js";
import type { Run } from "./src/results/folder/read-run.js";
import { loadScenario } from "./src/scenario/loading/load.js";
import { parseKeyPath } from "./src/scenario/loading/overrides.js";
import { readScenario } from "./src/scenario/loading/source.js";
import { type Prediction, predictOrRefuse } from "./src/theory/predict.js";

export type { ScriptedLink, ScriptOptions } from "./nodes/host/scripted/script.js";
export type { ScriptedNode } from "./nodes/host/scripted/script-links.js";
export type { Processes } from "./orchestrator/run/placement.js";
export { type Run, readRun } from "./src/results/folder/read-run.js";
export type { LogEntry } from "./src/results/log-entry.js";
export type { ContactRow, CopyRow, DownloadRow, MessageRow, VehicleRow } from "./src/results/rows.js";
export type { Distribution, Downloads, Execution, MessageTotals, Metric, Summary } from "./src/results/summary.js";
export type {
  GeneratedScenario,
  HighwayScenario,
  Scenario,
  TraceOptions,
  TraceScenario,
} from "./src/scenario/scenario.js";
export type { Estimate } from "./src/study/estimate.js";
export type { Measure } from "./src/study/measures.js";
export { readSweep, type Sweep } from "./src/study/sweep-folder.js";
export type { PointResult } from "./src/study/sweep-results.js";
export { type Optimum, optimize } from "./src/theory/optimize.js";
export type { Expectation } from "./src/theory/predict.js";
export type { FinishedSweep, Prediction, PredictOptions, RunOptions, SweepOptions };

/**
 * Runs a scenario: a file, the name of a bundled one, its keys, or a list of The ONE's settings files. Bad input
 * rejects with an error named "InputError".
 * A run that fails or is interrupted resolves, and says so in `summary.status`.
 */
export async function run(scenario: string | object, given: RunOptions = {}): Promise<Run> {
  const options = settled("run", given);
  const { report, open = false, overrides, onWarning } = options;
  const result = await recordRun(loadScenario(readScenario(scenario), overrides), options);
  if ((report || open) && result.summary.status !== "interrupted") await makeReport(result.folder, open, onWarning);
  return result;
}

/** Runs or resumes a sweep. If it fails or is interrupted it rejects, and what was finished stays in its folder. */
export async function sweep(scenario: string | object, given: SweepOptions = {}): Promise<FinishedSweep> {
  const options = settled("sweep", given);
  const { vary = {}, protocols, report, open = false, overrides, onWarning } = options;
  const axes = Object.entries(vary).map(([key, values]) => ({
    path: parseKeyPath(key, "vary"),
    values,
    origin: "vary",
  }));
  const compared = protocols && { path: ["protocol"], values: protocols, origin: "protocols" };
  const result = await runSweep({ source: readScenario(scenario), overrides, axes, protocols: compared }, options);
  if (report || open) await makeReport(result.folder, open, onWarning);
  return result;
}

/** The paper's closed forms for a scenario with Poisson traffic. */
export function predict(scenario: string | object, given: PredictOptions = {}): Prediction {
  const { overrides, failure } = settled("predict", given);
  return predictOrRefuse(loadScenario(readScenario(scenario), overrides), failure);
}

/** Runs a protocol over links that a test lays down, in this process, with no socket. */
export async function scriptLinks(...given: Parameters<typeof runScript>): ReturnType<typeof runScript> {
  // The coding kernel reserves more addresses than a batch system may allow, so only this call loads it.
  return (await import("./nodes/host/scripted/script-links.js")).scriptLinks(...given);
}
