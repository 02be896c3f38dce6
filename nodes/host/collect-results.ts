// The work that no peer waits for: decoding, writing logs, and letting go of vehicles that have left.

import { endOfStep, stepAt } from "../../src/base/time.js";
import { metricValue } from "../../src/results/tally/metric-tally.js";
import { type NodeReport, noResults, type Report, type Results } from "../../src/wire/messages.js";
import type { Agent } from "../agent/agent.js";
import { logsPackets } from "../agent/download-log.js";
import type { AgentSet } from "./agent-set.js";

/** No later step can add a log entry this many seconds before the end of the current one. */
const LOG_MARGIN = 1e-6;
/** Characters of log to gather before they are sent on. */
const LOG_BATCH = 2 ** 22;
const REPORT_MS = 200;

/** The report of a node that has left. Its measures go into its log too. */
function farewell({ plan, control, metrics, stepWaits, log, leaves, settings: { step } }: Agent): NodeReport {
  const own = metrics.report();
  const values = Object.fromEntries(own.map((metric) => [metric[0], metricValue(metric)]));
  const time = plan.kind === "vehicle" ? leaves : endOfStep(stepAt(leaves, step), step);
  if (own.length > 0) log.note(time, "metrics", () => ({ values }));
  return { node: plan.number, control, metrics: own, stepWaits: stepWaits.report };
}

/**
 * Call once every step through `step` has run. After the `last` step, all that is left comes out. It adds to
 * `results`, and yields what is too large to wait there.
 */
export function* collectResults(agents: AgentSet, step: number, last: boolean, results: Results): Generator<Report> {
  const { settings, solving } = agents;
  const horizon = last ? Infinity : endOfStep(step, settings.step) - LOG_MARGIN;
  let [logged, since] = [0, performance.now()];
  for (const link of agents.closedLinks.splice(0)) results.links.push(link);
  agents.router.forgetIdleHosts();
  for (const agent of agents.all.values()) {
    const { plan, holdings, maker, log } = agent;
    const left = plan.kind === "vehicle" ? plan.leave < horizon : last;
    let waits = false;
    for (const download of holdings.open) {
      const isOver = left || settings.files[download.file].expires < horizon;
      waits = solving.offer(download, isOver) || waits;
      if (isOver || logsPackets(settings)) download.ranks.settle();
      const bytes = download.takeFile();
      if (bytes) yield { type: "file", id: plan.id, file: download.file, bytes };
      if (isOver) download.ranks.release();
      if (isOver || download.isSolved) holdings.open.delete(download);
    }
    if (waits || !holdings.isSettled) continue;
    if (left && plan.kind === "vehicle")
      results.vehicles.push({ ...farewell(agent), ...holdings.close(), sent: agent.sent });
    else if (left) results.infostations.push(farewell(agent));
    if (left) {
      maker.release();
      agents.all.delete(plan.number);
    }
    const captured = agent.capture?.take(horizon);
    if (captured?.length) results.captures.push([plan.id, captured]);
    const lines = log.take(horizon);
    if (lines !== "") results.logs.push([plan.id, lines]);
    logged += lines.length;
    // Reporting also shows the orchestrator that a host with much to decode is alive.
    if (logged < LOG_BATCH && performance.now() - since < REPORT_MS) continue;
    yield { type: "results", ...noResults(), logs: results.logs.splice(0) };
    [logged, since] = [0, performance.now()];
  }
}
