// One measure of a sweep, or its paired differences, with 95% intervals.
import { type Figure, nameOf, textOf } from "../../../study/measure-text.js";
import type { Measure } from "../../../study/measures.js";
import { meaningOf } from "../../../study/words/measure-meanings.js";
import { differenceUnit } from "../../../study/words/verdicts.js";
import { breaksOf, markNotes, type Predicted } from "../../../theory/marks.js";
import type { SweepData } from "../../data.js";
import type { Chart } from "../chart.js";
import type { Across } from "./across.js";
import { curves, intervals, type Row } from "./estimate-marks.js";
import { keyCells, keyUnits, Series } from "./series.js";

function rowsOf(
  { sweep: { points } }: SweepData,
  series: Series,
  across: Across | undefined,
  shown: Figure,
  isDifference: boolean,
): Row[] {
  const measure = nameOf(shown);
  const { scale, unit } = textOf(shown);
  const isOfSurvivors = !isDifference && measure === "downloadTime";
  const least = isDifference || typeof shown !== "string" ? -Infinity : 0;
  return points.flatMap((point, index) => {
    const { prediction, unfinished, differences } = point;
    const estimate = isDifference ? differences?.[measure as Measure] : point[measure];
    if (!estimate) return [];
    const [mean, low, high] = [estimate.mean, estimate.low, estimate.high].map(
      (value) => value && Math.min(unit === "%" ? 100 : Infinity, Math.max(least, scale * value)),
    );
    const hasFormula = !isDifference && (measure === "throughput" || measure === "downloadTime");
    const predicted = hasFormula ? (prediction?.[measure] ?? null) : null;
    return {
      series: series.names[index],
      at: across?.values[index] ?? 0,
      mean,
      low,
      high,
      predicted,
      point: index,
      breaks: predicted === null ? "" : breaksOf(prediction, measure as Predicted).join("; "),
      isPartial: isOfSurvivors && unfinished > 0,
    };
  });
}

/** Curves over `across`; with none, a row for each point. */
export function measureChart(data: SweepData, across: Across | undefined, shown: Figure, isDifference = false): Chart {
  const { points, extras } = data.sweep;
  const measure = nameOf(shown);
  const series = new Series(data);
  const rows = rowsOf(data, series, across, shown, isDifference);
  const { caption } = textOf(shown);
  const unit = isDifference ? differenceUnit(shown) : textOf(shown).unit;
  const quantity = measure === "downloadTime" ? "Mean download time" : caption;
  const baseline = data.extras[0].words.at(-1);
  const label = isDifference ? `${quantity}: difference from ${baseline}` : quantity;
  const side = data.wordings.map(({ title }) => title).join(", ") || "Point";
  const draw = across
    ? curves(rows, `${label} (${unit})`, across, series)
    : intervals(rows, `${label} (${unit})`, side, series);
  const hasTheory = rows.some(({ predicted }) => predicted !== null);
  const predictions = hasTheory ? points.map(({ prediction }) => prediction) : [];
  const notes = [
    isDifference ? `A value below zero is less than under ${baseline}, on the same traffic.` : meaningOf(shown, extras),
    isDifference && measure === "downloadTime" && "It is taken vehicle by vehicle, over those that decoded under both.",
    rows.some(({ low }) => low !== null) && "A bar is a 95% interval.",
    ...markNotes(predictions, [measure as Predicted]).map((note) => note.replace("* ", "")),
  ];
  const column = isDifference ? `${measure}Difference` : measure;
  const ofColumns = Object.fromEntries([column, "low", "high", "predicted"].map((name) => [name, unit]));
  return {
    name: `${column}${across?.suffix ?? ""}`,
    title: isDifference ? label : caption,
    draw: (...given) => ({ ...draw(...given), caption: notes.filter(Boolean).join(" ") }),
    units: { ...keyUnits(data), shareDecoded: "%", ...ofColumns },
    rows: () =>
      rows.map(({ point, at, mean, low, high, predicted, breaks }) => {
        const share = points[point].shareDecoded.mean;
        return {
          ...keyCells(data, point),
          ...(across?.suffix && { vehiclesPerKilometre: at }),
          ...{ [column]: mean, low, high, predicted },
          ...(hasTheory && { predictionBreaks: breaks }),
          ...(measure === "downloadTime" && { shareDecoded: share && 100 * share }),
        };
      }),
  };
}
