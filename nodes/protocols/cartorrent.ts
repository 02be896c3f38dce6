import { type Behaviour, defineProtocol, type File, type Link, type Node, type Packet } from "../api/protocol.js";
import { BitfieldInventory, type BlockInventory, RunInventory, type Summary } from "./parts/block-inventory.js";
import { batchedByMoment } from "./parts/file-order.js";
import { sortByFalling } from "./parts/sort-by.js";
import { byContent } from "./parts/variants.js";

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
  inventory: BlockInventory,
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
        packet = node.relays ? inventory.packet(queue.last) : undefined;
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
function announcing(node: Node<unknown>, inventory: RunInventory): Behaviour["onFile"] {
  const announce = batchedByMoment(node, (files: File[]) => {
    const news = inventory.addOwn(files);
    for (const link of node.links) if (link.takesPackets) link.send(news);
  });
  return (file) => file.isOwn && announce(file);
}

/** A vehicle. Unless it may assume that `infostationsHaveAll`, it waits for their summaries too. */
function swapping(node: Node<unknown>, inventory: BlockInventory, infostationsHaveAll: boolean): Behaviour {
  const blocks = inventory.got;
  const lacks = (block: number): boolean => blocks[block] === undefined;
  // How many peers had each block, with a random fraction that breaks ties.
  const sightings = Array.from({ length: blocks.length }, node.random);
  const pending = new Set<number>();
  const peers = new Map<Link, Peer>();
  const requests = requestQueues(node, inventory);

  const ask = (link: Link, peer: Peer): void => {
    if (peer.asked.length > peer.window / 2) return;
    const want: number[] = [];
    const taken: number[] = [];
    while (peer.offers.length > 0 && peer.asked.length + want.length < peer.window) {
      const block = peer.offers.pop() as number;
      if (lacks(block)) (pending.has(block) ? taken : want).push(block);
    }
    peer.offers.push(...taken.reverse());
    for (const block of want) pending.add(block);
    peer.asked.push(...want);
    if (want.length > 0) link.send({ want });
  };
  /** Requests are served in order, so those up to `last` that have not come were lost. */
  const closeRequests = (peer: Peer, last: number): void => {
    for (const block of peer.asked.splice(0, peer.asked.indexOf(last) + 1)) {
      pending.delete(block);
      if (lacks(block)) peer.offers.push(block);
    }
  };
  const learn = (link: Link, had: number[]): void => {
    const peer = peers.get(link) as Peer;
    for (const block of had) {
      sightings[block] = (sightings[block] ?? node.random()) + 1;
      if (lacks(block)) peer.offers.push(block);
    }
    sortByFalling(peer.offers, sightings);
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
      if (link.takesPackets) link.send(inventory.summary);
      else if (infostationsHaveAll && !link.foreign) learn(link, [...blocks.keys()]);
    },
    onMessage(message, link) {
      const { have, want, served, gone } = message as Message;
      const peer = peers.get(link) as Peer;
      if (want) requests.add(link, want);
      else if (served !== undefined) {
        closeRequests(peer, served);
        ask(link, peer);
      } else if (gone) {
        for (const block of gone) if (peer.asked.includes(block)) pending.delete(block);
        peer.asked = peer.asked.filter((block) => !gone.includes(block));
        peer.offers = peer.offers.filter((block) => !gone.includes(block));
        for (const [other, its] of peers) ask(other, its);
      } else if (have) learn(link, inventory.wanted(have));
      else learn(link, inventory.read(message as Summary));
    },
    onPacket(packet, source) {
      const block = inventory.add(packet);
      if (block === undefined) return node.buffer?.drop(packet);
      for (const [link, other] of peers) if (link !== source && link.takesPackets) other.news.push(block);
      if (source.wired) return;
      const peer = peers.get(source) as Peer;
      closeRequests(peer, block);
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
      for (const block of (peers.get(closed) as Peer).asked) pending.delete(block);
      peers.delete(closed);
      for (const [link, peer] of peers) ask(link, peer);
    },
  };
}

/** An infostation. */
function seeding(node: Node<unknown>, inventory: BlockInventory): Behaviour {
  const requests = requestQueues(node, inventory);
  return {
    onMessage: (message, link) => requests.add(link, (message as Message).want as number[]),
    next: (link) => (link.foreign ? node.encode() : requests.take(link)),
  };
}

/** Uncoded blocks. Neighbours swap bitfields, and ask for the blocks that they have seen least often. */
export default defineProtocol({
  name: "cartorrent",
  options: {},
  reactive: true,
  vehicle: byContent({
    soleFile: (node) => swapping(node, new BitfieldInventory(node), true),
    general(node) {
      const inventory = new RunInventory(node);
      return { onFile: announcing(node, inventory), ...swapping(node, inventory, false) };
    },
  }),
  infostation: byContent({
    soleFile: (node) => seeding(node, new BitfieldInventory(node)),
    general(node) {
      const inventory = new RunInventory(node);
      // One for which there are messages has to ask for blocks, as a vehicle does.
      if (!node.decoded) return { onFile: announcing(node, inventory), ...swapping(node, inventory, false) };
      return {
        onFile: announcing(node, inventory),
        onLinkUp: (link) => link.send(inventory.summary),
        ...seeding(node, inventory),
      };
    },
  }),
});
