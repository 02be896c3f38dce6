// A run's headline figures.
import { percent } from "../../../base/numbers.js";
import { failuresText } from "../../../results/text/channel-text.js";
import { metricCoverage, metricNumber, metricText } from "../../../results/text/metric-text.js";
import { runFigures } from "../../../results/text/run-figures.js";
import { TERMS } from "../../../results/text/terms.js";
import { markNotes } from "../../../theory/marks.js";
import { answerCharts } from "../../charts/run/charts.js";
import type { Scene } from "../../charts/run/scene.js";
import { card, el, note } from "../parts/dom.js";
import { figures } from "../parts/figure.js";

export function answer(scene: Scene): HTMLElement {
  const { summary, place } = scene.data;
  const { channel, metrics = {}, prediction } = summary;
  const cards = runFigures(summary, place.kind === "highway").map(({ title, value, detail, more = [], meaning }) =>
    card(title, value, [detail, ...more.map((line) => line.join(" ").trim())], meaning),
  );
  const isMarked = cards.some(({ textContent }) => textContent?.includes("*"));
  if (typeof channel?.busy === "number")
    cards.push(card("Channel busy", percent(channel.busy, 1), `of attempts, ${failuresText(channel)}`, TERMS.busy));
  for (const [name, metric] of Object.entries(metrics)) {
    const mean = metric.mean ?? metric.infostations?.mean ?? metric.server?.mean ?? null;
    const detail = `${metricText(metric)} (${metricCoverage(summary)})`;
    cards.push(card(name, mean === null ? "none" : metricNumber(mean), detail, TERMS.ownMeasure));
  }
  return el(
    "section",
    { id: "answer" },
    el("dl", { class: "cards" }, ...cards),
    ...(isMarked ? markNotes([prediction]).map((text) => note(text)) : []),
    figures(answerCharts(scene)),
  );
}
