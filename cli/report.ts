import type { Options } from "yargs";
import { counted } from "../src/base/numbers.js";
import { makeReport } from "../src/report/browser.js";
import { JSON_FLAG, runFolder, valued } from "./terminal/flags.js";
import { print, printJson, warn } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";

export interface ReportFlags {
  report?: boolean;
  open?: boolean;
  figures?: string;
  json?: boolean;
}

const OPEN: Options = { type: "boolean", describe: "Open the report in a browser" };

const FIGURES = valued("Write each figure into this folder, as SVG and CSV");

export const REPORT_FLAGS: Record<string, Options> = {
  report: { type: "boolean", describe: "Write report.html too" },
  open: { ...OPEN, describe: "Write the report, and open it in a browser" },
  figures: FIGURES,
};

/** The libraries that draw are loaded only for this. */
async function figuresOf(
  folder: string,
  target: string,
): Promise<{ files: string[]; notices: string[]; line: string }> {
  const written = await (await import("../src/report/figures/write-figures.js")).writeFigures(folder, target);
  return { ...written, line: `Wrote ${counted(written.files.length, "figure")} into ${target}, as SVG and CSV` };
}

/** For the commands that make a folder. */
export async function reportIfAsked(
  folder: string,
  { report, open = false, figures, json }: ReportFlags,
): Promise<void> {
  const say = (line: string): void => (json ? warn(line) : print([line]));
  if (report || open) say(`The report is ${await makeReport(folder, open, warn)}`);
  if (figures !== undefined) say((await figuresOf(folder, figures)).line);
}

async function run({ folder, open = false, figures, json }: ReportFlags & { folder?: string }): Promise<void> {
  const file = await makeReport(runFolder(folder), open, warn);
  const drawn = figures === undefined ? undefined : await figuresOf(runFolder(folder), figures);
  for (const notice of drawn?.notices ?? []) warn(notice);
  if (json) printJson({ file, figures: drawn?.files });
  else print([`Wrote ${file}`, ...(drawn ? [drawn.line] : [])]);
}

export const reportCommand: Command = {
  syntax: "report [folder]",
  summary: "Write one HTML file that shows a run, a sweep or a validation",
  positionals: { folder: { type: "string", describe: "Its folder; by default the latest run" } },
  options: { open: OPEN, figures: FIGURES, ...JSON_FLAG },
  examples: [
    ["report --open", "The latest run, in a browser"],
    ["report sweeps/mine --figures paper", "A sweep's figures, for a paper"],
  ],
  run,
};
