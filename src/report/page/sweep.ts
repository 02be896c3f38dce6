// The page of a sweep or a comparison.

import { count } from "../../base/numbers.js";
import { type Figure, nameOf, readingNotes } from "../../study/measure-text.js";
import { criteriaOf } from "../../study/words/measure-meanings.js";
import { acrossOptions } from "../charts/sweep/across.js";
import { differenceCharts, shownFigures } from "../charts/sweep/charts.js";
import { distributionCharts } from "../charts/sweep/distribution.js";
import { measureChart } from "../charts/sweep/measure.js";
import type { SweepData } from "../data.js";
import { comparisonAnswer } from "./comparison-answer.js";
import { el, labelled, note, section } from "./parts/dom.js";
import { figures } from "./parts/figure.js";
import { tables } from "./sweep-tables.js";

export function sweepPage(data: SweepData): HTMLElement[] {
  const { points, kind, extras } = data.sweep;
  const options = acrossOptions(data);
  const chooser = el("select", { id: "across" }, ...options.map(({ label }) => el("option", {}, label)));
  const drawn = shownFigures(data);
  const criteria = criteriaOf(extras, data.hasOnlyMessages).map(({ measure }) => nameOf(measure));
  const main = criteria.includes("downloadTime") ? [...criteria, "downloadTimeMedian"] : criteria;
  const isMain = (figure: Figure): boolean => main.includes(nameOf(figure));
  const stages = { main: el("div"), differences: el("div"), others: el("div") };
  const draw = (): void => {
    const across = options[chooser.selectedIndex];
    const chartsOf = (some: Figure[]): HTMLElement => figures(some.map((figure) => measureChart(data, across, figure)));
    stages.main.replaceChildren(chartsOf(drawn.filter(isMain)));
    stages.differences.replaceChildren(figures(differenceCharts(data, across, drawn)));
    stages.others.replaceChildren(chartsOf(drawn.filter((figure) => !isMain(figure))));
  };
  chooser.addEventListener("change", draw);
  draw();
  const most = Math.max(...points.map(({ replications }) => replications));
  const intervals =
    most > 1
      ? `Bars, ± and [ ] are 95% intervals across ${count(most)} replications.`
      : "One replication gives no interval.";
  const notes = [
    ...(points.every(({ identical }) => identical) ? [] : [intervals]),
    ...(kind === "sweep" ? readingNotes(points, extras, data.hasOnlyMessages) : []),
  ];
  const distributions = distributionCharts(data);
  const sections = [
    kind === "comparison" && comparisonAnswer(data),
    section(
      "charts",
      "The main results",
      note(notes.join(" ")),
      options.length > 1 && el("div", { class: "controls" }, labelled("Across", chooser)),
      stages.main,
    ),
    stages.differences.querySelector("figure") &&
      section("differences", "Differences, on the same traffic", stages.differences),
    section(
      "table",
      "In figures",
      ...tables(data, [...drawn.filter(isMain), ...drawn.filter((figure) => !isMain(figure))]),
    ),
    distributions.length > 0 && section("distributions", "Distributions", figures(distributions)),
    !drawn.every(isMain) && section("others", "Other measures", stages.others),
  ];
  return sections.filter((part) => part instanceof HTMLElement);
}
