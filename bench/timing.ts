// A whole run of the command, timed from outside, start-up included.

import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sumOf } from "../src/base/arithmetic.js";
import { mostAtOnce } from "../src/mobility/mobility.js";
import { readRun } from "../src/results/folder/read-run.js";
import type { Summary } from "../src/results/summary.js";
import { installedPath } from "../src/system/installation.js";
import { milliseconds } from "./row.js";

export interface Timing {
  seconds: number;
  rate: number;
  /** The sum of every process's peak, in bytes. */
  memory: number;
  verified: number;
  mostOnRoad: number;
  /** On 802.11p. */
  frames: number;
  summary: Summary;
}

/** `build` is the folder of a twohop that is built. */
export function timed(folder: string, args: readonly string[], build = installedPath()): Timing {
  const out = join(folder, "run");
  const words = [join(build, "dist", "cli", "main.js"), "run", ...args, "--out", out];
  const seconds = milliseconds(() => execFileSync(process.execPath, words)) / 1000;
  const run = readRun(out);
  const { execution, summary } = run;
  if (summary.payloads && summary.vehicles.verified !== summary.vehicles.decoded)
    throw new Error("a decode was not verified");
  const memory = sumOf([execution.orchestrator, ...execution.hosts], ({ peakMemory }) => peakMemory);
  const timing = {
    seconds,
    rate: summary.packets.delivered / seconds,
    memory,
    verified: summary.vehicles.verified,
    mostOnRoad: mostAtOnce(run.vehicles()),
    frames: summary.channel?.frames ?? 0,
    summary,
  };
  rmSync(out, { recursive: true });
  return timing;
}

/** Returns the path of the new file. */
export function writtenScenario(folder: string, name: string, keys: object): string {
  writeFileSync(join(folder, name), JSON.stringify(keys));
  return join(folder, name);
}

export const whole = (value: number): string => Math.round(value).toLocaleString("en");
export const megabytes = (bytes: number): string => `${whole(bytes / 1e6)} MB`;
