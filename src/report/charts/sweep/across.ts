// What a sweep's curves run over.
import type { ScaleOptions } from "@observablehq/plot";
import { labelText } from "../../../study/measure-text.js";
import type { SweepData, Wording } from "../../data.js";

export interface Across {
  /** The key's place among the sweep's. */
  axis: number;
  label: string;
  /** For each point. */
  values: number[];
  scale: ScaleOptions;
  /** Of its figures' names. */
  suffix: string;
}

export const withUnit = ({ title, unit }: Wording): string => (unit ? `${title} (${unit})` : title);

/** Logarithmic for values that grow by one factor over a wide span. */
function scaleOf(values: readonly number[]): ScaleOptions {
  const ticks = [...new Set(values)].sort((one, other) => one - other);
  const isGeometric = ticks.every(
    (value, index) => index < 2 || Math.abs(value / ticks[index - 1] - ticks[1] / ticks[0]) < 1e-6,
  );
  if (ticks.length < 5 || ticks[0] <= 0 || !isGeometric || ticks[ticks.length - 1] < 16 * ticks[0]) return { ticks: 6 };
  const few = ticks.filter((_, index) => index % Math.ceil(ticks.length / 8) === 0);
  return { type: "log", ticks: few, tickFormat: (value: number) => labelText(Number(value.toPrecision(4))) };
}

/** The first key that is a number, if any; and where that is the arrivals, their density too. */
export function acrossOptions({ sweep: { keys, points }, wordings, extras }: SweepData): Across[] {
  const valuesOf = (key: string): unknown[] => points.map(({ values }) => values[key]);
  const axis = keys.findIndex(
    (key) => new Set(valuesOf(key)).size > 1 && valuesOf(key).every((value) => typeof value === "number"),
  );
  if (axis < 0) return [];
  const over = (label: string, values: number[], suffix: string): Across => ({
    axis,
    label,
    values,
    scale: scaleOf(values),
    suffix,
  });
  const own = over(
    withUnit(wordings[axis]),
    valuesOf(keys[axis]).map((value) => wordings[axis].scale * (value as number)),
    "",
  );
  if (keys[axis] !== "traffic.rate") return [own];
  return [
    own,
    over(
      "Density (vehicles/km)",
      extras.map(({ density }) => density as number),
      "-by-density",
    ),
  ];
}
