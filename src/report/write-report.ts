import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { InputError } from "../base/errors.js";
import { counted } from "../base/numbers.js";
import { quoted } from "../base/shell-word.js";
import { readRun } from "../results/read-run.js";
import { readVersioned, writeWhole } from "../results/stored-file.js";
import { PLAN_FILE, readPlan, readSweep } from "../study/sweep-folder.js";
import type { PointResult } from "../study/sweep-results.js";
import { installedPath } from "../system/installation.js";
import { withoutFolders } from "../system/paths.js";
import { VALIDATION_FILE, type Validation, withPapersNumbers } from "../validation/topics.js";
import type { ReportData, SweepData, ValidationData } from "./data.js";
import { runData } from "./run-data.js";

function commandText(words: readonly string[] | null): string {
  return words
    ? ["twohop", ...words.map((word) => quoted(withoutFolders(word)))].join(" ")
    : "sweep() of the package twohop";
}

/** Labels that differ only in their folders are numbered. */
function withShortLabels(points: readonly PointResult[]): PointResult[] {
  const alike = new Map<string, string[]>();
  const shorten = (key: string, label: string): string => {
    const short = withoutFolders(label);
    const seen = alike.get(`${key}=${short}`) ?? [];
    if (!seen.includes(label)) alike.set(`${key}=${short}`, [...seen, label]);
    const number = (alike.get(`${key}=${short}`) as string[]).indexOf(label) + 1;
    return number > 1 ? `${short} (${number})` : short;
  };
  return points.map((point) => {
    const values = Object.entries(point.values).map(([key, label]) => [
      key,
      typeof label === "string" ? shorten(key, label) : label,
    ]);
    return { ...point, values: Object.fromEntries(values) };
  });
}

function sweepData(folder: string): SweepData {
  const { command, points } = readPlan(folder);
  const { folder: _, ...sweep } = readSweep(folder);
  const { kind, keys, missing, payloads } = sweep;
  const over = keys.filter((_, axis) => kind === "sweep" || axis < keys.length - 1).join(" and ");
  return {
    kind: "sweep",
    title: `${kind === "sweep" ? "A sweep" : "Protocols on the same traffic"}${over === "" ? "" : ` over ${over}`}`,
    notices: [
      ...(missing > 0 ? [`This sweep is not finished: it lacks ${counted(missing, "replication")}.`] : []),
      ...(payloads ? [] : ["There were no payloads, so nothing was verified."]),
    ],
    command: commandText(command),
    scenario: withoutFolders(stringify(points[0].scenario, { lineWidth: 0 })),
    sweep: { ...sweep, points: withShortLabels(sweep.points) },
  };
}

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

/** Writes report.html into the folder of a run, a sweep, a comparison or a validation, and returns its path. */
export async function writeReport(folder: string): Promise<string> {
  const has = (name: string): boolean => existsSync(join(folder, name));
  if (!existsSync(folder)) throw new InputError(`${folder}: no such folder of a run, a sweep or a validation`);
  const data = has(PLAN_FILE)
    ? sweepData(folder)
    : has(VALIDATION_FILE)
      ? validationData(folder)
      : await runData(readRun(folder));
  const path = join(folder, "report.html");
  writeWhole(path, html(data));
  return path;
}
