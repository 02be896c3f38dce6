// A report's charts as files, with no browser. Only the command's bundle has the libraries for this.
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { FileNames } from "../../results/folder/file-names.js";
import { makeFolder } from "../../results/folder/folders.js";
import { writeWhole } from "../../results/folder/stored-file.js";
import type { Chart } from "../charts/chart.js";
import { breakdownCharts } from "../charts/run/breakdown.js";
import { answerCharts, mapCharts, statisticCharts } from "../charts/run/charts.js";
import { Scene } from "../charts/run/scene.js";
import { spansOf, TimeSpace } from "../charts/run/time-space.js";
import { csvText, svgText } from "../charts/saved.js";
import { acrossOptions } from "../charts/sweep/across.js";
import { differenceCharts, measureCharts } from "../charts/sweep/charts.js";
import { distributionCharts } from "../charts/sweep/distribution.js";
import { validationCharts } from "../charts/validation.js";
import type { ReportData, RunData } from "../data.js";
import { reportData } from "../write-report.js";

/** Of the 255 bytes that a file's name may have, this leaves room for its ending, and for that of a partly written file. */
const LONGEST_NAME = 237;

function runCharts(data: RunData): Chart[] {
  const scene = new Scene(data);
  if (scene.vehicles.length === 0) return [];
  const trips = new TimeSpace(scene);
  trips.centre((scene.start + scene.end) / 2, spansOf(scene).usual);
  return [
    ...answerCharts(scene),
    ...(data.place.kind === "map" ? mapCharts(scene) : [trips]),
    ...statisticCharts(scene),
    ...breakdownCharts(data.summary),
  ];
}

function chartsOf(data: ReportData): Chart[] {
  if (data.kind === "run") return runCharts(data);
  if (data.kind === "validation") return validationCharts(data.validation.claims);
  const [first, ...others] = acrossOptions(data);
  const overAll = [first, ...others].flatMap((across) => [
    ...measureCharts(data, across),
    ...differenceCharts(data, across),
  ]);
  return [...overAll, ...distributionCharts(data)];
}

/** Writes NAME.svg and NAME.csv into `target` for each chart. Returns the first paths, and what a reader must know. */
export async function writeFigures(folder: string, target: string): Promise<{ files: string[]; notices: string[] }> {
  const data = await reportData(folder);
  const { document } = parseHTML("<!doctype html><html></html>");
  makeFolder(target);
  const names = new FileNames(LONGEST_NAME);
  const files = chartsOf(data).map((chart) => {
    const path = join(target, names.of(chart.name));
    writeWhole(`${path}.svg`, svgText(document, chart));
    writeWhole(`${path}.csv`, csvText(chart));
    return `${path}.svg`;
  });
  return { files, notices: data.notices };
}
