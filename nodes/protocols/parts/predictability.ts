// What both versions of PRoPHET do with whole messages. Each node keeps a table of how likely it is to meet the others.
import type { Carrier, Link, Node, Router } from "../../api/protocol.js";
import { ChanceTable, NameList, type PackedTable } from "./chance-table.js";

/** What sets the two versions apart. */
export interface Rules {
  /** The weight of a meeting that comes this many seconds after the last with the same node. */
  encounter(seconds: number): number;
  /** The new value for a third node, from the old one and the product of the two that lead there through the peer. */
  through(old: number, via: number): number;
  forwards(theirs: number, own: number): boolean;
}

/** A node's table before a meeting, its group, and the weight that it gives that meeting. */
type Summary = [table: PackedTable, group: string, weight: number];

/** One end of a meeting. */
interface Party {
  id: string;
  group: string;
  table: ChanceTable;
  weight: number;
}

/** Changes the table of the first. Both tables must have the same names. */
function meet({ id, table, weight }: Party, other: Party, rules: Rules): void {
  const { values } = table;
  const theirs = other.table.values;
  for (const name of [other.id, other.group]) {
    const place = table.placeOf(name);
    values[place] += (1 - values[place]) * weight;
  }
  const direct = values[table.placeOf(other.id)];
  const ownPlace = table.placeOf(id);
  for (let place = 0; place < values.length; place++)
    if (place !== ownPlace) values[place] = rules.through(values[place], direct * theirs[place]);
}

export function predicting(node: Node<Record<"ageing" | "timeUnit", number>>, carrier: Carrier, rules: Rules): Router {
  const { ageing, timeUnit } = node.options;
  const ownGroup = node.group ?? "infostations";
  let own = new ChanceTable(node.time, new NameList([node.id, ownGroup]));
  const tables = new Map<Link, ChanceTable>();
  const lastMet = new Map<string, number>();
  const weights = new Map<Link, number>();
  const age = (table: ChanceTable): void => {
    const { values } = table;
    const factor = Math.exp((Math.log(ageing) * (node.time - table.at)) / timeUnit);
    for (let place = 0; factor < 1 && place < values.length; place++) values[place] *= factor;
    table.at = node.time;
  };
  /** All tables are aged to one moment, so that they can be compared without ageing them again. */
  const ageAll = (): void => {
    age(own);
    for (const table of tables.values()) age(table);
  };
  return {
    summary(link): Summary {
      const weight = rules.encounter(node.time - (lastMet.get(link.peer.id) ?? -Infinity));
      lastMet.set(link.peer.id, node.time);
      weights.set(link, weight);
      return [own.packed, ownGroup, weight];
    },
    // Both ends work out both tables, so neither has to wait for the other's. The one with the lower id goes first.
    onSummary(summary, link) {
      const [packed, group, weight] = summary as Summary;
      const table = ChanceTable.unpack(packed, own.names);
      own = own.widenedTo(table.names);
      tables.set(link, table);
      ageAll();
      const self = { id: node.id, group: ownGroup, table: own, weight: weights.get(link) as number };
      const peer = { id: link.peer.id, group, table, weight };
      if (peer.id < self.id) meet(peer, self, rules);
      meet(self, peer, rules);
      if (peer.id > self.id) meet(peer, self, rules);
      if (weights.size > 1) carrier.tell(own.packed, link);
    },
    onNews(packed, link) {
      tables.set(link, ChanceTable.unpack(packed as PackedTable, own.names));
      ageAll();
    },
    forwards: ({ file }, link) => rules.forwards((tables.get(link) as ChanceTable).best(file.for), own.best(file.for)),
    priority: ({ file }, link) => (tables.get(link) as ChanceTable).best(file.for),
    onLinkDown(link) {
      tables.delete(link);
      weights.delete(link);
    },
  };
}
