// The tables on the page of a sweep or a comparison.

import { count } from "../../base/numbers.js";
import type { Extra } from "../../study/extra-measures.js";
import {
  differenceText,
  type Figure,
  labelText,
  pairingTexts,
  pointText,
  predictedText,
  textOf,
} from "../../study/measure-text.js";
import type { Measure } from "../../study/measures.js";
import { countsVehicles } from "../../study/study-kind.js";
import type { PointResult } from "../../study/sweep-results.js";
import { markNotes } from "../../theory/marks.js";
import { withUnit } from "../charts/sweep/across.js";
import type { SweepData } from "../data.js";
import { el, table } from "./parts/dom.js";

const titleOf = (figure: Figure): string => `${textOf(figure).title} (${textOf(figure).unit})`;

function labelsOf({ sweep: { keys, points }, wordings, extras }: SweepData, point: PointResult): string[] {
  return keys.map((key, axis) => {
    const value = point.values[key];
    return typeof value === "number"
      ? labelText(wordings[axis].scale * value)
      : extras[points.indexOf(point)].words[axis];
  });
}

function differenceTable(data: SweepData, drawn: readonly Figure[]): HTMLElement[] {
  const { keys, points } = data.sweep;
  const measures = drawn.filter((figure): figure is Measure | Extra => !String(figure).startsWith("downloadTime"));
  const hasFiles = countsVehicles(data.sweep.extras);
  const rows = points
    .filter(({ differences }) => differences)
    .map((point) => [
      ...labelsOf(data, point),
      ...(hasFiles ? [differenceText(point, "downloadTime"), ...pairingTexts(point)] : []),
      ...measures.map((measure) => differenceText(point, measure)),
    ]);
  const title = `Differences from ${data.extras[0].words.at(-1)}, on the same traffic`;
  const pairing = ["time, vehicle by vehicle (s)", "decoded under both", "only here", "only there"];
  const header = [...data.wordings.map(withUnit), ...(hasFiles ? pairing : []), ...measures.map(titleOf)];
  return [el("h3", {}, title), table(title, header, rows, keys.length)];
}

/** `drawn` are the figures that have a chart. */
export function tables(data: SweepData, drawn: readonly Figure[]): HTMLElement[] {
  const { kind, keys, points } = data.sweep;
  const hasFiles = countsVehicles(data.sweep.extras);
  const figures = hasFiles ? [...new Set<Figure>(["downloadTimeMedian", "downloadTimeP90", ...drawn])] : drawn;
  const predictions = points.map(({ prediction }) => prediction);
  const theory = predictions.some(Boolean) ? ["the paper's throughput"] : [];
  const rows = points.map((point) => [
    ...labelsOf(data, point),
    ...figures.map((figure) => pointText(point, figure)),
    ...(hasFiles ? [`${count(point.unfinished)} of ${count(point.vehicles)}`] : []),
    ...theory.map(() => predictedText(point, "throughput") ?? "-"),
  ]);
  return [
    table(
      "Results",
      [...data.wordings.map(withUnit), ...figures.map(titleOf), ...(hasFiles ? ["never decoded"] : []), ...theory],
      rows,
      keys.length,
    ),
    ...markNotes(predictions, ["throughput"]).map((note) => el("p", { class: "note" }, note)),
    ...(kind === "comparison" ? differenceTable(data, drawn) : []),
  ];
}
