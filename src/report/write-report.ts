import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { readRun } from "../results/folder/read-run.js";
import { readVersioned, writeWhole } from "../results/folder/stored-file.js";
import { PLAN_FILE } from "../study/sweep-folder.js";
import { installedPath } from "../system/installation.js";
import { VALIDATION_FILE, type Validation, withPapersNumbers } from "../validation/topics.js";
import { commandText } from "./command-text.js";
import type { ReportData, ValidationData } from "./data.js";
import { runData } from "./run-data.js";
import { sweepData } from "./sweep-data.js";

function validationData(folder: string): ValidationData {
  const validation = readVersioned<Validation>(join(folder, VALIDATION_FILE));
  const notices = validation.quick ? ["This is a quick validation, whose intervals are wide."] : [];
  const title = "The paper's claims, on the real emulator";
  return {
    kind: "validation",
    title,
    notices,
    command: commandText(validation.command),
    scenario: null,
    validation: withPapersNumbers(validation),
  };
}

function html(data: ReportData): string {
  const [script, style] = ["main.js", "style.css"].map((name) =>
    readFileSync(installedPath("dist", "page", name), "utf8"),
  );
  const hash = createHash("sha256").update(script).digest("base64");
  // Users' text is only ever in the JSON, where no "<" can end the element.
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>twohop report</title>
<style>${style}</style>
</head>
<body>
<noscript>This report draws itself with JavaScript. Open it in a browser.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** Of the folder of a run, a sweep, a comparison or a validation. */
export async function reportData(folder: string): Promise<ReportData> {
  const has = (name: string): boolean => existsSync(join(folder, name));
  if (!existsSync(folder)) throw new InputError(`${folder}: no such folder of a run, a sweep or a validation`);
  return has(PLAN_FILE) ? sweepData(folder) : has(VALIDATION_FILE) ? validationData(folder) : runData(readRun(folder));
}

/** Writes report.html into the folder, and returns its path. */
export async function writeReport(folder: string): Promise<string> {
  const path = join(folder, "report.html");
  writeWhole(path, html(await reportData(folder)));
  return path;
}
