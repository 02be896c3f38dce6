// What a comparison found: for each protocol and each criterion, whether it did better than the first.

import { counted } from "../../base/numbers.js";
import { readingNotes } from "../../study/measure-text.js";
import { criteriaOf } from "../../study/words/measure-meanings.js";
import { verdictText } from "../../study/words/verdicts.js";
import type { SweepData } from "../data.js";
import { el, note } from "./parts/dom.js";

export function comparisonAnswer({ sweep, extras, wordings, hasOnlyMessages }: SweepData): HTMLElement {
  const { points } = sweep;
  const protocols = extras.map(({ words }) => words.at(-1) as string);
  const [baseline, ...others] = new Set(protocols);
  const settings = new Set(extras.map(({ words }) => words.slice(0, -1).join(", ")));
  const where =
    wordings.length > 1
      ? `, at ${counted(settings.size, "setting")}${settings.size <= 8 ? `: ${[...settings].join("; ")}` : ""}`
      : "";
  const replications = counted(Math.max(...points.map((point) => point.replications)), "replication");
  const criteria = criteriaOf(sweep.extras, hasOnlyMessages);
  const cards = others.map((protocol) => {
    const own = points.filter((_, index) => protocols[index] === protocol);
    const lines = criteria.flatMap((criterion) => [
      el("dt", {}, criterion.noun[0].toUpperCase() + criterion.noun.slice(1)),
      el("dd", {}, verdictText(own, criterion, baseline, [...settings])),
    ]);
    return el(
      "div",
      { class: "card verdicts" },
      el("h3", {}, `${protocol} against ${baseline}`),
      el("dl", {}, ...lines),
    );
  });
  const caution =
    "A protocol counts as better or worse only where the 95% interval of its difference leaves out zero. About one such " +
    "interval in twenty misses the true value, and more replications make them narrower. A time covers only what was " +
    "finished, so read it beside the share.";
  return el(
    "section",
    { id: "answer" },
    el(
      "p",
      {},
      `This compares ${others.join(" and ")} with ${baseline}, on the same traffic, in ${replications}${where}.`,
    ),
    el("div", { class: "cards" }, ...cards),
    note(caution),
    note(readingNotes(points, sweep.extras, hasOnlyMessages).join(" ")),
  );
}
