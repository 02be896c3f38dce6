// A run's messages, for its page.
import { count } from "../base/numbers.js";
import { countUpTo } from "../base/sorted.js";
import type { Run } from "../results/folder/read-run.js";
import { stopsOf } from "../results/history/message-history.js";
import { MessageExplainer } from "../results/history/why-undelivered.js";
import type { MessageRow } from "../results/rows.js";
import { timeSteps } from "../results/time-steps.js";
import type { ReportedMessage, RunData } from "./data.js";

const MOST = { listed: 10_000, explained: 2000, times: 400 };

function overTime(rows: readonly MessageRow[]): [number, number, number][] {
  const ascending = (one: number, other: number): number => one - other;
  const made = rows.map(({ createdAt }) => createdAt).sort(ascending);
  const delivered = rows.flatMap(({ deliveredAt }) => deliveredAt ?? []).sort(ascending);
  const times = [...new Set([...made, ...delivered])].sort(ascending);
  const stride = Math.ceil(times.length / MOST.times);
  return times
    .filter((_, index) => index % stride === 0 || index === times.length - 1)
    .map((time) => [time, countUpTo(made, time), countUpTo(delivered, time)]);
}

/** `indexOf` gives a node's place among the page's names. */
export function messageData(run: Run, indexOf: (id: string) => number, notices: string[]): RunData["messages"] {
  if (!run.summary.messages) return undefined;
  const rows = run.messages();
  const measured = rows.filter((row) => row.measured);
  const explainer = new MessageExplainer(run);
  const chosen = rows.length > MOST.listed ? measured.slice(0, MOST.listed) : rows;
  if (chosen.length < rows.length)
    notices.push(
      `The table of messages has the first ${count(chosen.length)} that were measured, of ${count(rows.length)}. The figures and charts are of all.`,
    );
  let explained = 0;
  const listed = chosen.map((row): ReportedMessage => {
    const { path: _, ...kept } = row;
    const stops = stopsOf(row, explainer.copiesOf(row.id));
    const known = stops.length > 0 ? stops : [[row.source, row.createdAt] as const];
    const isExplained = row.deliveredAt === null && ++explained <= MOST.explained;
    return {
      ...kept,
      stops: known.map(([id, time]) => [indexOf(id), time]),
      whyNot: isExplained ? explainer.reasons(row) : [],
    };
  });
  if (explained > MOST.explained)
    notices.push(
      `Only the first ${count(MOST.explained)} undelivered messages have their cause here. twohop inspect --message gives any other.`,
    );
  return {
    listed,
    neverMade: explainer.neverMade(rows).slice(0, MOST.explained),
    latencies: timeSteps(measured.map(({ latency }) => latency)),
    overTime: overTime(measured),
  };
}
