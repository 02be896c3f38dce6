// The share of downloads that were decoded, by group and by file.

import { dot, ruleY } from "@observablehq/plot";
import { count } from "../../../base/numbers.js";
import type { Downloads, Summary } from "../../../results/summary.js";
import { runKindOf } from "../../../results/text/run-figures.js";
import type { Chart } from "../chart.js";
import { bars } from "./bars.js";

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
          fromVehicles: fromVehicles && 100 * fromVehicles,
          decoded,
        }
      : [],
  );
  const share = { label: "Downloads decoded (%)", domain: [0, 100] };
  const asBars: Chart["draw"] = ({ series }) =>
    bars(
      rows.map((row) => ({
        name: String(row[kind]),
        value: row.percentDecoded,
        label: `${count(row.decoded)} of ${count(row.wanted)}`,
        colour: series[0],
      })),
      { x: share.label, y: kind === "group" ? "Group" : "File" },
      100,
    );
  const dots: Chart["draw"] = ({ series }) => ({
    x: { label: `${kind === "group" ? "Group" : "File"} (in the scenario's order)` },
    y: share,
    marks: [ruleY([0]), dot(rows, { x: "number", y: "percentDecoded", r: 2.5, fill: series[0], fillOpacity: 0.6 })],
  });
  const draw = rows.length <= MOST_BARS ? asBars : dots;
  const units = { percentDecoded: "%", meanTime: "s", fromVehicles: "%" };
  return rows.length > 1 ? [{ name: `${kind}s`, title: `By ${kind}`, rows: () => rows, units, draw }] : [];
}

export function breakdownCharts(summary: Summary): Chart[] {
  const { groups = {}, files = [] } = summary;
  if (runKindOf(summary) === "messages") return [];
  return [
    ...sharesOf("group", Object.entries(groups)),
    ...sharesOf(
      "file",
      files.map((file) => [file.id, file]),
    ),
  ];
}
