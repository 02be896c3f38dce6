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
import { News } from "./parts/news.js";
import { Offers } from "./parts/offers.js";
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
  offers: Offers<Packet>;
}

/** Any packet goes to any vehicle that lacks it. Peers swap summaries of their ids, and keep them up to date. */
function flood(node: Node<Options>): Behaviour {
  const hopLimit = hopLimitOf(node);
  const held = new IdSet();
  let forwardable: Packet[] = [];
  const peers = new Map<Link, Peer>();
  const news = new News();
  return {
    onLinkUp(link) {
      if (link.peer.kind !== "vehicle") return;
      if (node.buffer) {
        forwardable = forwardable.filter(({ dropped }) => !dropped);
        for (const { offers } of peers.values()) offers.follow(forwardable);
      }
      // A peer of another protocol sends no summary, and is taken to have nothing.
      peers.set(link, { has: link.foreign ? new IdSet() : undefined, offers: new Offers(forwardable) });
      news.open(link);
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
      if (packet.hops < hopLimit) {
        peers.get(source)?.offers.skipNext();
        forwardable.push(packet);
      } else {
        node.buffer?.drop(packet);
      }
      news.add(packet.id, source);
    },
    next(link) {
      const peer = peers.get(link);
      if (!peer) return undefined;
      const { has, offers } = peer;
      const gained = news.takeRuns(link);
      if (gained) link.send(gained);
      // In random order, so that two senders seldom pick the same packet for one receiver.
      while (has && offers.length > 0) {
        const packet = offers.take(Math.floor(node.random() * offers.length));
        if (!has.has(packet.id)) return packet;
      }
      return undefined;
    },
    onLinkDown(link) {
      peers.delete(link);
      news.close(link);
    },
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
