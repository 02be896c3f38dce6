// The page of a sweep or a comparison.
import { areaY, dot, lineY, ruleX, ruleY } from "@observablehq/plot";
import { count } from "../../numbers.js";
import { estimateText, labelText, MEASURE_TEXT } from "../../study/measure-text.js";
import type { Measure } from "../../study/measures.js";
import type { PointResult } from "../../study/sweep-results.js";
import type { SweepData } from "../data.js";
import { el, section, table } from "./dom.js";
import { type Chart, DASHED, figure, type Key, SOLID } from "./figure.js";

type Sweep = SweepData["sweep"];

const TITLES: Record<Measure, string> = {
  shareDecoded: "Vehicles that decoded",
  downloadTime: "Download time",
  throughput: "Throughput",
  usefulThroughput: "Useful throughput",
  wasted: "Wasted packets",
  starved: "Starved slots",
  lost: "Lost packets",
  controlOverhead: "Control overhead",
};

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
const DASHES = [SOLID, "9 3", "2 2", "9 3 2 3"];
const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "star"];

function withUnit(key: string): string {
  const unit = UNITS.find(([pattern]) => pattern.test(key))?.[1];
  return unit ? `${key} (${unit})` : key;
}

function predictedOf({ prediction }: PointResult, measure: Measure): number | null {
  return measure === "throughput" || measure === "downloadTime" ? (prediction?.[measure] ?? null) : null;
}

/** Curves over the first key that is a number; with none, a row for each point. */
function chartOf({ keys, points }: Sweep, measure: Measure): Chart {
  const { scale, unit } = MEASURE_TEXT[measure];
  const valuesOf = (key: string): unknown[] => [...new Set(points.map(({ values }) => values[key]))];
  const across = keys.find(
    (key) => valuesOf(key).length > 1 && valuesOf(key).every((value) => typeof value === "number"),
  );
  const others = keys.filter((key) => key !== across);
  const named = (key: string, { values }: PointResult): string =>
    typeof values[key] === "string" ? String(values[key]) : `${key.split(".").at(-1)} ${labelText(values[key])}`;
  const rows = points.map((point) => {
    const [mean, low, high] = [point[measure].mean, point[measure].low, point[measure].high].map(
      (value) => value && scale * value,
    );
    const series = others.map((key) => named(key, point)).join(", ") || "measured";
    return { series, at: Number(point.values[across ?? ""]), mean, low, high, predicted: predictedOf(point, measure) };
  });
  const names = [...new Set(rows.map(({ series }) => series))];
  const label = `${TITLES[measure]} (${unit})`;
  const bounded =
    (end: "low" | "high") =>
    (row: (typeof rows)[number]): number | null => {
      const value = row[end];
      return value && Math.min(unit === "%" ? 100 : Infinity, Math.max(0, value));
    };
  const hasTheory = rows.some(({ predicted }) => predicted !== null);
  const caption =
    measure === "downloadTime" && points.some(({ unfinished }) => unfinished > 0)
      ? "Vehicles that never decoded are left out. The table counts them."
      : "";

  const curves: Chart["draw"] = ({ series: colours, ink }) => {
    const sorted = rows.toSorted((one, other) => one.at - other.at);
    const drawn = names.map((name, index) => ({
      key: { text: name, colour: colours[index % colours.length], sign: DASHES[index % DASHES.length] },
      symbol: SYMBOLS[index % SYMBOLS.length],
      own: sorted.filter(({ series }) => series === name),
    }));
    const theory: Key[] = hasTheory ? [{ text: "the paper", colour: ink, sign: DASHED }] : [];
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
      ],
      keys: [...drawn.map(({ key }) => key), ...theory],
      caption,
    };
  };
  const intervals: Chart["draw"] = ({ series: [colour], ink }, width) => {
    const marginLeft = Math.min(width / 2, 16 + 7 * Math.max(8, ...names.map((name) => name.length)));
    const keys: Key[] = [{ text: "mean, with its 95% interval", colour, sign: "dot" }];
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
      ],
      keys: hasTheory ? [...keys, { text: "the paper", colour: ink, sign: "patch" }] : keys,
      caption,
    };
  };
  return {
    name: measure,
    title: TITLES[measure],
    height: across === undefined ? 76 + 28 * names.length : undefined,
    draw: across === undefined ? intervals : curves,
    rows: () =>
      rows.map(({ mean, low, high, predicted }, index) => ({
        ...points[index].values,
        [measure]: mean,
        low,
        high,
        predicted,
      })),
  };
}

function tables({ kind, keys, points }: Sweep, measures: readonly Measure[]): HTMLElement[] {
  const labels = ({ values }: PointResult): string[] => Object.values(values).map(labelText);
  const titles = measures.map((measure) => `${MEASURE_TEXT[measure].title} (${MEASURE_TEXT[measure].unit})`);
  const theory = points.some(({ prediction }) => prediction) ? ["the paper's throughput"] : [];
  const means = points.map((point) => [
    ...labels(point),
    `${count(point.unfinished)} of ${count(point.vehicles)}`,
    ...measures.map((measure) => estimateText(point[measure], measure)),
    ...theory.map(() => point.prediction?.throughput.toFixed(2) ?? "-"),
  ]);
  const results = table("Results", [...keys.map(withUnit), "never decoded", ...titles, ...theory], means, keys.length);
  if (kind === "sweep") return [results];
  const rows = points.flatMap(({ differences }, index) =>
    differences
      ? [[...labels(points[index]), ...measures.map((measure) => estimateText(differences[measure], measure, true))]]
      : [],
  );
  const title = `Differences from ${points[0].values.protocol}, on the same traffic`;
  return [results, el("h3", {}, title), table(title, [...keys.map(withUnit), ...titles], rows, keys.length)];
}

export function sweepPage({ sweep }: SweepData): HTMLElement[] {
  const all = Object.keys(TITLES) as Measure[];
  const measures = all.filter(
    (measure) => measure === "shareDecoded" || sweep.points.some((point) => point[measure].mean),
  );
  const charts = measures.map((measure) => figure(chartOf(sweep, measure)).element);
  const most = Math.max(...sweep.points.map(({ replications }) => replications));
  const intervals =
    most > 1
      ? `Bands and ± are 95% intervals across ${count(most)} replications.`
      : "One replication gives no interval.";
  const stock = sweep.points.some(({ prediction }) => prediction?.breaks.includes("stock"))
    ? " The paper assumes more stock than the ramp gives."
    : "";
  return [
    section(
      "charts",
      "Results",
      el("p", { class: "note" }, intervals + stock),
      el("div", { class: "charts" }, ...charts),
    ),
    section("table", "In figures", ...tables(sweep, measures)),
  ];
}
