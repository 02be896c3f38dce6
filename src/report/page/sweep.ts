// The page of a sweep or a comparison.
import { areaY, dot, lineY, ruleX, ruleY, text } from "@observablehq/plot";
import { count, percent } from "../../base/numbers.js";
import { type Figure, labelText, MEASURE_TEXT, nameOf, readingNotes, textOf } from "../../study/measure-text.js";
import type { PointResult } from "../../study/sweep-results.js";
import { breaksOf, markNotes, type Predicted } from "../../theory/marks.js";
import type { SweepData } from "../data.js";
import { el, section } from "./parts/dom.js";
import { type Chart, DASHED, figure, type Key, SOLID } from "./parts/figure.js";
import { tables, withUnit } from "./sweep-tables.js";

type Sweep = SweepData["sweep"];

const DASHES = [SOLID, "9 3", "2 2", "9 3 2 3"];
const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "star"];

function predictedOf({ prediction }: PointResult, measure: Figure): number | null {
  return measure === "throughput" || measure === "downloadTime" ? (prediction?.[measure] ?? null) : null;
}

/** Curves over the first key that is a number; with none, a row for each point. */
function chartOf({ keys, points }: Sweep, shown: Figure): Chart {
  const [measure, { scale, unit, caption: title }] = [nameOf(shown), textOf(shown)];
  const valuesOf = (key: string): unknown[] => [...new Set(points.map(({ values }) => values[key]))];
  const across = keys.find(
    (key) => valuesOf(key).length > 1 && valuesOf(key).every((value) => typeof value === "number"),
  );
  const others = keys.filter((key) => key !== across);
  const named = (key: string, { values }: PointResult): string =>
    typeof values[key] === "string" ? String(values[key]) : `${key.split(".").at(-1)} ${labelText(values[key])}`;
  const survivors = points.some(({ unfinished }) => unfinished > 0);
  const rows = points.map((point) => {
    const [mean, low, high] = [point[measure].mean, point[measure].low, point[measure].high].map(
      (value) => value && scale * value,
    );
    const series = others.map((key) => named(key, point)).join(", ") || "measured";
    const { prediction, vehicles, unfinished } = point;
    const predicted = predictedOf(point, shown);
    const breaks = predicted === null ? "" : breaksOf(prediction, measure as Predicted).join("; ");
    const covered = measure === "downloadTime" && survivors ? percent(vehicles - unfinished, vehicles) : "";
    return { series, at: Number(point.values[across ?? ""]), mean, low, high, predicted, breaks, covered };
  });
  const names = [...new Set(rows.map(({ series }) => series))];
  const label = `${measure === "downloadTime" ? "Mean download time" : title} (${unit})`;
  const bounded =
    (end: "low" | "high") =>
    (row: (typeof rows)[number]): number | null => {
      const value = row[end];
      return value && Math.min(unit === "%" ? 100 : Infinity, Math.max(typeof shown === "string" ? 0 : value, value));
    };
  const hasTheory = rows.some(({ predicted }) => predicted !== null);
  const broken = rows.filter(({ breaks }) => breaks !== "");
  // These stand in the legend, which goes into the SVG file, as the caption does not.
  const paper = broken.length > 0 ? "the paper (* outside its assumptions)" : "the paper";
  const covering: Key[] = rows.some(({ covered }) => covered)
    ? [{ text: "%: the share that decoded, which the mean covers", colour: "none", sign: SOLID }]
    : [];
  const caption = hasTheory
    ? markNotes(
        points.map(({ prediction }) => prediction),
        [measure as Predicted],
      ).join(" ")
    : "";

  const curves: Chart["draw"] = ({ series: colours, ink }) => {
    const sorted = rows.toSorted((one, other) => one.at - other.at);
    const drawn = names.map((name, index) => ({
      key: { text: name, colour: colours[index % colours.length], sign: DASHES[index % DASHES.length] },
      symbol: SYMBOLS[index % SYMBOLS.length],
      own: sorted.filter(({ series }) => series === name),
    }));
    const theory: Key[] = hasTheory ? [{ text: paper, colour: ink, sign: DASHED }] : [];
    return {
      x: {
        label: withUnit(across as string),
        inset: 8,
        tickFormat: sorted[sorted.length - 1].at >= 1e5 ? "~s" : undefined,
      },
      y: { label, zero: true, nice: true },
      marks: [
        ruleY([0]),
        ...drawn.flatMap(({ key: { colour, sign }, symbol, own }) => [
          areaY(own, { x: "at", y1: bounded("low"), y2: bounded("high"), fill: colour, fillOpacity: 0.18 }),
          lineY(own, { x: "at", y: "mean", stroke: colour, strokeWidth: 2, strokeDasharray: sign }),
          dot(own, { x: "at", y: "mean", fill: colour, r: 3.5, symbol }),
        ]),
        lineY(sorted, { x: "at", y: "predicted", z: "series", stroke: ink, strokeWidth: 1.2, strokeDasharray: DASHED }),
        text(broken, { x: "at", y: "predicted", text: () => "*", fontSize: 20, dy: 4, fill: ink }),
        text(rows, { x: "at", y: "mean", text: "covered", dy: -11, fontSize: 10, fill: ink }),
      ],
      keys: [...drawn.map(({ key }) => key), ...theory, ...covering],
      caption,
    };
  };
  const intervals: Chart["draw"] = ({ series: [colour], ink }, width) => {
    const marginLeft = Math.min(width / 2, 16 + 7 * Math.max(8, ...names.map((name) => name.length)));
    const keys: Key[] = [
      {
        text: `${/^downloadTime(Median|P90)/.test(measure) ? "estimate" : "mean"}, with its 95% interval`,
        colour,
        sign: "dot",
      },
    ];
    return {
      marginLeft,
      x: { label, zero: true, nice: true, grid: true, ticks: 4 },
      y: {
        label: others.join(", ") || "point",
        labelAnchor: "top",
        domain: names,
        tickSize: 0,
        tickFormat: (name: string) => (7 * name.length > marginLeft ? `${name.slice(0, marginLeft / 7 - 2)}…` : name),
      },
      marks: [
        ruleX([0]),
        ruleY(rows, {
          y: "series",
          x1: bounded("low"),
          x2: bounded("high"),
          stroke: colour,
          strokeWidth: 7,
          strokeOpacity: 0.35,
        }),
        dot(rows, { y: "series", x: "mean", fill: colour, r: 4 }),
        dot(rows, { y: "series", x: "predicted", fill: ink, symbol: "square", r: 3 }),
        text(broken, { y: "series", x: "predicted", text: () => "*", fontSize: 16, dx: 8, fill: ink }),
        text(rows, { y: "series", x: "mean", text: "covered", dy: -10, fontSize: 10, fill: ink }),
      ],
      keys: [...keys, ...(hasTheory ? [{ text: paper, colour: ink, sign: "patch" }] : []), ...covering],
      caption,
    };
  };
  return {
    name: measure,
    title,
    height: across === undefined ? 76 + 28 * names.length : undefined,
    draw: across === undefined ? intervals : curves,
    rows: () =>
      rows.map(({ mean, low, high, predicted, breaks }, index) => ({
        ...points[index].values,
        [measure]: mean,
        low,
        high,
        predicted,
        ...(hasTheory && { predictionBreaks: breaks }),
        ...(measure === "downloadTime" && { shareDecoded: points[index].shareDecoded.mean }),
      })),
  };
}

export function sweepPage({ sweep }: SweepData): HTMLElement[] {
  const usual = (Object.keys(MEASURE_TEXT) as (keyof typeof MEASURE_TEXT)[]).filter(
    (measure) => measure === "shareDecoded" || sweep.points.some((point) => point[measure].mean),
  );
  const measures: Figure[] = [...usual, ...(sweep.extras ?? [])];
  const charts = measures.map((measure) => figure(chartOf(sweep, measure)).element);
  const most = Math.max(...sweep.points.map(({ replications }) => replications));
  const intervals =
    most > 1
      ? `Bands, ± and [ ] are 95% intervals across ${count(most)} replications.`
      : "One replication gives no interval.";
  return [
    section(
      "charts",
      "Results",
      el("p", { class: "note" }, [intervals, ...readingNotes(sweep.points)].join(" ")),
      el("div", { class: "charts" }, ...charts),
    ),
    section("table", "In figures", ...tables(sweep, measures)),
  ];
}
