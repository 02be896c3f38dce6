// A run's messages in words, for the terminal and for reports.

import { count, counted, decimal, percent } from "../../base/numbers.js";
import type { MessageTotals, Summary } from "../summary.js";
import { type Figure, verificationText } from "./figure.js";

/** Whether all the content is generated messages, so that figures of downloads would say nothing more. */
export const hasOnlyMessages = ({ messages, files = [] }: Summary): boolean =>
  messages !== undefined && files.length === 0;

/** The delivery ratio, the latency and the overhead. There are none unless the run has messages. */
export function messageFigures({ messages, payloads, measuredFrom }: Summary): Figure[] {
  if (!messages) return [];
  const { created, delivered, latency, hops, relayed, overheadRatio } = messages;
  const since = measuredFrom === undefined ? "" : ` made from ${decimal(measuredFrom)} s on`;
  const delivery = {
    title: "Delivered",
    value: created > 0 ? percent(delivered, created) : "none",
    detail: `${count(delivered)} of ${counted(created, "message")}${since}${verificationText(delivered, messages.verified, payloads)}`,
  };
  if (!latency) return [delivery];
  const [mean, median, ninetieth] = [latency.mean, latency.p50, latency.p90].map((time) => `${decimal(time, 1)} s`);
  return [
    delivery,
    {
      title: "Latency",
      value: mean,
      detail: `the mean of those delivered; median ${median}, 90th percentile ${ninetieth}; ${decimal(hops as number)} hops on average`,
    },
    {
      title: "Overhead",
      value: decimal(overheadRatio as number),
      detail: `further transfers for each one that delivered a message; ${count(relayed)} in all`,
    },
  ];
}

/** What became of the transfers and the copies that delivered nothing. */
export function lossesText({ aborted, dropped, expired, removed }: MessageTotals): string {
  const copies = [
    `${count(dropped - expired)} dropped for room`,
    `${count(expired)} expired`,
    ...(removed > 0 ? [`${count(removed)} removed`] : []),
  ];
  return `${copies.join(", ")}; ${counted(aborted, "transfer")} cut short`;
}
