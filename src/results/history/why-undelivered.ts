// Why a message was not delivered, in sentences. The cause comes first.

import { addToGroup, groupedBy } from "../../base/grouping.js";
import { counted, decimal } from "../../base/numbers.js";
import { ALL_INFOSTATIONS } from "../../scenario/scenario.js";
import { infostationsOf, type Run } from "../folder/read-run.js";
import type { ContactRow, CopyRow, MessageRow } from "../rows.js";
import { isAddressee } from "../text/message-text.js";
import { Sources, selfishText } from "./listed-sources.js";

const ENDINGS: [ending: CopyRow["ending"], words: string][] = [
  ["dropped", "dropped to make room"],
  ["expired", "expired"],
  ["removed", "removed by the protocol"],
  ["held", "still held when the node left or the run ended"],
];

/** A time for which a node that had a copy was linked to an addressee that had none. */
interface Chance {
  node: string;
  from: number;
  seconds: number;
}

const seconds = (time: number): string => `${decimal(time, 1)} s`;

/** Each contact is listed under both of its ends. */
function contactsByNode(contacts: readonly ContactRow[]): Map<string, ContactRow[]> {
  const byNode = new Map<string, ContactRow[]>();
  for (const contact of contacts) for (const node of [contact.a, contact.b]) addToGroup(byNode, node, contact);
  return byNode;
}

/** It reads the run's tables once, however many messages it is asked about. */
export class MessageExplainer {
  readonly #run: Run;
  readonly #sources: Sources;
  readonly #copies: Map<string, CopyRow[]>;
  /** The group of each node. */
  readonly #groups: [id: string, group: string | undefined][];
  #contacts: Map<string, ContactRow[]> | undefined;

  constructor(run: Run, sources = new Sources(run)) {
    this.#run = run;
    this.#sources = sources;
    this.#copies = groupedBy(run.copies(), ({ message }) => message);
    this.#groups = [...sources.vehicles.values()].map(({ id, group }) => [id, group]);
    for (const id of infostationsOf(run)) this.#groups.push([id, ALL_INFOSTATIONS]);
  }

  copiesOf(message: string): CopyRow[] {
    return this.#copies.get(message) ?? [];
  }

  /** The listed messages that were never made, and so are in no result. */
  neverMade(made: readonly MessageRow[]): { id: string; cause: string }[] {
    const ids = new Set(made.map(({ id }) => id));
    return (this.#run.summary.files ?? [])
      .filter(({ id, isMessage }) => isMessage && !ids.has(id))
      .map(({ id, at }) => ({ id, cause: this.#sources.causeFor(id, at) ?? "Its source was not there at its time." }));
  }

  reasons(message: MessageRow): string[] {
    const copies = this.copiesOf(message.id);
    const endings = ENDINGS.flatMap(([ending, words]) => {
      const { length } = copies.filter((copy) => copy.ending === ending);
      return length > 0 ? [`${length} ${words}`] : [];
    });
    const last = copies.reduce((time, { endedAt }) => Math.max(time, endedAt), message.createdAt);
    const fate = `It had ${counted(copies.length, "copy", "copies")}: ${endings.join(", ")}. The last one lasted until ${seconds(last)}.`;
    return [...this.#causes(message, copies, last), ...(copies.length > 0 ? [fate] : [])];
  }

  /** `last` is when its last copy ended. */
  #causes(message: MessageRow, copies: readonly CopyRow[], last: number): string[] {
    const { source, createdAt } = message;
    if (this.#sources.isSelfish(source)) return [selfishText(source)];
    const served = new Set(copies.flatMap(({ node, ending }) => (ending === "delivered" ? [node] : [])));
    const waiting = this.#groups.flatMap(([id, group]) =>
      isAddressee(message, id, group) && !served.has(id) ? id : [],
    );
    const addressee = waiting.length === 1 ? this.#sources.vehicles.get(waiting[0]) : undefined;
    if (addressee && addressee.leave <= createdAt)
      return [`Its addressee, ${addressee.id}, had left at ${seconds(addressee.leave)}, before it was made.`];
    const all = this.#chances(waiting, copies);
    const chances = all.filter(({ node }) => !this.#sources.isSelfish(node));
    if (chances.length > 0) {
      const best = chances.reduce((longest, one) => (one.seconds > longest.seconds ? one : longest));
      return [
        `A node that had a copy met ${message.for} ${counted(chances.length, "time")}, but no transfer of it was finished.`,
        `The longest chance was that of ${best.node}, for ${decimal(best.seconds)} s from ${seconds(best.from)}. A link may be too short for the message, or busy with others.`,
      ];
    }
    if (all.length > 0)
      return [`The only nodes that met ${message.for} with a copy, such as ${all[0].node}, do not relay.`];
    const unmet = `No node met ${message.for} while it had a copy.`;
    const ending = copies.find(({ endedAt }) => endedAt === last)?.ending;
    const isInTime = !addressee || addressee.leave > last;
    if (ending === "expired" && isInTime) return [`Its time to live ran out at ${seconds(last)}.`, unmet];
    if (ending === "dropped" && isInTime)
      return [`Buffers were full, and its last copy was dropped at ${seconds(last)}.`, unmet];
    if (copies.length > 1) return [unmet];
    const met = this.#linksOf(source).filter(({ open, close }) => close > createdAt && open < last).length;
    const stayed =
      met === 0 ? "had no link while it held it" : `had ${counted(met, "link")}, and passed it on over none`;
    return [`It never left its source, ${source}, which ${stayed}.`, unmet];
  }

  #linksOf(node: string): ContactRow[] {
    this.#contacts ??= contactsByNode(this.#run.contacts());
    return this.#contacts.get(node) ?? [];
  }

  #chances(waiting: readonly string[], copies: readonly CopyRow[]): Chance[] {
    const byNode = groupedBy(copies, ({ node }) => node);
    return waiting.flatMap((id) =>
      this.#linksOf(id).flatMap(({ a, b, open, close }) =>
        (byNode.get(a === id ? b : a) ?? []).flatMap(({ node, receivedAt, endedAt }) => {
          const from = Math.max(open, receivedAt);
          const until = Math.min(close, endedAt);
          return until > from ? [{ node, from, seconds: until - from }] : [];
        }),
      ),
    );
  }
}
