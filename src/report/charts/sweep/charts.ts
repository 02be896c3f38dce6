import type { Extra } from "../../../study/extra-measures.js";
import { type Figure, MEASURE_TEXT, nameOf } from "../../../study/measure-text.js";
import type { Measure } from "../../../study/measures.js";
import { countsVehicles } from "../../../study/study-kind.js";
import type { SweepData } from "../../data.js";
import type { Chart } from "../chart.js";
import type { Across } from "./across.js";
import { measureChart } from "./measure.js";

const PAIRED =
  /^(downloadTime|shareDecoded|usefulThroughput|downloads\.(decoded|time|inTime|offloaded)|cache\.hitRatio|messages\.(deliveryRatio|latency|overheadRatio))$/;

/** Those that some point has. */
export function drawnFigures({ sweep }: SweepData): Figure[] {
  const usual = (Object.keys(MEASURE_TEXT) as (keyof typeof MEASURE_TEXT)[]).filter(
    (measure) => measure === "shareDecoded" || sweep.points.some((point) => point[measure].mean),
  );
  const extras = (sweep.extras ?? []).filter(
    ({ name }) => /metric\./i.test(name) || sweep.points.some((point) => point[name].mean),
  );
  if (!countsVehicles(sweep.extras)) return extras;
  // With several files, what became of the downloads is the answer.
  const isFirst = ({ name }: Extra): boolean => PAIRED.test(name);
  return [...extras.filter(isFirst), ...usual, ...extras.filter((extra) => !isFirst(extra))];
}

/** A sweep of listed messages counts them as downloads too. Those figures are saved, but would only confuse a page. */
export function shownFigures(data: SweepData): Figure[] {
  const isOfDownloads = (figure: Figure): boolean =>
    typeof figure === "string" || /^(downloads|group)\./.test(figure.name);
  return drawnFigures(data).filter((figure) => !(data.hasOnlyMessages && isOfDownloads(figure)));
}

export function measureCharts(data: SweepData, across: Across | undefined): Chart[] {
  return drawnFigures(data).map((figure) => measureChart(data, across, figure));
}

/** Of a comparison. */
export function differenceCharts(data: SweepData, across: Across | undefined, figures = drawnFigures(data)): Chart[] {
  const paired = data.sweep.kind === "comparison" ? figures.filter((figure) => PAIRED.test(nameOf(figure))) : [];
  const hasDifference = (figure: Figure): boolean =>
    data.sweep.points.some(({ differences }) => typeof differences?.[nameOf(figure) as Measure].mean === "number");
  return paired.filter(hasDifference).map((figure) => measureChart(data, across, figure, true));
}
