import { recordRun } from "../orchestrator/run.js";
import type { Run } from "../src/results/read-run.js";
import type { LogLevel } from "../src/wire/messages.js";
import {
  HOST_FLAGS,
  type HostFlags,
  hostOptionsFrom,
  JSON_FLAG,
  loadFrom,
  SCENARIO,
  SCENARIO_FLAGS,
  type ScenarioFlags,
  valued,
} from "./flags.js";
import { watching } from "./progress.js";
import { EXIT, PROGRAM, print, printJson, quoted, warn } from "./terminal.js";
import { count, counted, decimal } from "./text/numbers.js";
import { summaryText } from "./text/run-summary.js";
import { table } from "./text/table.js";
import type { Command } from "./usage.js";

interface Args extends ScenarioFlags, HostFlags {
  scenario?: string;
  out?: string;
  log?: LogLevel;
  keepFiles?: boolean;
  json?: boolean;
}

function nextSteps(run: Run, bundled: boolean): string[] {
  const inspect = `  ${PROGRAM} inspect ${quoted(run.folder)}`;
  const measured = run.vehicles().filter((row) => row.measured);
  const example = measured.find(({ decodedAt }) => decodedAt === null) ?? measured[0];
  const rows = [[inspect, "# every vehicle"]];
  if (example)
    rows.push([
      `${inspect} ${quoted(example.id)}`,
      example.decodedAt === null ? "# why it did not decode" : "# one vehicle's decode log",
    ]);
  if (bundled) rows.push([`  ${PROGRAM} new scenario mine`, "# a scenario of your own"]);
  return table("ll", rows);
}

async function run(args: Args): Promise<void> {
  const loaded = loadFrom(args);
  const options = { ...hostOptionsFrom(args), out: args.out, log: args.log, keepFiles: args.keepFiles };
  const result = await watching((watched) => recordRun(loaded, { ...options, ...watched }));
  const { summary, execution, folder } = result;
  if (args.json) printJson(summary);
  if (summary.status !== "complete") {
    warn(
      `${summary.status === "failed" ? `The run failed: ${summary.error}` : "Interrupted"}\nWhat was finished is in ${folder}`,
    );
    process.exitCode = EXIT[summary.status];
  } else if (args.json) {
    warn(`Results are in ${folder}`);
  } else {
    const speed = `${count(execution.packetsPerSecond)} packets/s`;
    const hosts = counted(execution.hosts.length, "host process", "host processes");
    const done = `Took ${decimal(execution.wallSeconds, 1)} s on ${hosts} (${speed}). Results are in ${folder}. Next:`;
    print([...summaryText(result), "", done, ...nextSteps(result, args.scenario === undefined)]);
  }
}

export const runCommand: Command = {
  syntax: "run [scenario]",
  summary: "Run an emulation",
  positionals: { scenario: SCENARIO },
  options: {
    ...SCENARIO_FLAGS,
    out: valued("The run folder, which must be new or empty", { defaultDescription: "a new one under runs/" }),
    log: valued("Log each link, or each packet too", { choices: ["links", "packets"], defaultDescription: "links" }),
    "keep-files": { type: "boolean", describe: "Store the file that each vehicle decoded" },
    ...HOST_FLAGS,
    ...JSON_FLAG,
  },
  examples: [
    ["run", "The default highway"],
    ["run mine.yaml --set radio.range=300m --seed 2", "Your own, with two changes"],
  ],
  run,
};
