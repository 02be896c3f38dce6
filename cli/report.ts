import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import type { Options } from "yargs";
import { causeOf } from "../src/errors.js";
import { JSON_FLAG, runFolder } from "./flags.js";
import { print, printJson, warn } from "./terminal.js";
import type { Command } from "./usage.js";

export interface ReportFlags {
  report?: boolean;
  open?: boolean;
  json?: boolean;
}

const OPEN: Options = { type: "boolean", describe: "Open the report in a browser" };

export const REPORT_FLAGS: Record<string, Options> = {
  report: { type: "boolean", describe: "Write report.html too" },
  open: { ...OPEN, describe: "Write the report, and open it in a browser" },
};

async function openInBrowser(file: string): Promise<void> {
  const opener =
    process.env.BROWSER || ({ darwin: "open", win32: "explorer" }[process.platform as string] ?? "xdg-open");
  const child = spawn(opener, [resolve(file)], { stdio: "ignore", detached: true });
  try {
    await once(child, "spawn");
    child.unref();
  } catch (error) {
    warn(`Cannot start ${opener}: ${causeOf(error)}. Open ${file} yourself, or set BROWSER`);
  }
}

async function report(folder: string, open = false): Promise<string> {
  const { writeReport } = await import("../src/report/write-report.js");
  const file = await writeReport(folder);
  if (open) await openInBrowser(file);
  return file;
}

/** For the commands that make a folder. */
export async function reportIfAsked(folder: string, flags: ReportFlags): Promise<void> {
  if (!flags.report && !flags.open) return;
  const line = `The report is ${await report(folder, flags.open)}`;
  if (flags.json) warn(line);
  else print([line]);
}

async function run({ folder, open, json }: ReportFlags & { folder?: string }): Promise<void> {
  const file = await report(runFolder(folder), open);
  if (json) printJson({ file });
  else print([`Wrote ${file}`]);
}

export const reportCommand: Command = {
  syntax: "report [folder]",
  summary: "Write one HTML file that shows a run, a sweep or a validation",
  positionals: { folder: { type: "string", describe: "Its folder; by default the latest run" } },
  options: { open: OPEN, ...JSON_FLAG },
  examples: [["report --open", "The latest run, in a browser"]],
  run,
};
