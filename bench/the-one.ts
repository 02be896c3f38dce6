// Runs The ONE, if `ONE_HOME` names a folder in which it has been compiled.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { milliseconds } from "./row.js";

export const THE_ONE_IS_MISSING = "The ONE is missing: set ONE_HOME to a build of it";

export interface OneTiming {
  seconds: number;
  delivered: number;
}

/** `changes` lie over the settings of the file, whose paths are relative to its own folder. */
export function timedOne(folder: string, file: string, changes: Record<string, string>): OneTiming | undefined {
  const home = process.env.ONE_HOME;
  if (!home) return undefined;
  const reports = mkdtempSync(join(folder, "one-"));
  const changesFile = join(folder, "changes.txt");
  writeFileSync(changesFile, settingsText({ ...changes, "Report.reportDir": `${reports}/` }));
  const classes = ["target", join("lib", "*")].map((path) => resolve(home, path)).join(delimiter);
  // The size of the heap is the one that its own script gives it.
  const words = ["-Xmx512M", "-cp", classes, "core.DTNSim", "-b", "1", file, changesFile];
  const seconds = milliseconds(() => execFileSync("java", words, { cwd: dirname(file) })) / 1000;
  const report = readFileSync(join(reports, readdirSync(reports)[0]), "utf8");
  return { seconds, delivered: Number(/^delivered: (\d+)/m.exec(report)?.[1]) };
}

export function settingsText(settings: Record<string, string | number>): string {
  return Object.entries(settings)
    .map(([key, value]) => `${key} = ${value}\n`)
    .join("");
}
