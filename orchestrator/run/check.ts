import { Interrupted, RunError } from "../../src/base/errors.js";
import type { LogEntry } from "../../src/results/log-entry.js";
import type { LoadedScenario } from "../../src/scenario/loading/load.js";
import { emulate } from "./emulation.js";
import { type HostOptions, hostOptions } from "./run.js";

export interface Difference {
  node: string;
  t: number;
  /** The node's log entry in each run; null where its log had ended. */
  first: LogEntry | null;
  second: LogEntry | null;
}

/** The nodes are spread differently in the two runs, which shows state that they share within a process. */
export const CHECK_PROCESSES = [1, 3];

function firstDifference(node: string, logs: readonly string[]): Difference | undefined {
  if (logs[0] === logs[1]) return undefined;
  const [one, other] = logs.map((log) => log.split("\n"));
  const line = one.findIndex((text, index) => text !== other[index]);
  const [first, second] = [one[line], other[line]].map((text): LogEntry | null => (text ? JSON.parse(text) : null));
  return { node, t: Math.min(first?.t ?? Infinity, second?.t ?? Infinity), first, second };
}

export interface Repeatability {
  packets: number;
  /** The earliest log entry in which the runs differ, if any does. */
  difference: Difference | null;
  /** Where a hook used the machine's clock, timers or random numbers. */
  findings: string[];
}

/** Runs a scenario twice, and watches its protocol. */
export async function checkRepeatable(loaded: LoadedScenario, options: HostOptions): Promise<Repeatability> {
  const logs = new Map<string, string[]>();
  const findings = new Set<string>();
  const onUnrepeatable = (finding: string): void => void findings.add(finding);
  const settings = hostOptions(options);
  let packets = 0;
  for (const [round, processes] of CHECK_PROCESSES.entries()) {
    const onProgress = (share: number): void => options.onProgress?.((round + share) / 2);
    const summary = await emulate(
      loaded,
      { ...settings, processes, onProgress, onUnrepeatable, log: "deliveries", keepFiles: false },
      {
        node: ({ id }) => logs.set(id, logs.get(id) ?? ["", ""]),
        log(id, lines) {
          (logs.get(id) as string[])[round] += lines;
        },
      },
    );
    if (summary.status === "interrupted") throw new Interrupted("Interrupted");
    if (summary.status === "failed") throw new RunError(`The run failed: ${summary.error}`);
    packets = summary.packets.delivered;
  }
  const differences = [...logs].flatMap(([node, both]) => firstDifference(node, both) ?? []);
  const [difference = null] = differences.sort((one, other) => one.t - other.t);
  return { packets, difference, findings: [...findings].sort() };
}
