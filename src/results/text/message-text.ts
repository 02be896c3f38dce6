// A run's messages in words, for the terminal and for reports.

import { bytes, count, counted, decimal, percent } from "../../base/numbers.js";
import type { MessageRow } from "../rows.js";
import type { MessageTotals, Summary } from "../summary.js";
import { type Figure, verificationText } from "./figure.js";
import { TERMS } from "./terms.js";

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
    meaning: TERMS.deliveryRatio,
    value: created > 0 ? percent(delivered, created) : "none",
    detail: `${count(delivered)} of ${counted(created, "message")}${since}${verificationText(delivered, messages.verified, payloads)}`,
  };
  if (!latency) return [delivery];
  const spread = `median ${decimal(latency.p50, 1)} s, 90th percentile ${decimal(latency.p90, 1)} s`;
  const ofHops = `${decimal(hops as number)} ${hops === 1 ? "hop" : "hops"}`;
  return [
    delivery,
    {
      title: "Latency",
      meaning: TERMS.latency,
      value: `${decimal(latency.mean, 1)} s`,
      detail:
        delivered === 1
          ? `that of the one delivered, in ${ofHops}`
          : `the mean of those delivered; ${spread}; ${ofHops} on average`,
    },
    {
      title: "Overhead",
      meaning: TERMS.overheadRatio,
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

export const MESSAGE_HEADER = ["message", "from", "for", "size", "made, s", "latency, s"];

export function messageCells({ id, source, for: to, size, createdAt, latency }: Omit<MessageRow, "path">): string[] {
  return [id, source, to, bytes(size), createdAt.toFixed(1), latency?.toFixed(1) ?? "-"];
}

/** What became of a message that was delivered. */
export function deliveryText({ deliveredAt, latency, hops }: Omit<MessageRow, "path">): string {
  const way = `${decimal(latency as number, 1)} s and ${counted(hops as number, "hop")}`;
  return `It was delivered at ${decimal(deliveredAt as number, 1)} s, after ${way}.`;
}

/** Ids may have spaces in them, as the list of addressees has, so the list is searched and not split. */
export function isAddressee(message: Pick<MessageRow, "for">, id: string, group: string | undefined): boolean {
  const names = ` ${message.for} `;
  return names.includes(` ${id} `) || names.includes(` ${group} `);
}
