import { bytes, counted, decimal } from "../../src/base/numbers.js";
import type { MessageHistory } from "../../src/results/history/message-history.js";
import type { MessageRow } from "../../src/results/rows.js";
import { table } from "./table.js";

const seconds = (time: number | null): string => time?.toFixed(1) ?? "-";

export function messageTable(messages: readonly MessageRow[]): string[] {
  return table("lllrrrl", [
    ["message", "from", "for", "size", "made, s", "latency, s", "path"],
    ...messages.map((row) => [
      row.id,
      row.source,
      row.for,
      bytes(row.size),
      seconds(row.createdAt),
      seconds(row.latency),
      row.deliveredAt === null ? "not delivered" : row.path,
    ]),
  ]);
}

export function messageText({ message, copies, whyNot }: MessageHistory): string[] {
  const { id, source, size, createdAt, deliveredAt, latency, hops, path } = message;
  const verdict =
    deliveredAt === null
      ? ["It was not delivered.", ...whyNot.map((reason) => `  - ${reason}`)]
      : [
          `It was delivered at ${decimal(deliveredAt, 1)} s, after ${decimal(latency as number, 1)} s and ${counted(hops as number, "hop")}.`,
          ...(path === "" ? [] : [`Its path: ${path}`]),
        ];
  return [
    `${id}: ${bytes(size)} from ${source} for ${message.for}, made at ${decimal(createdAt, 1)} s`,
    "",
    ...table("rllrl", [
      ["time, s", "copy at", "from", "until, s", "then"],
      ...copies.map((copy) => [seconds(copy.receivedAt), copy.node, copy.from, seconds(copy.endedAt), copy.ending]),
    ]),
    "",
    ...verdict,
  ];
}
