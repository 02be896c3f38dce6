// The figures of requests, caches and wires in words, for the terminal and for reports.

import { bytes, count, counted, decimal, percent } from "../../base/numbers.js";
import type { CacheTotals, Downloads, Summary } from "../summary.js";
import { type Figure, verificationText } from "./figure.js";
import { TERMS } from "./terms.js";

/** Whether vehicles made requests, so that what counts is each request, and not each vehicle's time for all of them. */
export const hasRequests = ({ downloads }: Summary): boolean => downloads?.requests !== undefined;

function answeredFigures(downloads: Downloads, { payloads, measuredFrom }: Summary): Figure[] {
  const { wanted, decoded, verified, time, repeated, fromVehicles } = downloads;
  const since = measuredFrom === undefined ? "" : ` made from ${decimal(measuredFrom)} s on`;
  const again = repeated
    ? `; ${count(repeated)} ${repeated === 1 ? "was" : "were"} for a file that the vehicle had asked for before`
    : "";
  const answered = {
    title: "Answered",
    meaning: TERMS.answered,
    value: wanted > 0 ? percent(decoded, wanted) : "none",
    detail: `${count(decoded)} of ${counted(wanted, "request")}${since}${verificationText(decoded, verified, payloads)}${again}`,
  };
  if (!time) return [answered];
  const shared = fromVehicles ? `; ${percent(fromVehicles, 1)} of the useful packets came from other vehicles` : "";
  const detail = `the mean of those answered; median ${decimal(time.p50)} s, 90th percentile ${decimal(time.p90)} s${shared}`;
  return [answered, { title: "Waiting time", value: `${decimal(time.mean)} s`, detail, meaning: TERMS.waitingTime }];
}

function inTimeFigure({ withDeadline = 0, inTime = 0, leftEarly }: Downloads): Figure {
  const others = leftEarly ? `; for ${count(leftEarly)} of the others, the vehicle left before the deadline` : "";
  return {
    title: "In time",
    meaning: TERMS.inTime,
    value: percent(inTime, withDeadline),
    detail: `${count(inTime)} of ${count(withDeadline)} were decoded by their deadline${others}`,
  };
}

function hitFigure({ hits, misses, delayedHits }: CacheTotals): Figure {
  const delayed = delayedHits > 0 ? `; ${count(delayedHits)} of the hits found the file still on its way` : "";
  return {
    title: "Hit ratio",
    meaning: TERMS.hitRatio,
    value: hits + misses > 0 ? percent(hits, hits + misses) : "none",
    detail:
      hits + misses > 0
        ? `${counted(hits, "hit")} and ${counted(misses, "miss", "misses")} at the infostations${delayed}`
        : "no infostation was asked for a file",
  };
}

/** Each figure is there only if the run has what it is about. */
export function requestFigures(summary: Summary): Figure[] {
  const { downloads, cache } = summary;
  const figures = cache ? [hitFigure(cache)] : [];
  if (downloads?.withDeadline) figures.push(inTimeFigure(downloads));
  if (typeof downloads?.offloaded === "number") {
    const detail = "the share of the useful packets that did not come by cellular";
    figures.push({ title: "Offloaded", value: percent(downloads.offloaded, 1), detail, meaning: TERMS.offloaded });
  }
  return [...figures, ...(downloads && hasRequests(summary) ? answeredFigures(downloads, summary) : [])];
}

/** What the links of each radio carried over the whole run. */
export function byteFigures({ bytes: byRadio }: Summary): Figure[] {
  const radios = Object.entries(byRadio ?? {});
  if (radios.length === 0) return [];
  const total = radios.reduce((sum, [, size]) => sum + size, 0);
  const detail = radios.map(([name, size]) => `${name === "main" ? "main radio" : name} ${bytes(size)}`).join(", ");
  return [{ title: "Carried", value: bytes(total), detail, meaning: TERMS.carried }];
}
