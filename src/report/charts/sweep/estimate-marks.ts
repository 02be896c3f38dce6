// Estimates with their 95% intervals: as curves over a key, or as one row for each point.
import { dot, lineY, type Markish, ruleX, ruleY } from "@observablehq/plot";
import { type Chart, DASHED, type Key } from "../chart.js";
import type { Theme } from "../palette.js";
import type { Across } from "./across.js";
import type { Series } from "./series.js";

export interface Row {
  series: string;
  at: number;
  mean: number | null;
  low: number | null;
  high: number | null;
  predicted: number | null;
  breaks: string;
  /** Whether the mean leaves out vehicles that never decoded. */
  isPartial: boolean;
  point: number;
}

/** Pixels between two series' intervals at one value. */
const DODGE = 4;

const isOpen = ({ low, high }: Row): boolean => low !== null && high === null;

/** Where the arrow of an interval with no upper end stops: well beyond everything else. */
function arrowEnd(rows: readonly Row[]): number {
  const values = rows.flatMap(({ mean, low, high, predicted }) => [mean ?? 0, low ?? 0, high ?? 0, predicted ?? 0]);
  return 1.2 * values.reduce((most, value) => Math.max(most, value), 0) || 1;
}

function noteKeys(rows: readonly Row[], { ink }: Theme, paperSign: string): Key[] {
  const keys: (Key | false)[] = [
    rows.some(({ predicted }) => predicted !== null) && { text: "the paper's formula", colour: ink, sign: paperSign },
    rows.some(({ breaks }) => breaks) && { text: "outside its assumptions", colour: ink, sign: "dot", symbol: "times" },
    rows.some(isOpen) && { text: "an interval with no upper end", colour: ink, sign: "arrow" },
    rows.some(({ isPartial, mean }) => isPartial && mean !== null) && {
      text: "hollow: leaves out vehicles that never decoded",
      colour: ink,
      sign: "hollow",
    },
  ];
  return keys.filter((key) => key !== false);
}

function meanDots(rows: readonly Row[], channels: object, { colour, symbol }: Key, { paper }: Theme): Markish {
  const fill = ({ isPartial }: Row): string => (isPartial ? paper : colour);
  return dot(rows, { ...channels, fill, stroke: colour, strokeWidth: 1.3, r: 3.4, symbol });
}

/** Intervals are bars, a little apart, since bands that overlap hide each other. */
export function curves(rows: readonly Row[], label: string, across: Across, series: Series): Chart["draw"] {
  const sorted = rows.toSorted((one, other) => one.at - other.at);
  const names = [...new Set(rows.flatMap((row) => ((row.mean ?? row.low) === null ? [] : row.series)))];
  const end = arrowEnd(rows);
  return (theme) => {
    const keys = names.map((name) => series.keyOf(name, theme));
    const marks = keys.flatMap((key, index): Markish[] => {
      const own = sorted.filter((row) => row.series === key.text);
      const dx = Math.min(DODGE, 24 / names.length) * (index - (names.length - 1) / 2);
      const bar = { x: "at", y1: "low", dx, stroke: key.colour, strokeWidth: 1.2 };
      return [
        ruleX(own, { ...bar, y2: "high", marker: "tick" }),
        ruleX(own.filter(isOpen), {
          ...bar,
          y2: end,
          markerStart: "tick",
          markerEnd: "arrow",
          ariaLabel: () => "open interval",
        }),
        lineY(own, { x: "at", y: "mean", dx, stroke: key.colour, strokeWidth: 1.8, strokeDasharray: key.sign }),
        meanDots(own, { x: "at", y: "mean", dx }, key, theme),
      ];
    });
    const formula = { x: "at", y: "predicted", stroke: theme.ink, strokeWidth: 1.2 };
    return {
      x: { label: across.label, inset: 14, ...across.scale },
      y: { label, zero: true, nice: true },
      marks: [
        ruleY([0]),
        ...marks,
        lineY(sorted, { ...formula, z: "series", strokeDasharray: DASHED }),
        dot(
          rows.filter(({ breaks }) => breaks),
          { ...formula, symbol: "times", r: 3.5 },
        ),
      ],
      keys: [...keys, ...noteKeys(rows, theme, DASHED)],
    };
  };
}

export function intervals(rows: readonly Row[], label: string, side: string, series: Series): Chart["draw"] {
  const end = arrowEnd(rows);
  return (theme) => {
    const marks = rows.flatMap((row): Markish[] => {
      const key = series.keyOf(row.series, theme);
      const bar = { y: "series", x1: "low", stroke: key.colour, strokeWidth: 1.5 };
      return [
        isOpen(row)
          ? ruleY([row], { ...bar, x2: end, markerStart: "tick", markerEnd: "arrow", ariaLabel: () => "open interval" })
          : ruleY([row], { ...bar, x2: "high", marker: "tick" }),
        meanDots([row], { y: "series", x: "mean" }, key, theme),
      ];
    });
    const formula = { y: "series", x: "predicted" };
    return {
      rowNames: rows.map((row) => row.series),
      x: { label, zero: true, nice: true, grid: true, ticks: 4, inset: 6 },
      y: { label: side },
      marks: [
        ruleX([0]),
        ...marks,
        dot(rows, { ...formula, fill: theme.ink, symbol: "square", r: 2.5 }),
        dot(
          rows.filter(({ breaks }) => breaks),
          { ...formula, stroke: theme.ink, symbol: "times", r: 5.5 },
        ),
      ],
      keys: noteKeys(rows, theme, "patch"),
    };
  };
}
