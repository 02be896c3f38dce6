import { defineProtocol, type Link, type Packet } from "../api/protocol.js";

type Message = { bitfield?: Uint8Array; have?: number[]; want?: number[]; served?: number };

/** Requests to keep open on a link at first. A fast link gets more, to cover the two steps that an answer takes. */
const FIRST_WINDOW = 16;

interface Peer {
  /** The blocks that it has, and that this vehicle has neither got nor asked of it. */
  offers: number[];
  /** What this vehicle has asked of it, in order. */
  asked: number[];
  window: number;
  /** The last step in which blocks came from it, and how many. */
  burst: { time: number; blocks: number };
  /** The blocks that this vehicle has got from others since it last said so. */
  news: number[];
}

/** What each peer has asked for. Once its requests are all served, it is told the last, in case that was lost. */
function requestQueues(): { add(link: Link, blocks: number[]): void; take(link: Link): number | undefined } {
  const queues = new WeakMap<Link, { blocks: number[]; last?: number }>();
  return {
    add: (link, blocks) => queues.set(link, { blocks: (queues.get(link)?.blocks ?? []).concat(blocks) }),
    take(link) {
      const queue = queues.get(link) ?? { blocks: [] };
      if (queue.blocks.length === 0 && queue.last !== undefined) link.send({ served: queue.last });
      queue.last = queue.blocks.shift();
      return queue.last;
    },
  };
}

/** Uncoded blocks. Neighbours swap bitfields, and ask for the blocks that they have seen least often. */
export default defineProtocol({
  name: "cartorrent",
  options: {},
  vehicle(node) {
    const blocks = new Array<Packet | undefined>(node.blocks);
    const bitfield = new Uint8Array(Math.ceil(node.blocks / 8));
    const everyBlock = [...blocks.keys()];
    // How many peers had each block, with a random fraction that breaks ties.
    const sightings = Float64Array.from({ length: node.blocks }, node.random);
    const pending = new Set<number>();
    const peers = new Map<Link, Peer>();
    const requests = requestQueues();

    const ask = (link: Link, peer: Peer): void => {
      if (peer.asked.length > peer.window / 2) return;
      const want: number[] = [];
      const taken: number[] = [];
      while (peer.offers.length > 0 && peer.asked.length + want.length < peer.window) {
        const k = peer.offers.pop() as number;
        if (!blocks[k]) (pending.has(k) ? taken : want).push(k);
      }
      peer.offers.push(...taken.reverse());
      for (const k of want) pending.add(k);
      peer.asked.push(...want);
      if (want.length > 0) link.send({ want });
    };
    /** Requests are served in order, so those up to `last` that have not come were lost. */
    const settle = (peer: Peer, last: number): void => {
      for (const k of peer.asked.splice(0, peer.asked.indexOf(last) + 1)) {
        pending.delete(k);
        if (!blocks[k]) peer.offers.push(k);
      }
    };
    const learn = (link: Link, had: number[]): void => {
      const peer = peers.get(link) as Peer;
      for (const k of had) sightings[k]++;
      peer.offers = peer.offers.concat(had.filter((k) => !blocks[k])).sort((a, b) => sightings[b] - sightings[a]);
      ask(link, peer);
    };

    return {
      onLinkUp(link) {
        peers.set(link, {
          offers: [],
          asked: [],
          window: FIRST_WINDOW,
          burst: { time: -Infinity, blocks: 0 },
          news: [],
        });
        if (link.peer.kind === "vehicle") link.send({ bitfield });
        else learn(link, everyBlock);
      },
      onMessage(message, link) {
        const { bitfield: bits, have, want, served } = message as Message;
        const peer = peers.get(link) as Peer;
        if (want) requests.add(link, want);
        else if (served !== undefined) {
          settle(peer, served);
          ask(link, peer);
        } else learn(link, have ?? everyBlock.filter((k) => ((bits as Uint8Array)[k >> 3] >> (k & 7)) & 1));
      },
      onPacket(packet, source) {
        const k = packet.block as number;
        const peer = peers.get(source) as Peer;
        blocks[k] = packet;
        bitfield[k >> 3] |= 1 << (k & 7);
        settle(peer, k);
        for (const [link, other] of peers) if (link !== source && link.peer.kind === "vehicle") other.news.push(k);
        if (peer.burst.time !== node.time) peer.burst = { time: node.time, blocks: 0 };
        peer.window = Math.max(peer.window, 6 * ++peer.burst.blocks);
        ask(source, peer);
      },
      next(link) {
        const { news } = peers.get(link) as Peer;
        if (news.length > 0) link.send({ have: news.splice(0) });
        const k = requests.take(link);
        return k === undefined ? undefined : blocks[k];
      },
      onLinkDown(closed) {
        for (const k of (peers.get(closed) as Peer).asked) pending.delete(k);
        peers.delete(closed);
        for (const [link, peer] of peers) ask(link, peer);
      },
    };
  },
  infostation(node) {
    const requests = requestQueues();
    return {
      onMessage: (message, link) => requests.add(link, (message as Message).want as number[]),
      next(link) {
        const k = requests.take(link);
        return k === undefined ? undefined : node.block(k);
      },
    };
  },
});
