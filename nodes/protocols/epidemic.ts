import {
  type Behaviour,
  defineProtocol,
  defineRouter,
  IdSet,
  type Link,
  type Node,
  type Packet,
} from "../api/protocol.js";
import { carrier } from "./parts/carrier.js";
import { router } from "./parts/messages.js";
import { servingInfostation } from "./parts/serving.js";
import { together } from "./parts/together.js";
import { byContent } from "./parts/variants.js";
import { blocksOrWhole, builtInRouter } from "./parts/whole-messages.js";
import { byFile } from "./parts/wishes.js";

interface Options {
  /** 0 stands for no limit. */
  hopLimit: number;
}

const hopLimitOf = (node: Node<Options>): number => node.options.hopLimit || Infinity;

interface Peer {
  /** Undefined until its summary has come. */
  has?: IdSet;
  offers: Packet[];
  /** What this vehicle has got from others since it last said so. */
  news: IdSet;
}

/** Any packet goes to any vehicle that lacks it. Peers swap summaries of their ids, and keep them up to date. */
function flood(node: Node<Options>): Behaviour {
  const hopLimit = hopLimitOf(node);
  const held = new IdSet();
  let forwardable: Packet[] = [];
  const peers = new Map<Link, Peer>();
  return {
    onLinkUp(link) {
      if (link.peer.kind !== "vehicle") return;
      if (node.buffer) forwardable = forwardable.filter(({ dropped }) => !dropped);
      // A peer of another protocol sends no summary, and is taken to have nothing.
      peers.set(link, { has: link.foreign ? new IdSet() : undefined, offers: [...forwardable], news: new IdSet() });
      link.send(held.toRuns());
    },
    onMessage(runs, link) {
      if (!Array.isArray(runs)) return;
      const peer = peers.get(link) as Peer;
      peer.has ??= new IdSet();
      peer.has.addRuns(runs);
    },
    onPacket(packet, source) {
      if (node.file(packet.file)?.isMessage) return;
      peers.get(source)?.has?.add(packet.id);
      if (held.has(packet.id)) return node.buffer?.drop(packet);
      held.add(packet.id);
      const forward = packet.hops < hopLimit;
      if (forward) forwardable.push(packet);
      else node.buffer?.drop(packet);
      for (const [link, peer] of peers) {
        if (link === source) continue;
        peer.news.add(packet.id);
        if (forward) peer.offers.push(packet);
      }
    },
    next(link) {
      const peer = peers.get(link);
      if (!peer) return undefined;
      const { has, offers, news } = peer;
      if (news.size > 0) {
        link.send(news.toRuns());
        news.clear();
      }
      // In random order, so that two senders seldom pick the same packet for one receiver.
      while (has && offers.length > 0) {
        const place = Math.floor(node.random() * offers.length);
        const packet = offers[place];
        offers[place] = offers[offers.length - 1];
        offers.pop();
        if (!has.has(packet.id)) return packet;
      }
      return undefined;
    },
    onLinkDown: (link) => peers.delete(link),
  };
}

const stocking = (node: Node<unknown>): Behaviour => servingInfostation(node, byFile(node), true, true);

const inBlocks = defineProtocol({
  name: "epidemic",
  options: { hopLimit: { default: 0, min: 0, whole: true } },
  reactive: true,
  vehicle: byContent<Options>({
    soleFile: flood,
    general(node) {
      const { hooks } = router(node, { forwards: ({ blocks }) => (blocks[0] as Packet).hops + 1 < hopLimitOf(node) });
      return together(carrier(node, hooks, true), flood(node));
    },
  }),
  infostation: byContent({ soleFile: () => ({}), general: stocking }),
});

const whole = builtInRouter(
  defineRouter({
    name: "epidemic",
    router(node) {
      const hopLimit = hopLimitOf(node as unknown as Node<Options>);
      return {
        keepsPackets: !node.onlyMessages,
        ...(hopLimit < Infinity && { forwards: ({ hops }) => hops + 1 < hopLimit }),
      };
    },
  }),
  { vehicle: (node) => flood(node as unknown as Node<Options>), infostation: stocking },
);

export default blocksOrWhole(inBlocks, whole);
