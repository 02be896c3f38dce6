// A run's messages: their table, and the path of the one that is selected.
import { bytes, counted, decimal } from "../../../base/numbers.js";
import { deliveryText, MESSAGE_HEADER, messageCells } from "../../../results/text/message-text.js";
import { TERMS } from "../../../results/text/terms.js";
import type { Scene } from "../../charts/run/scene.js";
import type { ReportedMessage } from "../../data.js";
import { button, el, note, section } from "../parts/dom.js";
import { searchableTable, table } from "../parts/table.js";
import { messageLink } from "./selection.js";

function outcomeOf({ deliveredAt, stops, whyNot, measured }: ReportedMessage, names: readonly string[]): string {
  const path = stops.length > 1 ? stops.map(([node]) => names[node]).join(" → ") : "Delivered.";
  const outcome = deliveredAt === null ? `Not delivered. ${whyNot[0] ?? ""}` : path;
  return `${outcome}${measured ? "" : " (not measured)"}`.trim();
}

export function messageTable({ data }: Scene, messages: readonly ReportedMessage[]): HTMLElement {
  const rows = messages.map((message) => [
    messageLink(message.id),
    ...messageCells(message).slice(1),
    outcomeOf(message, data.names),
  ]);
  return table("Messages", [...MESSAGE_HEADER, "path, or why it has none"], rows, 3, [MESSAGE_HEADER.length]);
}

export function messageSections(scene: Scene): HTMLElement[] {
  const { messages, names } = scene.data;
  if (!messages || messages.listed.length + messages.neverMade.length === 0) return [];
  const textOf = (message: ReportedMessage): string =>
    [...messageCells(message).slice(0, 3), outcomeOf(message, names)].join(" ");
  const unmade = messages.neverMade.map(({ id, cause }) => [id, cause]);
  return [
    section(
      "messages",
      "Messages",
      note(`Click a message to see its path on the replay. ${TERMS.latency}`),
      searchableTable(messages.listed, textOf, (some) => messageTable(scene, some)),
      ...(unmade.length > 0
        ? [el("h3", {}, "Never made, and so in no figure"), table("Never made", ["message", "why"], unmade, 2)]
        : []),
    ),
  ];
}

function pathParts(scene: Scene, message: ReportedMessage): HTMLElement[] {
  const { stops, hops } = message;
  if (stops.length < 2) return [note("It has no single path, because a node passed it on in parts.")];
  const items = stops.map(([node, time]) =>
    el(
      "li",
      {},
      button(`${scene.data.names[node]} at ${decimal(time, 1)} s`, () => scene.seek(time), { class: "small" }),
    ),
  );
  const inParts = `Its packets took different ways. This is the way of its whole copies, and the last packet took ${counted(hops as number, "hop")}.`;
  return [el("ol", { class: "path" }, ...items), ...(hops === stops.length - 1 ? [] : [note(inParts)])];
}

/** It stands under the replay. */
export function messagePanel(scene: Scene): HTMLElement {
  const panel = el("div", { id: "message" });
  scene.on("message", () => {
    const { message } = scene;
    panel.replaceChildren();
    if (!message) return;
    const { id, size, source, createdAt, deliveredAt, whyNot } = message;
    const origin = `${bytes(size)} from ${source} for ${message.for}, made at ${decimal(createdAt, 1)} s.`;
    const isDelivered = deliveredAt !== null;
    panel.append(
      el("h3", {}, `Message ${id}`),
      el("p", {}, `${origin} ${isDelivered ? deliveryText(message) : "It was not delivered."}`),
      ...(isDelivered ? pathParts(scene, message) : [el("ul", {}, ...whyNot.map((reason) => el("li", {}, reason)))]),
    );
  });
  return panel;
}
