// The distribution of download times. A curve levels off at the share that decoded.

import { dot, lineY, ruleY } from "@observablehq/plot";
import { countsVehicles } from "../../../study/study-kind.js";
import type { SweepData } from "../../data.js";
import { type Chart, seriesKey } from "../chart.js";

/** Charts, and curves in one. Of more, some are taken evenly, with the first and the last. */
const MOST = { charts: 8, curves: 8 };

function evenly<Item>(items: readonly Item[], most: number): Item[] {
  const length = Math.min(most, items.length);
  return Array.from({ length }, (_, index) => items[Math.round((index * (items.length - 1)) / (length - 1) || 0)]);
}

/** The last key gives the curves, and each setting of the others a chart. */
export function distributionCharts({ sweep, extras }: SweepData): Chart[] {
  if (!countsVehicles(sweep.extras)) return [];
  const settings = new Map<string, number[]>();
  for (const [point, { words, distribution }] of extras.entries()) {
    const setting = words.slice(0, -1).join(", ");
    if (distribution && !settings.get(setting)?.push(point)) settings.set(setting, [point]);
  }
  const whole = sweep.extras?.some(({ name }) => name === "downloads.decoded") ? "Downloads" : "Vehicles";
  return evenly([...settings], MOST.charts).map(([setting, all], number): Chart => {
    const points = evenly(all, MOST.curves);
    const stepsOf = (point: number): [number, number][] => extras[point].distribution ?? [];
    const end = 1.08 * Math.max(1e-3, ...points.map((point) => stepsOf(point).at(-1)?.[0] ?? 0));
    const isThinned = points.length < all.length || settings.size > MOST.charts;
    return {
      name: `distribution${settings.size > 1 ? `-${number + 1}` : ""}`,
      title: `Download times${setting && `: ${setting}`}`,
      rows: () =>
        points.flatMap((point) =>
          stepsOf(point).map(([downloadTime, shareDecoded]) => ({
            ...sweep.points[point].values,
            downloadTime,
            shareDecoded,
          })),
        ),
      draw(theme) {
        const keys = points.map((point, index) => seriesKey(extras[point].words.at(-1) ?? "measured", index, theme));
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
          caption: `All replications together.${isThinned ? " Only some of the sweep's points are drawn." : ""}`,
        };
      },
    };
  });
}
