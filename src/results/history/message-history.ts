// What became of one message: its path, and each of its copies.
import { InputError } from "../../base/errors.js";
import { suggestion } from "../../base/suggestion.js";
import type { Run } from "../folder/read-run.js";
import type { CopyRow, MessageRow } from "../rows.js";
import { MessageExplainer } from "./why-undelivered.js";

export interface MessageHistory {
  message: MessageRow;
  copies: CopyRow[];
  /** Of a message that was not delivered, in sentences. */
  whyNot: string[];
}

/** A node on a message's path, and when it got the message. */
export type Stop = [node: string, time: number];

/** The message's path with its times, found by going back from its addressee. It is empty if the message has no path. */
export function stopsOf({ path, deliveredAt }: MessageRow, copies: readonly CopyRow[]): Stop[] {
  const stops: Stop[] = [];
  let rest = ` ${path}`;
  let until = deliveredAt ?? -Infinity;
  const isNext = ({ node, from, receivedAt, endedAt, ending }: CopyRow): boolean =>
    receivedAt <= until &&
    (stops.length === 0 ? ending === "delivered" : endedAt > receivedAt) &&
    (from === "" ? rest === ` ${node}` : rest.endsWith(` ${from} ${node}`));
  for (let copy = copies.findLast(isNext); copy; copy = copies.findLast(isNext)) {
    stops.unshift([copy.node, stops.length === 0 ? until : copy.receivedAt]);
    rest = rest.slice(0, -copy.node.length - 1);
    until = copy.receivedAt;
  }
  return rest === "" ? stops : [];
}

export function messageHistory(run: Run, id: string): MessageHistory {
  const messages = run.messages();
  const explainer = new MessageExplainer(run);
  const message = messages.find((one) => one.id === id);
  if (!message) {
    const unmade = explainer.neverMade(messages).find((one) => one.id === id);
    if (unmade) throw new InputError(`${run.folder}: the message "${id}" was never made. ${unmade.cause}`);
    const ids = messages.map((one) => one.id);
    const advice = ids.length > 0 ? suggestion(id, ids) : "It has no messages at all";
    throw new InputError(`${run.folder}: has no message "${id}". ${advice}`);
  }
  const whyNot = message.deliveredAt === null ? explainer.reasons(message) : [];
  return { message, copies: explainer.copiesOf(id), whyNot };
}
