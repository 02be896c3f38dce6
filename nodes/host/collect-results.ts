// The work that no peer waits for: decoding, writing logs, and letting go of nodes that have left.

import { endOfStep } from "../../src/base/time.js";
import { tripOf } from "../../src/mobility/mobility.js";
import { noResults, type Report, type Results } from "../../src/wire/messages.js";
import { logsPackets } from "../packets/packet-text.js";
import type { AgentSet } from "./agent-set.js";

/** No later step can add a log entry this many seconds before the end of the current one. */
const LOG_MARGIN = 1e-6;
/** How many characters of logs are gathered before they are sent to the orchestrator. */
const LOG_BATCH = 2 ** 22;
const REPORT_MS = 200;

/**
 * Call once every step through `stepIndex` has run. After the `last` step, all that is left comes out. It adds to
 * `results`, and yields what is too large to wait there.
 */
export function* collectResults(
  agents: AgentSet,
  stepIndex: number,
  last: boolean,
  results: Results,
): Generator<Report> {
  const { settings, solving } = agents;
  const horizon = last ? Infinity : endOfStep(stepIndex, settings.step) - LOG_MARGIN;
  let loggedCharacters = 0;
  let reportedAt = performance.now();
  for (const link of agents.closedLinks.splice(0)) results.links.push(link);
  agents.router.forgetIdleHosts();
  for (const agent of agents.all.values()) {
    const { plan, log } = agent;
    const { holdings } = agent.files;
    const hasLeft = last || (tripOf(plan)?.leave ?? Infinity) < horizon;
    let isUnsolved = false;
    for (const download of holdings.open) {
      const isOver = hasLeft || settings.files[download.file].expires < horizon;
      if (solving.offer(download, isOver)) isUnsolved = true;
      if (isOver || logsPackets(settings)) download.ranks.settle();
      const bytes = download.takeFile();
      if (bytes) yield { type: "file", id: plan.id, file: download.file, bytes };
      if (isOver) download.ranks.release();
      if (isOver || download.isSolved) holdings.open.delete(download);
    }
    if (isUnsolved || !holdings.isSettled) continue;
    if (hasLeft) {
      results.nodes.push(agent.close());
      agents.all.delete(plan.number);
    }
    const captured = agent.capture?.take(horizon);
    if (captured?.length) results.captures.push([plan.id, captured]);
    const lines = log.take(horizon);
    holdings.forgetRanksBefore(horizon);
    if (lines !== "") results.logs.push([plan.id, lines]);
    loggedCharacters += lines.length;
    // Reporting also shows the orchestrator that a host with much to decode is alive.
    if (loggedCharacters < LOG_BATCH && performance.now() - reportedAt < REPORT_MS) continue;
    yield { type: "results", ...noResults(), logs: results.logs.splice(0) };
    loggedCharacters = 0;
    reportedAt = performance.now();
  }
  agents.context.sources.releaseBefore(horizon);
}
