// The tables on the page of a sweep or a comparison.

import { count } from "../../base/numbers.js";
import type { Extra } from "../../study/extra-measures.js";
import {
  differenceText,
  type Figure,
  labelText,
  nameOf,
  pairingTexts,
  pointText,
  predictedText,
  textOf,
} from "../../study/measure-text.js";
import type { Measure } from "../../study/measures.js";
import { countsVehicles } from "../../study/study-kind.js";
import type { PointResult } from "../../study/sweep-results.js";
import { meaningOf } from "../../study/words/measure-meanings.js";
import { differenceUnit } from "../../study/words/verdicts.js";
import { markNotes } from "../../theory/marks.js";
import { withUnit } from "../charts/sweep/across.js";
import type { SweepData } from "../data.js";
import { el, note } from "./parts/dom.js";
import { table } from "./parts/table.js";

type Column = { title: string; meaning?: string; cell(point: PointResult): string };

/** With more, a table would be wider than a page. */
const MOST_COLUMNS = 6;

function labelsOf({ sweep: { keys, points }, wordings, extras }: SweepData, point: PointResult): string[] {
  return keys.map((key, axis) => {
    const value = point.values[key];
    return typeof value === "number"
      ? labelText(wordings[axis].scale * value)
      : extras[points.indexOf(point)].words[axis];
  });
}

function tablesOf(
  data: SweepData,
  title: string,
  points: readonly PointResult[],
  columns: readonly Column[],
): HTMLElement[] {
  const parts: HTMLElement[] = [el("h3", {}, title)];
  const width = Math.ceil(columns.length / Math.ceil(columns.length / MOST_COLUMNS));
  for (let first = 0; first < columns.length; first += width) {
    const own = columns.slice(first, first + width);
    // The keys share one column, which stays in view when the table is scrolled.
    const header = [data.wordings.map(withUnit).join(", "), ...own.map((column) => column.title)];
    const rows = points.map((point) => [labelsOf(data, point).join(", "), ...own.map(({ cell }) => cell(point))]);
    parts.push(table(title, header, rows), note([...new Set(own.map(({ meaning }) => meaning))].join(" ")));
  }
  return parts;
}

function differenceColumns(data: SweepData, drawn: readonly Figure[], hasFiles: boolean): Column[] {
  const baseline = data.extras[0].words.at(-1);
  const measures = drawn.filter(
    (figure): figure is Measure | Extra => !/^downloadTime(Median|P90)$/.test(nameOf(figure)),
  );
  const pairing = ["under both", "only under this protocol", `only under ${baseline}`].map(
    (words, index): Column => ({
      title: `Vehicles that decoded ${words}`,
      cell: (point) => pairingTexts(point)[index],
    }),
  );
  const columns = measures.map(
    (measure): Column => ({
      title: `${measure === "downloadTime" ? "Download time of those that decoded under both" : textOf(measure).caption} (${differenceUnit(measure)})`,
      cell: (point) => differenceText(point, measure),
    }),
  );
  return hasFiles ? columns.toSpliced(2, 0, ...pairing) : columns;
}

/** `drawn` are the figures that have a chart. */
export function tables(data: SweepData, drawn: readonly Figure[]): HTMLElement[] {
  const { kind, points, extras } = data.sweep;
  const hasFiles = countsVehicles(extras) && !data.hasOnlyMessages;
  const figures = hasFiles ? [...new Set<Figure>(["downloadTimeMedian", "downloadTimeP90", ...drawn])] : drawn;
  const predictions = points.map(({ prediction }) => prediction);
  const columns = figures.map(
    (figure): Column => ({
      title: `${textOf(figure).caption} (${textOf(figure).unit})`,
      meaning: meaningOf(figure, extras),
      cell: (point) => pointText(point, figure),
    }),
  );
  if (hasFiles)
    columns.splice(2, 0, {
      title: "Vehicles that never decoded",
      cell: ({ unfinished, vehicles }) => `${count(unfinished)} of ${count(vehicles)}`,
    });
  if (predictions.some(Boolean)) {
    const meaning = markNotes(predictions, ["throughput"]).join(" ");
    columns.push({
      title: "The paper's throughput (packets/s)",
      meaning,
      cell: (point) => predictedText(point, "throughput") ?? "-",
    });
  }
  const others = points.filter(({ differences }) => differences);
  const title = `Differences from ${data.extras[0].words.at(-1)}, on the same traffic`;
  return [
    ...tablesOf(data, "Results", points, columns),
    ...(kind === "comparison" ? tablesOf(data, title, others, differenceColumns(data, drawn, hasFiles)) : []),
    note(
      "A dash means that there is no such figure, as when nothing was finished. A question mark is an interval's end that is not known.",
    ),
  ];
}
