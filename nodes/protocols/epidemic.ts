import { defineProtocol, type Link, type Packet } from "../api/protocol.js";

/** Ids as pairs: the gap since the last run of consecutive ids, and the length of the next. */
function toRuns(ids: Iterable<number>): number[] {
  const runs: number[] = [];
  let end = 0;
  for (const id of Float64Array.from(ids).sort()) {
    if (id === end && runs.length > 0) runs[runs.length - 1]++;
    else runs.push(id - end, 1);
    end = id + 1;
  }
  return runs;
}

function* fromRuns(runs: readonly number[]): Generator<number> {
  for (let i = 0, id = 0; i < runs.length; i += 2) {
    id += runs[i];
    for (const end = id + runs[i + 1]; id < end; id++) yield id;
  }
}

interface Peer {
  /** Undefined until its summary has come. */
  has?: Set<number>;
  offers: Packet[];
  /** What this vehicle has got from others since it last said so. */
  news: number[];
}

/** Any packet goes to any vehicle that lacks it. Peers swap summaries of their ids, and keep them up to date. */
export default defineProtocol({
  name: "epidemic",
  options: { hopLimit: { default: 0, min: 0, whole: true } },
  vehicle(node) {
    const held = new Set<number>();
    const forwardable: Packet[] = [];
    const peers = new Map<Link, Peer>();
    return {
      onLinkUp(link) {
        if (link.peer.kind !== "vehicle") return;
        peers.set(link, { offers: [...forwardable], news: [] });
        link.send(toRuns(held));
      },
      onMessage(runs, link) {
        const peer = peers.get(link) as Peer;
        peer.has ??= new Set();
        for (const id of fromRuns(runs as number[])) peer.has.add(id);
      },
      onPacket(packet, source) {
        peers.get(source)?.has?.add(packet.id);
        if (held.has(packet.id)) return;
        held.add(packet.id);
        const forward = packet.hops < (node.options.hopLimit || Infinity);
        if (forward) forwardable.push(packet);
        for (const [link, peer] of peers) {
          if (link === source) continue;
          peer.news.push(packet.id);
          if (forward) peer.offers.push(packet);
        }
      },
      next(link) {
        const { has, offers, news } = peers.get(link) as Peer;
        if (news.length > 0) link.send(toRuns(news.splice(0)));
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
