import { join } from "node:path";
import type { Options } from "yargs";
import { runSweep } from "../orchestrator/study/sweep.js";
import { counted } from "../src/base/numbers.js";
import { type Axis, parseAxis } from "../src/study/axis.js";
import { REPORT_FLAGS, type ReportFlags, reportIfAsked } from "./report.js";
import {
  HOST_FLAGS,
  type HostFlags,
  hostOptionsFrom,
  JSON_FLAG,
  MORE_SETTINGS,
  overridesFrom,
  SCENARIO,
  SCENARIO_FLAGS,
  type ScenarioFlags,
  type SourceArgs,
  sourceFrom,
  valued,
  wholeNumber,
} from "./terminal/flags.js";
import { watching } from "./terminal/progress.js";
import { print, printJson, warn } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";
import { sweepText } from "./text/sweep-table.js";

export interface StudyArgs extends ScenarioFlags, HostFlags, ReportFlags, SourceArgs {
  vary?: string[];
  replications?: string;
  out?: string;
  shard?: string;
  queue?: string;
  fresh?: boolean;
}

export const STUDY_FLAGS: Record<string, Options> = {
  vary: valued("A key and its values: key.path=a,b,c or key.path=FROM..TO:STEP. Repeat it for a grid", { array: true }),
  replications: valued("How often to run each point, with consecutive seeds", { defaultDescription: "10" }),
  out: valued("The folder for the results. A sweep that was stopped there is resumed", {
    defaultDescription: "one under sweeps/",
  }),
  fresh: { type: "boolean", describe: "Run all replications again, and reuse none that is stored" },
  shard: valued("Run only part I of N, as I/N, into a folder that the other parts share"),
  queue: valued("Have twohop worker run the replications, through this Redis server: redis://HOST:PORT"),
  ...SCENARIO_FLAGS,
  ...HOST_FLAGS,
  processes: valued("How many replications to run at once", { defaultDescription: "one a core" }),
  ...REPORT_FLAGS,
  ...JSON_FLAG,
};

/** These say where a sweep runs and not what it is, so they are not stored. One may hold a password. */
const WHERE_FLAGS = ["--queue", "--shard"];

/** Runs a sweep, or with `protocols` a comparison, and prints it. */
export async function study(args: StudyArgs, protocols?: Axis): Promise<void> {
  const request = {
    source: sourceFrom(args),
    overrides: overridesFrom(args),
    axes: (args.vary ?? []).map((assignment) => parseAxis(assignment, `--vary ${assignment}`)),
    protocols,
    command: process.argv
      .slice(2)
      .filter(
        (word, index, words) => ![word.split("=")[0], words[index - 1]].some((flag) => WHERE_FLAGS.includes(flag)),
      ),
  };
  const replications = args.replications === undefined ? undefined : wholeNumber("replications", args.replications);
  const { out, shard, queue, fresh } = args;
  const options = { ...hostOptionsFrom(args), replications, out, shard, queue, fresh };
  const sweep = await watching((watched) => runSweep(request, { ...options, ...watched }));
  const reused = `Reused ${counted(sweep.reused, "replication")} from ${sweep.folder}${sweep.reused > 0 ? ". --fresh reuses none" : ""}`;
  if (args.json) {
    printJson(sweep);
    warn(reused);
  } else if (args.shard !== undefined) {
    const rest = sweep.missing > 0 ? `runs what is missing (now ${counted(sweep.missing, "replication")}), and ` : "";
    print([
      reused,
      `Shard ${args.shard} is stored in ${sweep.folder}. The same command without --shard ${rest}writes the results.`,
    ]);
  } else print([...sweepText(sweep), reused, `Results are in ${join(sweep.folder, "results.csv")}`]);
  await reportIfAsked(sweep.folder, args);
}

export const sweepCommand: Command = {
  syntax: "sweep [scenario] [more..]",
  summary: "Run a grid of scenarios, with replications and confidence intervals",
  positionals: { scenario: SCENARIO, more: MORE_SETTINGS },
  options: STUDY_FLAGS,
  examples: [["sweep mine.yaml --vary traffic.rate=0.05..0.2:0.05 --vary radio.range=100,200", "Eight points"]],
  run: (args: StudyArgs) => study(args),
};
