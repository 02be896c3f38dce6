import { bytes, count, counted, decimal } from "../../src/base/numbers.js";
import type { MessageHistory } from "../../src/results/history/message-history.js";
import type { NodeHistory } from "../../src/results/history/node-history.js";
import type { MessageRow } from "../../src/results/rows.js";
import { deliveryText, MESSAGE_HEADER, messageCells } from "../../src/results/text/message-text.js";
import { table } from "./table.js";

const seconds = (time: number | null): string => time?.toFixed(1) ?? "-";

export function messageTable(messages: readonly MessageRow[]): string[] {
  return table("lllrrrl", [
    [...MESSAGE_HEADER, "path"],
    ...messages.map((row) => [...messageCells(row), row.deliveredAt === null ? "not delivered" : row.path]),
  ]);
}

export function messageText({ message, copies, whyNot }: MessageHistory): string[] {
  const { id, source, size, createdAt, deliveredAt, path } = message;
  const verdict =
    deliveredAt === null
      ? ["It was not delivered.", ...whyNot.map((reason) => `  - ${reason}`)]
      : [deliveryText(message), ...(path === "" ? [] : [`Its path: ${path}`])];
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

/** The messages that one node made, and those that are for it. */
export function ownMessagesText({ id, messages }: Pick<Required<NodeHistory>, "id" | "messages">): string[] {
  const sentence = (rows: readonly MessageRow[], what: string): string =>
    `Of the ${counted(rows.length, "message")} ${what}, ${count(rows.filter(({ deliveredAt }) => deliveredAt !== null).length)} arrived.`;
  const rows = [...messages.from, ...messages.for].sort((one, other) => one.createdAt - other.createdAt);
  if (rows.length === 0) return [`No message was from ${id} or for it.`];
  return [
    ...messageTable([...new Set(rows)]),
    "",
    sentence(messages.from, `that ${id} made`),
    sentence(messages.for, "for it"),
  ];
}
