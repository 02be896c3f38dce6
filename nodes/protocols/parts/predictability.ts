// What both versions of PRoPHET do with whole messages. Each node keeps a table of how likely it is to meet the others.
import type { Carrier, Link, Message, Node, Router } from "../../api/protocol.js";
import { joinNames, packNumbers, splitNames, unpackNumbers } from "./packed-lists.js";

/** What sets the two versions apart. */
export interface Rules {
  /** The weight of a meeting that comes this many seconds after the last with the same node. */
  encounter(seconds: number): number;
  /** The new value for a third node, from the old one and the product of the two that lead there through the peer. */
  through(old: number, via: number): number;
  forwards(theirs: number, own: number): boolean;
}

/** Delivery predictabilities by id or group, as they stood at a time. */
interface Table {
  at: number;
  values: Map<string, number>;
}

type Packed = [at: number, names: string, values: Uint8Array];

/** A node's table before a meeting, its group, and the weight that it gives that meeting. */
type Summary = [table: Packed, group: string, weight: number];

const packed = ({ at, values }: Table): Packed => [at, joinNames(values.keys()), packNumbers(values.values())];

function unpacked([at, names, bytes]: Packed): Table {
  const numbers = unpackNumbers(bytes);
  const values = new Map<string, number>();
  for (const [index, name] of splitNames(names).entries()) values.set(name, numbers[index]);
  return { at, values };
}

export function predicting(node: Node<Record<"ageing" | "timeUnit", number>>, carrier: Carrier, rules: Rules): Router {
  const { ageing, timeUnit } = node.options;
  const ownGroup = node.group ?? "infostations";
  const own: Table = { at: node.time, values: new Map() };
  const tables = new Map<Link, Table>();
  const lastMet = new Map<string, number>();
  const weights = new Map<Link, number>();
  const decay = (seconds: number): number => Math.exp((Math.log(ageing) * seconds) / timeUnit);
  const age = (table: Table): void => {
    const factor = decay(node.time - table.at);
    if (factor < 1) for (const [name, value] of table.values) table.values.set(name, factor * value);
    table.at = node.time;
  };
  /** The node `id`, whose table this is, meets another. */
  const meet = (
    { values }: Table,
    id: string,
    weight: number,
    other: [id: string, group: string],
    theirs: Table,
  ): void => {
    for (const name of other) {
      const old = values.get(name) ?? 0;
      values.set(name, old + (1 - old) * weight);
    }
    const direct = values.get(other[0]) as number;
    for (const [name, value] of theirs.values)
      if (name !== id) values.set(name, rules.through(values.get(name) ?? 0, direct * value));
  };
  /** All tables are aged to one moment, so that they can be compared without ageing them again. */
  const ageAll = (): void => {
    age(own);
    for (const table of tables.values()) age(table);
  };
  const chance = ({ values }: Table, { file }: Message): number => {
    let best = 0;
    for (const name of file.for) best = Math.max(best, values.get(name) ?? 0);
    return best;
  };
  return {
    summary(link): Summary {
      const weight = rules.encounter(node.time - (lastMet.get(link.peer.id) ?? -Infinity));
      lastMet.set(link.peer.id, node.time);
      weights.set(link, weight);
      return [packed(own), ownGroup, weight];
    },
    // Both ends work out both tables, so neither has to wait for the other's. The one with the lower id goes first.
    onSummary(summary, link) {
      const [table, group, weight] = summary as Summary;
      const theirs = unpacked(table);
      const { id } = link.peer;
      tables.set(link, theirs);
      ageAll();
      if (id < node.id) meet(theirs, id, weight, [node.id, ownGroup], own);
      meet(own, node.id, weights.get(link) as number, [id, group], theirs);
      if (id > node.id) meet(theirs, id, weight, [node.id, ownGroup], own);
      if (weights.size > 1) carrier.tell(packed(own), link);
    },
    onNews(table, link) {
      tables.set(link, unpacked(table as Packed));
      ageAll();
    },
    forwards: (message, link) => rules.forwards(chance(tables.get(link) as Table, message), chance(own, message)),
    priority: (message, link) => chance(tables.get(link) as Table, message),
    onLinkDown(link) {
      tables.delete(link);
      weights.delete(link);
    },
  };
}
