import { existsSync } from "node:fs";
import { join } from "node:path";
import { recordRun } from "../orchestrator/run/run.js";
import { count, counted, decimal } from "../src/base/numbers.js";
import { quoted } from "../src/base/shell-word.js";
import { CAPTURES, DISSECTOR, fileNamesOf } from "../src/results/folder/file-names.js";
import type { Run } from "../src/results/folder/read-run.js";
import { hasRequests } from "../src/results/text/request-text.js";
import { runKindOf } from "../src/results/text/run-figures.js";
import type { LogLevel } from "../src/wire/messages.js";
import { REPORT_FLAGS, type ReportFlags, reportIfAsked } from "./report.js";
import {
  HOST_FLAGS,
  type HostFlags,
  hostOptionsFrom,
  JSON_FLAG,
  loadFrom,
  MORE_SETTINGS,
  RUN_FLAG,
  SCENARIO,
  SCENARIO_FLAGS,
  type ScenarioFlags,
  type SourceArgs,
  seconds,
  valued,
  wholeNumber,
} from "./terminal/flags.js";
import { watching } from "./terminal/progress.js";
import { EXIT, PROGRAM, print, printJson, warn } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";
import { summaryText } from "./text/run-summary.js";
import { table } from "./text/table.js";

interface Args extends ScenarioFlags, HostFlags, ReportFlags, SourceArgs {
  out?: string;
  log?: LogLevel;
  keepFiles?: boolean;
  pcap?: string[];
  listen?: string;
  hosts?: string;
  key?: string;
  wait?: string;
  inspectBrk?: boolean;
  inspectPort?: string;
}

function nextSteps(run: Run, bundled: boolean, captured: string | undefined): string[] {
  const inspect = `  ${PROGRAM} inspect ${quoted(run.folder)}`;
  const isOfMessages = runKindOf(run.summary) === "messages";
  const measured = run.vehicles().filter((row) => row.measured);
  const example = measured.find(({ decodedAt }) => decodedAt === null) ?? measured[0];
  const rows: (string[] | string)[] = [
    [`  ${PROGRAM} report ${quoted(run.folder)} --open`, "# watch it in a browser"],
    [inspect, isOfMessages ? "# every message" : "# every vehicle"],
  ];
  const messages = run.messages();
  const message = messages.find(({ deliveredAt }) => deliveredAt === null) ?? messages[0];
  if (message)
    rows.push([
      `${inspect} --message ${quoted(message.id)}`,
      message.deliveredAt === null ? "# why it was not delivered" : "# one message's path",
    ]);
  if (example && !isOfMessages)
    rows.push([
      `${inspect} ${quoted(example.id)}`,
      example.decodedAt === null && !hasRequests(run.summary)
        ? "# why it did not decode"
        : "# one vehicle's decode log",
    ]);
  if (captured !== undefined) {
    const dissector = join(run.folder, CAPTURES, DISSECTOR);
    const paths = fileNamesOf(captured).map((name) => join(run.folder, CAPTURES, `${name}.pcapng`));
    const capture = paths.findLast(existsSync) ?? paths[0];
    rows.push(`  wireshark -X ${quoted(`lua_script:${dissector}`)} ${quoted(capture)}`);
  }
  if (bundled) rows.push([`  ${PROGRAM} new scenario mine`, "# a scenario of your own"]);
  return table("ll", rows);
}

async function run(args: Args): Promise<void> {
  const loaded = loadFrom(args);
  const { out, log, keepFiles, pcap, listen, key } = args;
  const hosts = args.hosts === undefined ? undefined : wholeNumber("hosts", args.hosts);
  const options = {
    ...hostOptionsFrom(args),
    out,
    log,
    keepFiles,
    pcap,
    listen,
    hosts,
    key,
    wait: seconds("wait", args.wait),
    inspectBrk: args.inspectBrk,
    inspectPort: args.inspectPort === undefined ? undefined : wholeNumber("inspect-port", args.inspectPort),
  };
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
    const processes = counted(execution.hosts.length, "host process", "host processes");
    const done = `Took ${decimal(execution.wallSeconds, 1)} s on ${processes} (${speed}). Results are in ${folder}. Next:`;
    print([...summaryText(result), "", done, ...nextSteps(result, args.scenario === undefined, pcap?.[0])]);
  }
  if (summary.status !== "interrupted") await reportIfAsked(folder, args);
}

export const runCommand: Command = {
  syntax: "run [scenario] [more..]",
  summary: "Run an emulation",
  positionals: { scenario: SCENARIO, more: MORE_SETTINGS },
  options: {
    ...SCENARIO_FLAGS,
    ...RUN_FLAG,
    out: valued("The run folder, which must be new or empty", { defaultDescription: "a new one under runs/" }),
    log: valued("What each node logs", { choices: ["links", "packets"], defaultDescription: "links" }),
    "keep-files": { type: "boolean", describe: "Store the file that each vehicle decoded" },
    pcap: valued("Write what this node sent and heard, for Wireshark", { array: true }),
    ...HOST_FLAGS,
    listen: valued("Run on other machines: wait at this HOST:PORT for twohop host"),
    hosts: valued("With --listen: how many hosts to wait for"),
    key: valued("With --listen: the orchestrator's key", { defaultDescription: "keys/orchestrator.key" }),
    wait: valued("With --listen: how long to wait for the hosts", { defaultDescription: "10min" }),
    "inspect-brk": { type: "boolean", describe: "Wait for a debugger, and stop in the protocol" },
    "inspect-port": valued("With --inspect-brk: the port, or 0 for any", { defaultDescription: "9229" }),
    ...REPORT_FLAGS,
    ...JSON_FLAG,
  },
  examples: [
    ["run", "The default highway"],
    ["run mine.yaml --set radio.range=300m --seed 2", "Your own, with two changes"],
  ],
  run,
};
