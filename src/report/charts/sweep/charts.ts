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
export function drawnFigures({ sweep, hasOnlyMessages }: SweepData): Figure[] {
  const usual = (Object.keys(MEASURE_TEXT) as (keyof typeof MEASURE_TEXT)[]).filter(
    (measure) => measure === "shareDecoded" || sweep.points.some((point) => point[measure].mean),
  );
  const extras = (sweep.extras ?? []).filter(
    ({ name }) => /metric\./i.test(name) || sweep.points.some((point) => point[name].mean),
  );
  if (hasOnlyMessages) return extras.filter(({ name }) => !/^(downloads|group)\./.test(name));
  if (!countsVehicles(sweep.extras)) return extras;
  // With several files, what became of the downloads is the answer.
  const isFirst = ({ name }: Extra): boolean => PAIRED.test(name);
  return [...extras.filter(isFirst), ...usual, ...extras.filter((extra) => !isFirst(extra))];
}

export function measureCharts(data: SweepData, across: Across | undefined): Chart[] {
  return drawnFigures(data).map((figure) => measureChart(data, across, figure));
}

/** Of a comparison. */
export function differenceCharts(data: SweepData, across: Across | undefined): Chart[] {
  const paired =
    data.sweep.kind === "comparison" ? drawnFigures(data).filter((figure) => PAIRED.test(nameOf(figure))) : [];
  const hasDifference = (figure: Figure): boolean =>
    data.sweep.points.some(({ differences }) => typeof differences?.[nameOf(figure) as Measure].mean === "number");
  return paired.filter(hasDifference).map((figure) => measureChart(data, across, figure, true));
}
