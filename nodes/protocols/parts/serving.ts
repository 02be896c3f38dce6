// The other side of wishes.ts: a node gives each thing that a peer needs, and that it has, a turn of the link's slots.

import { type Behaviour, type File, IdSet, type Link, type Node, type Packet } from "../../api/protocol.js";
import { batchedByMoment, byAge, orderStream, shuffle } from "./file-order.js";
import { together } from "./together.js";
import type { Naming, WishMessage } from "./wishes.js";
import { wishes } from "./wishes.js";

export interface Supply {
  /** A packet of something that does not start at this node. If there is none, it is left until it is offered again. */
  take?(name: number, link: Link): Packet | undefined;
  /** The most packets that are worth sending in one turn, of a file or generation that does not start at this node. */
  held?(name: number): number;
  /** Whether a vehicle that does not ask for a file which starts here gets one turn of it too, to pass on. */
  seeds?: boolean;
  /** Says which files are left to another part of the protocol. */
  skips?(file: File): boolean;
}

export interface Serving {
  hooks: Behaviour;
  /**
   * Call when there is a new packet of this file or generation. It is not sent `back` over the link that it came by.
   */
  offer(name: number, back?: Link): void;
}

interface Peer {
  needs: IdSet;
  done: IdSet;
  lacks: Map<number, number>;
  /** The names of the files or generations that wait for a turn, in order. */
  waiting: Set<number>;
  /** How many of this node's own files have been lined up for seeding, and what is left of those, the next one last. */
  seeded: number;
  toSeed: number[];
  /** Whether it has said what it needs. */
  hasSpoken: boolean;
  turn: { name: number; left: number } | undefined;
}

/**
 * How many packets a turn has beyond the rank that the peer lacks. Over GF(2), two more are enough three times in four.
 */
const spareOf = ({ field }: File): number => (field === 2 ? 2 : 0);

export function serving(node: Node<unknown>, naming: Naming, { take, held, seeds, skips }: Supply): Serving {
  const { namesOf, fileOf, partOf } = naming;
  const own: File[] = [];
  const order = orderStream(node, "serving");
  const stock = new Set<number>();
  const peers = new Map<Link, Peer>();
  // A peer of another protocol cannot say what it needs, and is taken to need everything.
  const isNeeded = (link: Link, peer: Peer, name: number): boolean =>
    link.foreign || (peer.needs.has(name) && !peer.done.has(name));

  const offer = (name: number, back?: Link): void => {
    stock.add(name);
    for (const [link, peer] of peers) if (link !== back && isNeeded(link, peer, name)) peer.waiting.add(name);
  };
  /** Where files differ in size, the one after a large file would wait longest, so all but the first are shuffled. */
  const inFairOrder = (names: number[]): number[] => {
    if (names.every((name) => fileOf(name).blocks === fileOf(names[0]).blocks)) return names;
    const byFile = new Map<File, number[]>();
    for (const name of names) if (!byFile.get(fileOf(name))?.push(name)) byFile.set(fileOf(name), [name]);
    const [first, ...others] = byFile.values();
    return others.length < 2 ? names : [first, ...shuffle(others, order)].flat();
  };
  /**
   * The turns start with a random file, so that none is favoured, and two senders seldom send a peer the same file at
   * once.
   */
  const enqueue = (link: Link, peer: Peer): void => {
    const names = [...stock].filter((name) => isNeeded(link, peer, name));
    const first = names.length > 1 ? Math.floor(node.random() * names.length) : 0;
    for (const name of inFairOrder(names.slice(first).concat(names.slice(0, first)))) peer.waiting.add(name);
  };
  const addOwn = batchedByMoment(node, (files: File[]) => {
    for (const file of files) own.push(file);
    if (files.length === 1) {
      for (const name of namesOf(files[0])) offer(name);
      return;
    }
    for (const name of files.flatMap(namesOf)) stock.add(name);
    for (const [link, peer] of peers) enqueue(link, peer);
  });
  /**
   * Each peer gets this node's own files from the oldest on. Files of the same age come in a random order for each
   * peer.
   */
  const nextSeed = (peer: Peer): number | undefined => {
    if (peer.toSeed.length === 0 && peer.seeded < own.length) {
      peer.toSeed = byAge(own.slice(peer.seeded), order).flatMap(namesOf).reverse();
      peer.seeded = own.length;
    }
    return peer.toSeed.pop();
  };
  const nextTurn = (link: Link, peer: Peer): Peer["turn"] => {
    let name = peer.waiting.size > 0 ? peer.waiting.values().next().value : undefined;
    if (name === undefined && seeds && peer.hasSpoken && !link.foreign) {
      do name = nextSeed(peer);
      while (name !== undefined && peer.needs.has(name));
    }
    if (name === undefined) return undefined;
    peer.waiting.delete(name);
    const file = fileOf(name);
    const { blocks } = partOf(name);
    const useful = Math.min(peer.lacks.get(name) ?? blocks, (file.isOwn ? undefined : held?.(name)) ?? blocks);
    return { name, left: Math.max(1, useful) + spareOf(file) };
  };
  const packetOf = (name: number, link: Link): Packet | undefined => {
    const file = fileOf(name);
    if (node.time < file.expiresAt) return file.isOwn ? partOf(name).encode() : take?.(name, link);
    stock.delete(name);
    return undefined;
  };

  const hooks: Behaviour = {
    onFile(file) {
      if (file.isOwn && !skips?.(file)) addOwn(file);
    },
    onLinkUp(link) {
      if (!link.takesPackets) return;
      const peer: Peer = {
        needs: new IdSet(),
        done: new IdSet(),
        lacks: new Map(),
        waiting: new Set(),
        seeded: 0,
        toSeed: [],
        hasSpoken: false,
        turn: undefined,
      };
      peers.set(link, peer);
      if (link.foreign) enqueue(link, peer);
    },
    onMessage(message, link) {
      const { needs, lacks = [], done } = message as WishMessage;
      const peer = peers.get(link);
      if (!peer) return;
      if (done !== undefined) {
        peer.done.add(done);
        peer.waiting.delete(done);
        if (peer.turn?.name === done) peer.turn = undefined;
      }
      if (!needs) return;
      peer.hasSpoken = true;
      peer.needs.addRuns(needs);
      for (const [name, rank] of lacks) peer.lacks.set(name, rank);
      enqueue(link, peer);
    },
    next(link) {
      const peer = peers.get(link) as Peer;
      for (peer.turn ??= nextTurn(link, peer); peer.turn; peer.turn = nextTurn(link, peer)) {
        const { name } = peer.turn;
        const packet = packetOf(name, link);
        if (!packet) continue;
        if (--peer.turn.left > 0) return packet;
        peer.turn = undefined;
        if (isNeeded(link, peer, name)) peer.waiting.add(name);
        return packet;
      }
      return undefined;
    },
    onLinkDown: (link) => peers.delete(link),
  };
  return { hooks, offer };
}

/**
 * An infostation serves wishes first. With `carousel`, its other slots go to all its files by popularity. Where the node
 * answers requests by itself, only messages are left to serve, and nothing is sent unasked.
 */
export function servingInfostation(
  node: Node<unknown>,
  naming: Naming,
  carousel: boolean,
  leavesMessages = false,
): Behaviour {
  const { hooks: served } = serving(node, naming, {
    skips: ({ isMessage }) => (isMessage ? leavesMessages : node.onDemand),
  });
  // One that has all that it wants, as most have, asks for nothing.
  const hooks = node.decoded ? served : together(served, wishes(node, naming));
  if (node.onDemand) return hooks;
  return {
    ...hooks,
    next: (link) => (link.foreign ? node.encode() : (hooks.next?.(link) ?? (carousel ? node.encode() : null))),
  };
}
