import type { Options } from "yargs";
import { makeReport } from "../src/report/browser.js";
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

/** For the commands that make a folder. */
export async function reportIfAsked(folder: string, flags: ReportFlags): Promise<void> {
  if (!flags.report && !flags.open) return;
  const line = `The report is ${await makeReport(folder, flags.open ?? false, warn)}`;
  if (flags.json) warn(line);
  else print([line]);
}

async function run({ folder, open, json }: ReportFlags & { folder?: string }): Promise<void> {
  const file = await makeReport(runFolder(folder), open ?? false, warn);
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
