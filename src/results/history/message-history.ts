// What became of one message: its path, and each of its copies.
import { InputError } from "../../base/errors.js";
import { counted, decimal } from "../../base/numbers.js";
import { suggestion } from "../../base/suggestion.js";
import { ALL_INFOSTATIONS } from "../../scenario/scenario.js";
import { infostationsOf, type Run } from "../folder/read-run.js";
import type { ContactRow, CopyRow, MessageRow } from "../rows.js";

export interface MessageHistory {
  message: MessageRow;
  copies: CopyRow[];
  /** Of a message that was not delivered, in sentences. */
  whyNot: string[];
}

const ENDINGS: [ending: CopyRow["ending"], words: string][] = [
  ["dropped", "dropped to make room"],
  ["expired", "expired"],
  ["removed", "removed by the protocol"],
  ["held", "still held when the node left or the run ended"],
];

/** Ids may have spaces in them, as the list of addressees has, so the list is searched and not split. */
export function isAddressee(message: MessageRow, id: string, group: string | undefined): boolean {
  const names = ` ${message.for} `;
  return names.includes(` ${id} `) || names.includes(` ${group} `);
}

/** The links between an addressee that never had the message and a node that had a copy at the time. */
function chances(run: Run, message: MessageRow, copies: readonly CopyRow[]): { copy: CopyRow; link: ContactRow }[] {
  const groups = new Map(run.vehicles().map(({ id, group }) => [id, group]));
  for (const id of infostationsOf(run)) groups.set(id, ALL_INFOSTATIONS);
  const served = new Set(copies.flatMap(({ node, ending }) => (ending === "delivered" ? [node] : [])));
  const isWaiting = (id: string): boolean => isAddressee(message, id, groups.get(id)) && !served.has(id);
  return run
    .contacts()
    .filter(({ a, b, close }) => close > message.createdAt && (isWaiting(a) || isWaiting(b)))
    .flatMap((link) =>
      copies
        .filter(({ node }) => (node === link.a && isWaiting(link.b)) || (node === link.b && isWaiting(link.a)))
        .filter(({ receivedAt, endedAt }) => receivedAt < link.close && endedAt > Math.max(link.open, receivedAt))
        .map((copy) => ({ copy, link })),
    );
}

function whyNot(run: Run, message: MessageRow, copies: readonly CopyRow[]): string[] {
  const endings = ENDINGS.flatMap(([ending, words]) => {
    const { length } = copies.filter((copy) => copy.ending === ending);
    return length > 0 ? [`${length} ${words}`] : [];
  });
  const last = copies.reduce((time, { endedAt }) => Math.max(time, endedAt), message.createdAt);
  const fate = `Of its ${counted(copies.length, "copy", "copies")}: ${endings.join(", ")}. The last was there until ${decimal(last, 1)} s.`;
  const missed = chances(run, message, copies).map(({ copy, link }) => ({
    node: copy.node,
    from: Math.max(link.open, copy.receivedAt),
    seconds: Math.min(link.close, copy.endedAt) - Math.max(link.open, copy.receivedAt),
  }));
  if (missed.length === 0) return [`No node met ${message.for} while it had a copy.`, fate];
  const { node, from, seconds } = missed.reduce((best, one) => (one.seconds > best.seconds ? one : best));
  return [
    `A node that had a copy met ${message.for} ${counted(missed.length, "time")}, but no transfer of it was finished.`,
    `The longest chance was that of ${node}, for ${decimal(seconds)} s from ${decimal(from, 1)} s. A link may be too short for the message, or busy with others.`,
    fate,
  ];
}

export function messageHistory(run: Run, id: string): MessageHistory {
  const messages = run.messages();
  const message = messages.find((one) => one.id === id);
  if (!message) {
    const ids = messages.map((one) => one.id);
    const advice = ids.length > 0 ? suggestion(id, ids) : "It has no messages at all";
    throw new InputError(`${run.folder}: has no message "${id}". ${advice}`);
  }
  const copies = run.copies().filter((copy) => copy.message === id);
  return { message, copies, whyNot: message.deliveredAt === null ? whyNot(run, message, copies) : [] };
}
