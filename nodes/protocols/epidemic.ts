import { defineProtocol, IdSet, type Link, type Packet } from "../api/protocol.js";

interface Peer {
  /** Undefined until its summary has come. */
  has?: IdSet;
  offers: Packet[];
  /** What this vehicle has got from others since it last said so. */
  news: IdSet;
}

/** Any packet goes to any vehicle that lacks it. Peers swap summaries of their ids, and keep them up to date. */
export default defineProtocol({
  name: "epidemic",
  options: { hopLimit: { default: 0, min: 0, whole: true } },
  vehicle(node) {
    const held = new IdSet();
    const forwardable: Packet[] = [];
    const peers = new Map<Link, Peer>();
    return {
      onLinkUp(link) {
        if (link.peer.kind !== "vehicle") return;
        peers.set(link, { offers: [...forwardable], news: new IdSet() });
        link.send(held.toRuns());
      },
      onMessage(runs, link) {
        const peer = peers.get(link) as Peer;
        peer.has ??= new IdSet();
        peer.has.addRuns(runs as number[]);
      },
      onPacket(packet, source) {
        peers.get(source)?.has?.add(packet.id);
        if (held.has(packet.id)) return;
        held.add(packet.id);
        const forward = packet.hops < (node.options.hopLimit || Infinity);
        if (forward) forwardable.push(packet);
        for (const [link, peer] of peers) {
          if (link === source) continue;
          peer.news.add(packet.id);
          if (forward) peer.offers.push(packet);
        }
      },
      next(link) {
        const { has, offers, news } = peers.get(link) as Peer;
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
  },
});
