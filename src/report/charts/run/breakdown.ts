// The share of downloads that were decoded, by group and by file.
import { barX, dot, ruleX, ruleY, text } from "@observablehq/plot";
import { count } from "../../../base/numbers.js";
import type { Downloads, Summary } from "../../../results/summary.js";
import type { Chart } from "../chart.js";

/** Beyond this many, each is a dot and has no label. */
const MOST_BARS = 12;

function sharesOf(kind: "group" | "file", parts: [string, Downloads][]): Chart[] {
  const rows = parts.flatMap(([name, { wanted, decoded, time, fromVehicles }], index) =>
    wanted > 0
      ? {
          [kind]: name,
          number: index + 1,
          wanted,
          percentDecoded: (100 * decoded) / wanted,
          meanTime: time?.mean,
          fromVehicles,
        }
      : [],
  );
  const names = rows.map((row) => String(row[kind]));
  const share = { label: "Downloads decoded (%)", domain: [0, 100] };
  const bars: Chart["draw"] = ({ series }, width) => ({
    marginLeft: Math.min(width / 2, 16 + 7 * Math.max(6, ...names.map(({ length }) => length))),
    marginRight: 64,
    x: { ...share, grid: true, ticks: 5 },
    y: { label: kind === "group" ? "Group" : "File", labelAnchor: "top", domain: names, grid: false, tickSize: 0 },
    marks: [
      barX(rows, { x: "percentDecoded", y: kind, fill: series[0] }),
      ruleX([0]),
      text(rows, {
        x: "percentDecoded",
        y: kind,
        text: ({ wanted }) => `of ${count(wanted)}`,
        textAnchor: "start",
        dx: 5,
      }),
    ],
  });
  const dots: Chart["draw"] = ({ series }) => ({
    x: { label: `${kind === "group" ? "Group" : "File"} (in the scenario's order)` },
    y: share,
    marks: [ruleY([0]), dot(rows, { x: "number", y: "percentDecoded", r: 2.5, fill: series[0], fillOpacity: 0.6 })],
  });
  const hasBars = rows.length <= MOST_BARS;
  const height = hasBars ? 76 + 28 * rows.length : undefined;
  return rows.length > 1
    ? [{ name: `${kind}s`, title: `By ${kind}`, height, rows: () => rows, draw: hasBars ? bars : dots }]
    : [];
}

export function breakdownCharts({ groups = {}, files = [] }: Summary): Chart[] {
  return [
    ...sharesOf("group", Object.entries(groups)),
    ...sharesOf(
      "file",
      files.map((file) => [file.id, file]),
    ),
  ];
}
