// The page of a sweep or a comparison.

import { count } from "../../base/numbers.js";
import { readingNotes } from "../../study/measure-text.js";
import { acrossOptions } from "../charts/sweep/across.js";
import { differenceCharts, drawnFigures, measureCharts } from "../charts/sweep/charts.js";
import { distributionCharts } from "../charts/sweep/distribution.js";
import type { SweepData } from "../data.js";
import { el, labelled, section } from "./parts/dom.js";
import { figures } from "./parts/figure.js";
import { tables } from "./sweep-tables.js";

export function sweepPage(data: SweepData): HTMLElement[] {
  const { points, kind, extras } = data.sweep;
  const options = acrossOptions(data);
  const chooser = el("select", { id: "across" }, ...options.map(({ label }) => el("option", {}, label)));
  const measures = el("div");
  const differences = el("div");
  const draw = (): void => {
    measures.replaceChildren(figures(measureCharts(data, options[chooser.selectedIndex])));
    differences.replaceChildren(figures(differenceCharts(data, options[chooser.selectedIndex])));
  };
  chooser.addEventListener("change", draw);
  draw();
  const most = Math.max(...points.map(({ replications }) => replications));
  const intervals =
    most > 1
      ? `Bars, ± and [ ] are 95% intervals across ${count(most)} replications.`
      : "One replication gives no interval.";
  const distributions = distributionCharts(data);
  return [
    section(
      "charts",
      "Results",
      el(
        "p",
        { class: "note" },
        [...(points.every(({ identical }) => identical) ? [] : [intervals]), ...readingNotes(points, extras)].join(" "),
      ),
      options.length > 1 && el("div", { class: "controls" }, labelled("Across", chooser)),
      measures,
    ),
    ...(distributions.length > 0 ? [section("distributions", "Distributions", figures(distributions))] : []),
    ...(kind === "comparison" ? [section("differences", "Differences, on the same traffic", differences)] : []),
    section("table", "In figures", ...tables(data, drawnFigures(data))),
  ];
}
