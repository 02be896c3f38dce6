import { type Behaviour, defineProtocol, defineRouter, type Link, type Node } from "../api/protocol.js";
import { askedOnly, carrier, keepsOnlyMessages } from "./parts/carrier.js";
import type { Carried } from "./parts/message-store.js";
import { router } from "./parts/messages.js";
import { predicting } from "./parts/predictability.js";
import { together } from "./parts/together.js";
import { byContent } from "./parts/variants.js";
import { blocksOrWhole, builtInRouter } from "./parts/whole-messages.js";

/** Delivery predictabilities, by id or group, as they stood at a time. */
interface Table {
  at: number;
  values: Map<string, number>;
}

interface Report {
  table?: [at: number, names: string[], values: number[]];
  /** In the first report on a link. */
  group?: string;
}

type Options = Record<"encounter" | "transitivity" | "ageing" | "timeUnit", number>;

function predictiveRouting(node: Node<Options>): Behaviour {
  const { encounter, transitivity, ageing, timeUnit } = node.options;
  // Groups that no message tells apart share one entry, so that merely having them costs no airtime.
  const isToldApart = node.addressedGroups.some((name) => name === node.group || name === "default");
  const ownGroup = isToldApart ? node.group : "default";
  const own: Table = { at: node.time, values: new Map() };
  const tables = new Map<Link, Table | undefined>();
  const decay = ({ at }: Table): number => Math.exp((Math.log(ageing) * (node.time - at)) / timeUnit);
  const chance = (table: Table | undefined, { file }: Carried): number =>
    table ? decay(table) * file.for.reduce((best, name) => Math.max(best, table.values.get(name) ?? 0), 0) : 0;
  const report = (): Report["table"] => [own.at, [...own.values.keys()], [...own.values.values()]];
  // One end sends its table. The other takes that in, and answers with its own as it then is.
  const opens = (link: Link): boolean => node.id > link.peer.id;
  const raise = (name: string, weight: number): void => {
    const old = own.values.get(name) ?? 0;
    own.values.set(name, old + (1 - old) * weight);
  };
  const meet = (id: string, group: string, theirs: Table): void => {
    const factor = decay(own);
    for (const [name, value] of own.values) own.values.set(name, factor * value);
    own.at = node.time;
    raise(id, encounter);
    raise(group, encounter);
    const through = transitivity * (own.values.get(id) as number) * decay(theirs);
    for (const [name, value] of theirs.values) if (name !== node.id) raise(name, through * value);
  };

  const routing = router(node, {
    forwards: (message, link) => chance(tables.get(link), message) > chance(own, message),
    priority: (message, link) => chance(tables.get(link), message),
  });
  const predicting: Behaviour = {
    onLinkUp(link) {
      if (link.peer.kind !== "vehicle" || link.foreign) return;
      tables.set(link, undefined);
      if (opens(link)) link.send({ table: report(), group: ownGroup });
    },
    onMessage(message, link) {
      const { table, group } = message as Report;
      if (!table) return;
      const theirs = { at: table[0], values: new Map(table[1].map((name, index) => [name, table[2][index]])) };
      tables.set(link, theirs);
      routing.reconsider(link);
      if (group === undefined) return;
      meet(link.peer.id, group, theirs);
      for (const [other, known] of tables) {
        const answers = other === link && !opens(link);
        if (known || opens(other)) other.send({ table: report(), ...(answers && { group: ownGroup }) });
      }
    },
    onLinkDown: (link) => tables.delete(link),
  };
  return together(carrier(node, routing.hooks), predicting, keepsOnlyMessages(node));
}

const OPTIONS = {
  encounter: { default: 0.75, min: 0, max: 1 },
  transitivity: { default: 0.25, min: 0, max: 1 },
  ageing: { default: 0.98, min: 0.001, max: 1 },
  timeUnit: { default: 30, min: 0.001 },
};

const inBlocks = defineProtocol({
  name: "prophet",
  options: OPTIONS,
  reactive: true,
  vehicle: byContent({ soleFile: keepsOnlyMessages, general: predictiveRouting }),
  infostation: askedOnly,
});

const whole = builtInRouter(
  defineRouter({
    name: "prophet",
    options: OPTIONS,
    router(node, messages) {
      const { encounter, transitivity } = node.options;
      return predicting(node, messages, {
        encounter: () => encounter,
        through: (old, via) => old + (1 - old) * via * transitivity,
        forwards: (theirs, own) => theirs > own,
      });
    },
  }),
);

/** PRoPHET, first version: a copy goes to a peer that is likelier to meet the addressee. */
export default blocksOrWhole(inBlocks, whole);
