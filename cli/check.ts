import { CHECK_PROCESSES, checkRepeatable, type Difference } from "../orchestrator/run/check.js";
import { counted } from "../src/base/numbers.js";
import {
  HOST_FLAGS,
  type HostFlags,
  hostOptionsFrom,
  JSON_FLAG,
  loadFrom,
  SCENARIO,
  SCENARIO_FLAGS,
  type ScenarioFlags,
} from "./terminal/flags.js";
import { watching } from "./terminal/progress.js";
import { EXIT, print, printJson } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";

interface Args extends ScenarioFlags, HostFlags {
  scenario?: string;
  json?: boolean;
}

const { processes: _, ...FLAGS } = HOST_FLAGS;

function differenceText({ node, t, first, second }: Difference): string[] {
  const shown = (entry: object | null): string =>
    entry ? JSON.stringify({ ...entry, vector: undefined }) : "nothing more";
  return [
    `The two runs differ, first in the log of ${node} at ${t} s:`,
    `  first:  ${shown(first)}`,
    `  second: ${shown(second)}`,
    "Look for Math.random or the clock (use node.random and node.time), and for variables outside vehicle().",
  ];
}

async function run(args: Args): Promise<void> {
  const loaded = loadFrom(args);
  const { packets, difference, findings } = await watching((watched) =>
    checkRepeatable(loaded, { ...hostOptionsFrom(args), ...watched }),
  );
  const repeatable = difference === null && findings.length === 0;
  if (!repeatable) process.exitCode = EXIT.failed;
  if (args.json) printJson({ repeatable, packets, difference, findings });
  else if (repeatable) {
    print([
      `Repeatable: runs on ${CHECK_PROCESSES.join(" and ")} processes agree in all ${counted(packets, "packet")}.`,
    ]);
  } else {
    print([
      ...(difference ? differenceText(difference) : ["The two runs agree, but others may not."]),
      ...findings.map((finding) => `  - ${finding}`),
    ]);
  }
}

export const checkCommand: Command = {
  syntax: "check [scenario]",
  summary: "Run a protocol twice, and show the first difference",
  positionals: { scenario: SCENARIO },
  options: { ...SCENARIO_FLAGS, ...FLAGS, ...JSON_FLAG },
  examples: [
    ["check three-cars --protocol ./mine.ts", "Finds Math.random, the clock, timers, and state that nodes share"],
  ],
  run,
};
