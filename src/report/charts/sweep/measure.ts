// One measure of a sweep, or its paired differences, with 95% intervals.
import { dot, lineY, type Markish, ruleX, ruleY, text } from "@observablehq/plot";
import { percent } from "../../../base/numbers.js";
import { type Figure, nameOf, textOf } from "../../../study/measure-text.js";
import type { Measure } from "../../../study/measures.js";
import { breaksOf, markNotes, type Predicted } from "../../../theory/marks.js";
import type { SweepData } from "../../data.js";
import { type Chart, characterWidth, DASHED, type Key, MARGINS, SOLID, seriesKey } from "../chart.js";
import type { Across } from "./across.js";

interface Row {
  series: string;
  at: number;
  mean: number | null;
  low: number | null;
  high: number | null;
  predicted: number | null;
  breaks: string;
  /** The share that decoded, where a mean is of those alone. */
  covered: string;
  point: number;
}

/** Pixels between two series' intervals at one value. */
const DODGE = 4;

function rowsOf(
  { sweep: { points }, extras }: SweepData,
  across: Across | undefined,
  shown: Figure,
  isDifference: boolean,
): Row[] {
  const measure = nameOf(shown);
  const { scale, unit } = textOf(shown);
  const survivors = !isDifference && measure === "downloadTime" && points.some(({ unfinished }) => unfinished > 0);
  const least = isDifference || typeof shown !== "string" ? -Infinity : 0;
  return points.flatMap((point, index) => {
    const { prediction, vehicles, unfinished, differences } = point;
    const estimate = isDifference ? differences?.[measure as Measure] : point[measure];
    if (!estimate) return [];
    const [mean, low, high] = [estimate.mean, estimate.low, estimate.high].map(
      (value) => value && Math.min(unit === "%" ? 100 : Infinity, Math.max(least, scale * value)),
    );
    const hasFormula = !isDifference && (measure === "throughput" || measure === "downloadTime");
    const predicted = hasFormula ? (prediction?.[measure] ?? null) : null;
    return {
      series: extras[index].words.filter((_, axis) => axis !== across?.axis).join(", ") || "measured",
      at: across?.values[index] ?? 0,
      mean,
      low,
      high,
      predicted,
      point: index,
      breaks: predicted === null ? "" : breaksOf(prediction, measure as Predicted).join("; "),
      covered: survivors ? percent(vehicles - unfinished, vehicles) : "",
    };
  });
}

function notesOf(rows: readonly Row[], colour: string, sign: string): Key[] {
  const paper = rows.some(({ breaks }) => breaks) ? "the paper (* outside its assumptions)" : "the paper";
  return [
    ...(rows.some(({ predicted }) => predicted !== null) ? [{ text: paper, colour, sign }] : []),
    ...(rows.some(({ covered }) => covered)
      ? [{ text: "%: the share that decoded, which the mean covers", colour: "none", sign: SOLID }]
      : []),
  ];
}

/** Intervals are bars, a little apart, since bands that overlap hide each other. `first` is the first series' style. */
function curves(rows: readonly Row[], label: string, across: Across, first: number): Chart["draw"] {
  const sorted = rows.toSorted((one, other) => one.at - other.at);
  const names = [...new Set(rows.map(({ series }) => series))];
  return (theme) => {
    const keys = names.map((name, index) => seriesKey(name, first + index, theme));
    const series = keys.flatMap(({ text: name, colour, sign, symbol }, index): Markish[] => {
      const own = sorted.filter((row) => row.series === name);
      const dx = Math.min(DODGE, 24 / names.length) * (index - (names.length - 1) / 2);
      return [
        ruleX(own, { x: "at", y1: "low", y2: "high", dx, stroke: colour, strokeWidth: 1.2, marker: "tick" }),
        lineY(own, { x: "at", y: "mean", dx, stroke: colour, strokeWidth: 1.8, strokeDasharray: sign }),
        dot(own, { x: "at", y: "mean", dx, fill: colour, r: 3.8, symbol }),
      ];
    });
    const { ink } = theme;
    const largest = rows.reduce(
      (most, { mean, low, high }) => Math.max(most, ...[mean, low, high].map((value) => Math.abs(value ?? 0))),
      0,
    );
    return {
      // Room for ticks of many digits, and their sign.
      marginLeft:
        MARGINS.marginLeft + (largest > 0 ? 8 * Math.max(0, Math.ceil(Math.abs(Math.log10(largest) - 0.6) - 2)) : 0),
      x: { label: across.label, inset: 14, ...across.scale },
      y: { label, zero: true, nice: true },
      marks: [
        ruleY([0]),
        ...series,
        lineY(sorted, { x: "at", y: "predicted", z: "series", stroke: ink, strokeWidth: 1.2, strokeDasharray: DASHED }),
        text(
          rows.filter(({ breaks }) => breaks),
          { x: "at", y: "predicted", text: () => "*", fontSize: 20, dy: 4, fill: ink },
        ),
        text(rows, { x: "at", y: "mean", text: "covered", dy: -11, fontSize: 10, fill: ink, stroke: theme.paper }),
      ],
      keys: [
        ...keys.filter((key) => rows.some(({ series: name, mean }) => name === key.text && mean !== null)),
        ...notesOf(rows, ink, DASHED),
      ],
    };
  };
}

function intervals(rows: readonly Row[], label: string, side: string, what: string): Chart["draw"] {
  const names = rows.map(({ series }) => series);
  return ({ series: [colour], ink }, width, whole) => {
    const marginLeft = Math.min(
      0.55 * width,
      16 + characterWidth(whole) * Math.max(8, ...names.map(({ length }) => length)),
    );
    const room = Math.floor((marginLeft - 15) / characterWidth(whole));
    return {
      marginLeft,
      x: { label, labelAnchor: "right", zero: true, nice: true, grid: true, ticks: 4, insetRight: 6 },
      y: {
        label: side,
        labelAnchor: "top",
        domain: names,
        tickSize: 0,
        tickFormat: (name: string) => (name.length > room ? `${name.slice(0, room - 1)}…` : name),
      },
      marks: [
        ruleX([0]),
        ruleY(rows, { y: "series", x1: "low", x2: "high", stroke: colour, strokeWidth: 1.5, marker: "tick" }),
        dot(rows, { y: "series", x: "mean", fill: colour, r: 4 }),
        dot(rows, { y: "series", x: "predicted", fill: ink, symbol: "square", r: 3 }),
        text(
          rows.filter(({ breaks }) => breaks),
          { y: "series", x: "predicted", text: () => "*", fontSize: 16, dx: 8, fill: ink },
        ),
        text(rows, { y: "series", x: "mean", text: "covered", dy: -10, fontSize: 10, fill: ink }),
      ],
      keys: [{ text: `${what}, with its 95% interval`, colour, sign: "dot" }, ...notesOf(rows, ink, "patch")],
    };
  };
}

/** Curves over `across`; with none, a row for each point. */
export function measureChart(data: SweepData, across: Across | undefined, shown: Figure, isDifference = false): Chart {
  const { points } = data.sweep;
  const measure = nameOf(shown);
  const { unit, caption } = textOf(shown);
  const rows = rowsOf(data, across, shown, isDifference);
  const quantity = measure !== "downloadTime" ? caption : isDifference ? "Download time" : "Mean download time";
  const less = isDifference ? `, less ${data.extras[0].words.at(-1)}` : "";
  const label = `${quantity}${less} (${isDifference && unit === "%" ? "points" : unit})`;
  const what = isDifference ? "paired difference" : /^downloadTime(Median|P90)/.test(measure) ? "estimate" : "mean";
  const side = data.wordings.map(({ title }) => title).join(", ") || "Point";
  const draw = across ? curves(rows, label, across, Number(isDifference)) : intervals(rows, label, side, what);
  const hasTheory = rows.some(({ predicted }) => predicted !== null);
  const notes = hasTheory
    ? markNotes(
        points.map(({ prediction }) => prediction),
        [measure as Predicted],
      )
    : [];
  if (isDifference && measure === "downloadTime") notes.push("Vehicle by vehicle, over those that decoded under both.");
  const column = isDifference ? `${measure}Difference` : measure;
  return {
    name: `${column}${across?.suffix ?? ""}`,
    title: isDifference ? `${quantity}${less}` : caption,
    height: across ? undefined : 76 + 28 * rows.length,
    draw: (...given) => ({ ...draw(...given), caption: notes.join(" ") }),
    rows: () =>
      rows.map(({ point, at, mean, low, high, predicted, breaks }) => ({
        ...points[point].values,
        ...(across?.suffix && { vehiclesPerKilometre: at }),
        ...{ [column]: mean, low, high, predicted },
        ...(hasTheory && { predictionBreaks: breaks }),
        ...(measure === "downloadTime" && { shareDecoded: points[point].shareDecoded.mean }),
      })),
  };
}
