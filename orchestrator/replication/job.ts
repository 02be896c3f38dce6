import { InputError, RunError } from "../../src/base/errors.js";
import type { ContactRow, DownloadRow, VehicleRow } from "../../src/results/rows.js";
import type { Summary } from "../../src/results/summary.js";
import type { Problem } from "../../src/scenario/problems.js";
import { listsDownloads, type Scenario } from "../../src/scenario/scenario.js";
import { type Observation, observe } from "../../src/study/observation.js";
import { downloadsCsv, vehiclesCsv } from "../../src/study/replication-files.js";
import { type EmulationOptions, emulate } from "../run/emulation.js";

/** One replication, as plain data. */
export interface Job extends Pick<EmulationOptions, "payloads" | "timeout" | "transport"> {
  scenario: Scenario;
  /** Whether each vehicle's links are wanted too. */
  observed: boolean;
  /** The folder of the study's inputs, which is to be removed if the study dies. */
  snapshot?: string | null;
}

export interface Success {
  summary: Summary;
  /** The rows of the measured vehicles, as CSV. */
  vehicles: string;
  /** If the scenario lists them: their downloads. */
  downloads?: string;
  /** The name and the text of each report that the scenario asks for. */
  reports?: [file: string, text: string][];
  observations: Observation[];
  warnings: string[];
}

export type Outcome = Success | { problems: readonly Problem[] } | { failure: string };

/** Runs a job on one host. */
export async function runJob(
  job: Job,
  watch: Pick<EmulationOptions, "signal" | "onProgress" | "cluster" | "movement">,
): Promise<Outcome> {
  const { scenario, observed, snapshot: _, ...options } = job;
  const warnings = new Set<string>();
  const vehicles: VehicleRow[] = [];
  const downloads: DownloadRow[] = [];
  const contacts: ContactRow[] = [];
  const reports: Success["reports"] = [];
  let refusal: readonly Problem[] | undefined;
  const refuse = (problems: readonly Problem[]): InputError => {
    refusal = problems;
    return new InputError("refused");
  };
  try {
    const summary = await emulate(
      { name: "", scenario, refuse },
      {
        ...options,
        ...watch,
        processes: 1,
        log: "none",
        keepFiles: false,
        onWarning: (warning) => warnings.add(warning),
      },
      {
        vehicle: (row) => vehicles.push(row),
        download: (row) => downloads.push(row),
        report: (file, text) => reports.push([file, text]),
        contact: observed ? (row) => contacts.push(row) : undefined,
      },
    );
    if (summary.status !== "complete") return { failure: summary.error ?? "it was interrupted" };
    return {
      summary,
      vehicles: vehiclesCsv(vehicles, summary),
      ...(listsDownloads(scenario) && { downloads: downloadsCsv(downloads) }),
      ...(reports.length > 0 && { reports }),
      observations: observed ? observe(vehicles, contacts) : [],
      warnings: [...warnings],
    };
  } catch (error) {
    if (refusal) return { problems: refusal };
    return {
      failure:
        error instanceof RunError || error instanceof InputError ? error.message : String((error as Error).stack),
    };
  }
}
