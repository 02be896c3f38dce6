import { type Behaviour, defineProtocol, type File, type Link, type Node, type Packet } from "../api/protocol.js";
import { gathering } from "./parts/file-order.js";
import { Shelf, type Summary } from "./parts/shelf.js";
import { sortByFalling } from "./parts/sort-by.js";

type Message = Summary & { have?: number[]; want?: number[]; served?: number; gone?: number[] };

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

/**
 * What each peer has asked for. Once its requests are all served, it is told the last, in case that was lost. It is
 * told of those that this node no longer has, or will not send.
 */
function requestQueues(
  node: Node<unknown>,
  shelf: Shelf,
): { add(link: Link, blocks: number[]): void; take(link: Link): Packet | undefined } {
  const queues = new WeakMap<Link, { blocks: number[]; last?: number }>();
  return {
    add: (link, blocks) => queues.set(link, { blocks: (queues.get(link)?.blocks ?? []).concat(blocks) }),
    take(link) {
      const queue = queues.get(link) ?? { blocks: [] };
      if (queue.blocks.length === 0 && queue.last !== undefined) link.send({ served: queue.last });
      let packet: Packet | undefined;
      let gone: number[] | undefined;
      for (queue.last = queue.blocks.shift(); queue.last !== undefined; queue.last = queue.blocks.shift()) {
        packet = node.relays ? shelf.packet(queue.last) : undefined;
        if (packet) break;
        gone ??= [];
        gone.push(queue.last);
      }
      if (gone) link.send({ gone });
      return packet;
    },
  };
}

/** Files that come together are announced in one message, or a peer would ask for the first of the list first. */
function announcing(node: Node<unknown>, shelf: Shelf): Behaviour["onFile"] {
  const announce = gathering(node, (files: File[]) => {
    const news = shelf.addOwn(files);
    for (const link of node.links) if (link.peer.kind === "vehicle") link.send(news);
  });
  return (file) => file.isOwn && announce(file);
}

/** Uncoded blocks. Neighbours swap bitfields, and ask for the blocks that they have seen least often. */
export default defineProtocol({
  name: "cartorrent",
  options: {},
  reactive: true,
  vehicle(node) {
    const shelf = new Shelf(node);
    const blocks = shelf.got;
    const lacks = (k: number): boolean => blocks[k] === undefined;
    // How many peers had each block, with a random fraction that breaks ties.
    const sightings = Array.from({ length: blocks.length }, node.random);
    const pending = new Set<number>();
    const peers = new Map<Link, Peer>();
    const requests = requestQueues(node, shelf);

    const ask = (link: Link, peer: Peer): void => {
      if (peer.asked.length > peer.window / 2) return;
      const want: number[] = [];
      const taken: number[] = [];
      while (peer.offers.length > 0 && peer.asked.length + want.length < peer.window) {
        const k = peer.offers.pop() as number;
        if (lacks(k)) (pending.has(k) ? taken : want).push(k);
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
        if (lacks(k)) peer.offers.push(k);
      }
    };
    const learn = (link: Link, had: number[]): void => {
      const peer = peers.get(link) as Peer;
      for (const k of had) {
        sightings[k] = (sightings[k] ?? node.random()) + 1;
        if (lacks(k)) peer.offers.push(k);
      }
      sortByFalling(peer.offers, sightings);
      ask(link, peer);
    };

    return {
      ...(node.catalogue && { onFile: announcing(node, shelf) }),
      onLinkUp(link) {
        peers.set(link, {
          offers: [],
          asked: [],
          window: FIRST_WINDOW,
          burst: { time: -Infinity, blocks: 0 },
          news: [],
        });
        if (link.peer.kind === "vehicle") link.send(shelf.summary);
        else if (!node.catalogue && !link.foreign) learn(link, [...blocks.keys()]);
      },
      onMessage(message, link) {
        const { have, want, served, gone } = message as Message;
        const peer = peers.get(link) as Peer;
        if (want) requests.add(link, want);
        else if (served !== undefined) {
          settle(peer, served);
          ask(link, peer);
        } else if (gone) {
          for (const k of gone) if (peer.asked.includes(k)) pending.delete(k);
          peer.asked = peer.asked.filter((k) => !gone.includes(k));
          peer.offers = peer.offers.filter((k) => !gone.includes(k));
          for (const [other, its] of peers) ask(other, its);
        } else if (have) learn(link, node.catalogue ? have.filter((k) => shelf.wants(k)) : have);
        else learn(link, shelf.read(message as Summary));
      },
      onPacket(packet, source) {
        const k = shelf.add(packet);
        if (k === undefined) return node.buffer?.drop(packet);
        const peer = peers.get(source) as Peer;
        settle(peer, k);
        for (const [link, other] of peers) if (link !== source && link.peer.kind === "vehicle") other.news.push(k);
        if (peer.burst.time !== node.time) peer.burst = { time: node.time, blocks: 0 };
        peer.window = Math.max(peer.window, 6 * ++peer.burst.blocks);
        ask(source, peer);
      },
      next(link) {
        const { news } = peers.get(link) as Peer;
        if (news.length > 0) link.send({ have: news.splice(0) });
        return requests.take(link);
      },
      onLinkDown(closed) {
        for (const k of (peers.get(closed) as Peer).asked) pending.delete(k);
        peers.delete(closed);
        for (const [link, peer] of peers) ask(link, peer);
      },
    };
  },
  infostation(node) {
    const shelf = new Shelf(node);
    const requests = requestQueues(node, shelf);
    return {
      ...(node.catalogue && { onFile: announcing(node, shelf), onLinkUp: (link) => link.send(shelf.summary) }),
      onMessage: (message, link) => requests.add(link, (message as Message).want as number[]),
      next: (link) => (link.foreign ? node.encode() : requests.take(link)),
    };
  },
});
