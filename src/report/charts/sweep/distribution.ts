// The distribution of download times. A curve levels off at the share that decoded.

import { dot, lineY, ruleY } from "@observablehq/plot";
import { addToGroup } from "../../../base/grouping.js";
import { countsVehicles } from "../../../study/study-kind.js";
import type { SweepData } from "../../data.js";
import type { Chart } from "../chart.js";
import { keyCells, keyUnits, Series } from "./series.js";

/** Charts, and curves in one. Of more, some are taken evenly, with the first and the last. */
const MOST = { charts: 8, curves: 8 };

function evenly<Item>(items: readonly Item[], most: number): Item[] {
  const length = Math.min(most, items.length);
  return Array.from({ length }, (_, index) => items[Math.round((index * (items.length - 1)) / (length - 1) || 0)]);
}

/** The curves are the series of the other charts. If there is only one, they are its points. */
export function distributionCharts(data: SweepData): Chart[] {
  const { sweep, extras } = data;
  if (!countsVehicles(sweep.extras) || data.hasOnlyMessages) return [];
  const series = new Series(data);
  const isOneSeries = new Set(series.names).size === 1 && series.places[0] !== "";
  const settings = new Map<string, number[]>();
  for (const [point, { distribution }] of extras.entries()) {
    const setting = isOneSeries ? "" : series.places[point];
    if (distribution) addToGroup(settings, setting, point);
  }
  const whole = sweep.extras?.some(({ name }) => name === "downloads.decoded") ? "Downloads" : "Vehicles";
  const drawn = [...settings].filter(([, all]) => all.some((point) => extras[point].distribution?.length));
  return evenly(drawn, MOST.charts).map(([setting, all], number): Chart => {
    const points = evenly(all, MOST.curves);
    const stepsOf = (point: number): [number, number][] => extras[point].distribution ?? [];
    const end = 1.08 * Math.max(1e-3, ...points.map((point) => stepsOf(point).at(-1)?.[0] ?? 0));
    const isThinned = points.length < all.length || settings.size > MOST.charts;
    return {
      name: `distribution${settings.size > 1 ? `-${number + 1}` : ""}`,
      title: `Download times${setting && `: ${setting}`}`,
      units: { ...keyUnits(data), downloadTime: "s", shareDecoded: "%" },
      rows: () =>
        points.flatMap((point) =>
          stepsOf(point).map(([downloadTime, shareDecoded]) => ({
            ...keyCells(data, point),
            downloadTime,
            shareDecoded: 100 * shareDecoded,
          })),
        ),
      draw(theme) {
        const keys = points.map((point) => series.keyOf((isOneSeries ? series.places : series.names)[point], theme));
        const curves = keys.flatMap(({ colour, sign, symbol }, index) => {
          const steps = stepsOf(points[index]).map(([time, share]) => [time, 100 * share]);
          // Each curve has its symbols at other times, so that curves which coincide still show.
          const marked = [0, 1, 2]
            .map((third) => (end * (third + (index + 1) / (keys.length + 1))) / 3)
            .map((time) => [time, steps.findLast(([at]) => at <= time)?.[1] ?? 0]);
          return [
            lineY([[0, 0], ...steps, [end, steps.at(-1)?.[1] ?? 0]], {
              x: "0",
              y: "1",
              curve: "step-after",
              stroke: colour,
              strokeWidth: 1.8,
              strokeDasharray: sign,
            }),
            dot(marked, { x: "0", y: "1", fill: colour, r: 3.8, symbol }),
          ];
        });
        return {
          x: { label: "Download time (s)", domain: [0, end], ticks: 6 },
          y: { label: `${whole} decoded (%)${setting && `, ${setting}`}`, domain: [0, 100] },
          marks: [ruleY([0]), ...curves],
          keys,
          caption: `All replications together. A curve levels off at the share that decoded.${isThinned ? " Only some of the sweep's points are drawn." : ""}`,
        };
      },
    };
  });
}
