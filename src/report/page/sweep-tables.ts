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
import type { PointResult } from "../../study/sweep-results.js";
import { markNotes } from "../../theory/marks.js";
import type { SweepData } from "../data.js";
import { el, table } from "./parts/dom.js";

const UNITS: [key: RegExp, unit: string][] = [
  [/^protocol/, ""],
  [/^traffic\.rate$/, "vehicles/s"],
  [/packetRate$/, "packets/s"],
  [/bitRate$/, "b/s"],
  [/(range|length|infostations\[\d+\])$/, "m"],
  [/(Speed|velocity|min|max|mean|deviation)$/, "m/s"],
  [/size$/i, "bytes"],
  [/(duration|step|enter|maxGap)$/, "s"],
  [/(loss|share)$/i, "fraction"],
];

export function withUnit(key: string): string {
  const unit = UNITS.find(([pattern]) => pattern.test(key))?.[1];
  return unit ? `${key} (${unit})` : key;
}

const titleOf = (figure: Figure): string => `${textOf(figure).title} (${textOf(figure).unit})`;
const labelsOf = ({ values }: PointResult): string[] => Object.values(values).map(labelText);

function differenceTable({ keys, points }: SweepData["sweep"], drawn: readonly Figure[]): HTMLElement[] {
  const measures = drawn.filter((figure): figure is Measure | Extra => !String(figure).startsWith("downloadTime"));
  const rows = points
    .filter(({ differences }) => differences)
    .map((point) => [
      ...labelsOf(point),
      differenceText(point, "downloadTime"),
      ...pairingTexts(point),
      ...measures.map((measure) => differenceText(point, measure)),
    ]);
  const title = `Differences from ${points[0].values.protocol}, on the same traffic`;
  const pairing = ["time, vehicle by vehicle (s)", "decoded under both", "only here", "only there"];
  const header = [...keys.map(withUnit), ...pairing, ...measures.map(titleOf)];
  return [el("h3", {}, title), table(title, header, rows, keys.length)];
}

/** `drawn` are the figures that have a chart. */
export function tables(sweep: SweepData["sweep"], drawn: readonly Figure[]): HTMLElement[] {
  const { kind, keys, points } = sweep;
  const figures = [...new Set<Figure>(["downloadTimeMedian", "downloadTimeP90", ...drawn])];
  const predictions = points.map(({ prediction }) => prediction);
  const theory = predictions.some(Boolean) ? ["the paper's throughput"] : [];
  const rows = points.map((point) => [
    ...labelsOf(point),
    ...figures.map((figure) => pointText(point, figure)),
    `${count(point.unfinished)} of ${count(point.vehicles)}`,
    ...theory.map(() => predictedText(point, "throughput") ?? "-"),
  ]);
  return [
    table("Results", [...keys.map(withUnit), ...figures.map(titleOf), "never decoded", ...theory], rows, keys.length),
    ...markNotes(predictions, ["throughput"]).map((note) => el("p", { class: "note" }, note)),
    ...(kind === "comparison" ? differenceTable(sweep, drawn) : []),
  ];
}
