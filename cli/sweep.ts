import { join } from "node:path";
import type { Options } from "yargs";
import { runSweep } from "../orchestrator/study/sweep.js";
import { DEFAULT_SCENARIO, readScenario } from "../src/scenario/source.js";
import { type Axis, parseAxis } from "../src/study/axis.js";
import {
  HOST_FLAGS,
  type HostFlags,
  hostOptionsFrom,
  JSON_FLAG,
  overridesFrom,
  SCENARIO,
  SCENARIO_FLAGS,
  type ScenarioFlags,
  valued,
  wholeNumber,
} from "./flags.js";
import { watching } from "./progress.js";
import { print, printJson } from "./terminal.js";
import { sweepText } from "./text/sweep-table.js";
import type { Command } from "./usage.js";

export interface StudyArgs extends ScenarioFlags, HostFlags {
  scenario?: string;
  vary?: string[];
  replications?: string;
  out?: string;
  json?: boolean;
}

export const STUDY_FLAGS: Record<string, Options> = {
  vary: valued("A key and its values: key.path=a,b,c or key.path=FROM..TO:STEP. Repeat it for a grid", { array: true }),
  replications: valued("Runs of each point, on consecutive seeds", { defaultDescription: "10" }),
  out: valued("The folder; the same sweep in it is resumed", { defaultDescription: "one under sweeps/" }),
  ...SCENARIO_FLAGS,
  ...HOST_FLAGS,
  processes: valued("How many replications to run at once", { defaultDescription: "one a core" }),
  ...JSON_FLAG,
};

/** Runs a sweep, or with `protocols` a comparison, and prints it. */
export async function study(args: StudyArgs, protocols?: Axis): Promise<void> {
  const request = {
    source: readScenario(args.scenario ?? DEFAULT_SCENARIO),
    overrides: overridesFrom(args),
    axes: (args.vary ?? []).map((assignment) => parseAxis(assignment, `--vary ${assignment}`)),
    protocols,
    command: process.argv.slice(2),
  };
  const replications = args.replications === undefined ? undefined : wholeNumber("replications", args.replications);
  const options = { ...hostOptionsFrom(args), replications, out: args.out };
  const sweep = await watching((watched) => runSweep(request, { ...options, ...watched }));
  if (args.json) printJson(sweep);
  else print([...sweepText(sweep), `Results are in ${join(sweep.folder, "results.csv")}`]);
}

export const sweepCommand: Command = {
  syntax: "sweep [scenario]",
  summary: "Run a grid of scenarios, with replications and confidence intervals",
  positionals: { scenario: SCENARIO },
  options: STUDY_FLAGS,
  examples: [["sweep mine.yaml --vary traffic.rate=0.05..0.2:0.05 --vary radio.range=100,200", "Eight points"]],
  run: (args: StudyArgs) => study(args),
};
