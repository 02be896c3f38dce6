// MaxProp (Burgess, Gallagher, Jensen and Levine, 2006). Every message is offered to every peer that has not had it.
// Young messages go first, by their hops, and then the others by the cost of a path to their addressee. The buffer drops
// from the other end of that order, and acknowledgements clear out what has been delivered.
import {
  type Carrier,
  defineRouter,
  type File,
  type Link,
  type Message,
  type Node,
  type Router,
} from "../api/protocol.js";
import { MeetingCosts, type PackedRow } from "./parts/meeting-costs.js";
import { builtInRouter } from "./parts/whole-messages.js";

type Summary = [acknowledged: number[], rows: PackedRow[]];

/** How many contacts the mean of the bytes that a contact carries is taken over. */
const CONTACTS_AVERAGED = 10;
/** These put a message's place in the order into one number. No path costs as much as `UNKNOWN_COST`. */
const UNKNOWN_COST = 1e6;
const COST_OF_A_HOP = 1e-9;

/** Messages with fewer hops than this are young. They are to take about as many bytes as a contact carries. */
function hopThreshold({ messages, size }: Carrier, lastContacts: readonly number[]): number {
  const useful = lastContacts.filter((bytes) => bytes > 0);
  const bytesAContact = useful.reduce((sum, bytes) => sum + bytes, 0) / useful.length || 0;
  let room = Math.min(bytesAContact, size - bytesAContact);
  let threshold = 0;
  for (const { hops, file } of messages.toSorted((one, other) => one.hops - other.hops)) {
    if (room <= 0) break;
    room -= file.size;
    threshold = hops + 1;
  }
  return threshold;
}

function maxProp(node: Node<{ alpha: number; tableSize: number }>, carrier: Carrier): Router {
  const costs = new MeetingCosts(node.id, node.group ?? "infostations", node.options.tableSize || Infinity);
  /** When each message expires that is known to be delivered, by its number. */
  const acknowledged = new Map<number, number>();
  /** The peers that have been sent each message. */
  const sentTo = new Map<number, Set<string>>();
  const bytesOnLinks = new Map<Link, number>();
  let lastContacts: number[] = [];
  /** Undefined once the messages or the contacts have changed. */
  let threshold: number | undefined;

  const rank = ({ hops, file }: Message, from: string): number => {
    threshold ??= hopThreshold(carrier, lastContacts);
    if (hops < threshold) return threshold - hops;
    return -Math.min(costs.between(from, file.for), UNKNOWN_COST) - COST_OF_A_HOP * hops;
  };
  const count = ({ size }: File, link: Link): void => {
    bytesOnLinks.set(link, (bytesOnLinks.get(link) ?? 0) + size);
    threshold = undefined;
  };
  /** A message for several nodes is still needed when one of them has it. */
  const acknowledge = (file: File, addressee: string): void => {
    if (file.isForAny || (file.for.length === 1 && file.for[0] === addressee))
      acknowledged.set(file.number, file.expiresAt);
  };
  return {
    summary(): Summary {
      for (const [number, expiresAt] of acknowledged) if (expiresAt <= node.time) acknowledged.delete(number);
      return [[...acknowledged.keys()], costs.rows];
    },
    onSummary(summary, { peer }) {
      const [numbers, rows] = summary as Summary;
      for (const number of numbers)
        if (!acknowledged.has(number)) acknowledged.set(number, (node.file(number) as File).expiresAt);
      for (const message of carrier.messages)
        if (acknowledged.has(message.file.number) && !message.isSending) carrier.remove(message);
      costs.learn(rows.filter(([id]) => id !== node.id));
      costs.meet(node.id, peer.id, node.options.alpha, node.time);
      costs.meet(peer.id, node.id, node.options.alpha, node.time);
      threshold = undefined;
    },
    forwards: ({ path, file }, { peer }) => !path.includes(peer.id) && !sentTo.get(file.number)?.has(peer.id),
    priority: (message, { peer }) => rank(message, peer.id),
    victim(messages) {
      threshold = undefined;
      const ranks = messages.map((message) => rank(message, node.id));
      return messages[ranks.indexOf(ranks.reduce((least, one) => Math.min(least, one)))];
    },
    onCreated() {
      threshold = undefined;
    },
    onReceived: ({ file }, link) => count(file, link),
    onDelivered(file, link) {
      count(file, link);
      acknowledge(file, node.id);
    },
    onSent(message, link) {
      const { file } = message;
      count(file, link);
      sentTo.set(file.number, (sentTo.get(file.number) ?? new Set<string>()).add(link.peer.id));
      if (message.isFor(link)) acknowledge(file, link.peer.id);
      if (message.isFor(link) && acknowledged.has(file.number)) carrier.remove(message);
    },
    onLinkDown(link) {
      lastContacts = [...lastContacts, bytesOnLinks.get(link) ?? 0].slice(-CONTACTS_AVERAGED);
      bytesOnLinks.delete(link);
      threshold = undefined;
    },
  };
}

export default builtInRouter(
  defineRouter({
    name: "maxprop",
    options: { alpha: { default: 1, min: 0.001 }, tableSize: { default: 0, min: 0, whole: true } },
    router: maxProp,
  }),
);
