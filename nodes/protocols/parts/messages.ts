// Carries messages, as the routers of delay-tolerant networks do: whole, as uncoded blocks, by a rule of their own.

import type { Behaviour, File, Link, Node, Packet } from "../../api/protocol.js";
import { batchedByMoment, byAge, orderStream } from "./file-order.js";
import { Handover, type HandoverMessage } from "./handover.js";
import { type Carried, MessageStore } from "./message-store.js";
import { type TurnMessage, Turns } from "./turns.js";
import { numbersIn, runsOf } from "./wishes.js";

export interface Rule {
  /** How many copies a message starts with. A relay is given half of those that the sender has, rounded down. */
  copies?: number;
  /** Whether a message goes to a peer that it is not for. */
  forwards(message: Carried, link: Link): boolean;
  /** Of those messages, the highest goes first. Default: the one that came first. */
  priority?(message: Carried, link: Link): number;
}

export interface Router {
  hooks: Behaviour;
  /** Call when the rule may now decide otherwise about this peer. */
  reconsider(link: Link): void;
}

interface Control extends HandoverMessage {
  /** As a link opens: the sender's kind, the runs of what it holds or has been delivered, and what turns need. */
  hello?: [kind: "vehicle", has: number[], draw: number, isFull: boolean];
  got?: number;
  dropped?: number;
  turn?: TurnMessage;
  /** What has been sent since the last such message. The answer names the blocks that never came. */
  sent?: number[];
  missing?: [number: number, blocks: number[]][];
}

interface Transfer {
  message: Carried;
  blocks: number[];
  at: number;
  copies: number;
}

interface Peer {
  /** Whether its hello has come. A peer of another protocol sends none, and is not waited for. */
  isReady: boolean;
  /** The messages that the peer has, as far as this node knows. */
  has: Set<number>;
  /** What has been completed here while the link was open, and what found no room before it was whole. */
  completed: Set<number>;
  refused: Set<number>;
  /**
   * Two queues: the messages that are addressed to the peer, and those that it might relay. A message is taken from the
   * end of `now`, which is refilled from `later`.
   */
  queues: { now: Carried[]; later: Carried[] }[];
  transfers: Transfer[];
  turns: Turns;
  handover: Handover;
  /** The messages that were sent in full, and that the peer has not yet been told of. */
  untold: number[];
}

export function router(node: Node<unknown>, rule: Rule): Router {
  const peers = new Map<Link, Peer>();
  const store = new MessageStore(node);
  let isFull = false;
  const order = orderStream(node, "messages");
  const drawTurn = node.randomStream("turns");
  const isFor = ({ file }: Carried, link: Link): boolean =>
    file.for.includes(link.peer.id) || file.for.includes(link.peerGroup as string);

  const enqueue = (message: Carried, link: Link, peer: Peer): void => {
    if (peer.isReady && !peer.has.has(message.file.number))
      peer.queues[isFor(message, link) ? 0 : 1].later.push(message);
  };
  const reconsider = (link: Link): void => {
    const peer = peers.get(link) as Peer;
    peer.queues = [0, 1].map(() => ({ now: [], later: [] }));
    for (const message of store.held.values()) enqueue(message, link, peer);
  };
  const announceWhole = ({ number }: File, from?: Link): void => {
    for (const [link, peer] of peers) {
      peer.completed.add(number);
      if (link === from) peer.has.add(number);
      else if (!link.foreign) link.send({ got: number });
    }
  };
  const spread = (message: Carried): void => {
    for (const [link, peer] of peers) enqueue(message, link, peer);
  };

  const take = (queue: Peer["queues"][number], link: Link, index: number): Carried | undefined => {
    const priority = index > 0 ? rule.priority : undefined;
    if (queue.now.length === 0 && queue.later.length > 0) {
      queue.now = queue.later.reverse();
      queue.later = [];
      if (priority) queue.now.sort((one, other) => priority(one, link) - priority(other, link));
    }
    return queue.now.pop();
  };
  const begin = (link: Link, peer: Peer): Transfer | undefined => {
    for (let index = 0; index < peer.queues.length; index++) {
      const queue = peer.queues[index];
      if (index > 0 && queue.now.length + queue.later.length > 0 && !peer.turns.mayStart()) break;
      for (let message = take(queue, link, index); message; message = take(queue, link, index)) {
        const { number } = message.file;
        if (!store.holds(message) || peer.has.has(number)) continue;
        if (index > 0 && (link.foreign || !rule.forwards(message, link))) continue;
        const copies = index > 0 ? Math.floor(message.copies / 2) : 0;
        peer.handover.lend(message, copies);
        peer.has.add(number);
        return { message, blocks: [...message.blocks.keys()], at: 0, copies };
      }
    }
    return undefined;
  };

  const startOwn = batchedByMoment(node, (files: File[]) => {
    for (const file of byAge(files, order)) spread(store.start(file, rule.copies ?? 1));
  });

  const hooks: Behaviour = {
    onFile(file) {
      if (file.isMessage && file.isOwn) startOwn(file);
    },
    onLinkUp(link) {
      if (link.peer.kind !== "vehicle") return;
      const turns = new Turns(node, link, drawTurn);
      peers.set(link, {
        isReady: link.foreign,
        has: new Set(),
        completed: new Set(),
        refused: new Set(),
        queues: [],
        transfers: [],
        turns,
        handover: new Handover(node, link),
        untold: [],
      });
      if (link.foreign) reconsider(link);
      else link.send({ hello: ["vehicle", runsOf(store.numbers()), turns.draw, isFull] });
    },
    onMessage(control, link) {
      const { hello, got, dropped, turn, sent, missing = [] } = control as Control;
      const peer = peers.get(link);
      if (!peer) return;
      if (hello) {
        peer.isReady = true;
        peer.turns.begin(hello[2]);
        peer.turns.isNeeded ||= hello[3] || isFull;
        for (const number of numbersIn(hello[1])) peer.has.add(number);
        reconsider(link);
      }
      if (got !== undefined) peer.has.add(got);
      peer.handover.hear(control as Control);
      if (turn) peer.turns.hear(turn);
      if (dropped !== undefined) peer.turns.isNeeded = true;
      if (dropped !== undefined && peer.has.delete(dropped) && store.held.has(dropped))
        enqueue(store.held.get(dropped) as Carried, link, peer);
      if (sent) peer.turns.peerRested();
      const lost = sent?.filter(
        (number) => !(peer.completed.has(number) || peer.refused.has(number) || store.has(number)),
      );
      if (lost?.length) link.send({ missing: lost.map((number) => [number, store.lacking(number)]) });
      for (const [number, blocks] of missing) {
        const message = store.held.get(number);
        if (message) peer.transfers.push({ message, blocks, at: 0, copies: peer.handover.lentOf(number) });
      }
    },
    onPacket(packet, link) {
      const file = node.file(packet.file) as File;
      if (!file.isMessage) return;
      const copies = (packet.header as { copies?: number } | undefined)?.copies ?? 0;
      const sender = peers.get(link);
      if (!store.has(file.number)) sender?.completed.delete(file.number);
      if (sender?.refused.has(file.number)) {
        node.buffer?.drop(packet);
        if (copies > 0) sender.handover.refuse(file.number);
        return;
      }
      if (copies > 0) sender?.handover.promise(file.number, copies);
      if (store.add(file, packet, link)) announceWhole(file, link);
      else if (copies === 0) return;
      const message = store.held.get(file.number);
      if (!message) return;
      for (const { handover } of peers.values()) handover.take(message);
      message.copies ||= 1;
      spread(message);
    },
    onDecoded: (file) => file.isMessage && store.deliver(file) && announceWhole(file),
    onDrop(packet, cause) {
      const file = node.file(packet.file) as File;
      const wasWhole = store.held.has(file.number);
      if (!file.isMessage || !store.abandon(file, true) || cause === "expired" || store.has(file.number)) return;
      isFull = true;
      for (const [link, peer] of peers) {
        peer.turns.isNeeded = !link.foreign;
        if (!wasWhole) peer.refused.add(file.number);
        else if (!link.foreign) link.send({ dropped: file.number });
      }
    },
    next(link) {
      const peer = peers.get(link) as Peer;
      while (peer.transfers.length > 0 && !store.holds(peer.transfers[0].message)) peer.transfers.shift();
      const transfer = peer.transfers[0] ?? (node.relays ? begin(link, peer) : undefined);
      if (!transfer) {
        peer.turns.rest();
        if (peer.untold.length > 0 && !link.foreign) link.send({ sent: peer.untold.splice(0) });
        return undefined;
      }
      const { message, blocks, copies } = transfer;
      const index = blocks[transfer.at++];
      const packet = message.blocks[index] as Packet;
      peer.transfers[0] = transfer;
      if (transfer.at === blocks.length) {
        peer.transfers.shift();
        peer.handover.markSent(message.file.number);
        peer.untold.push(message.file.number);
        peer.turns.started();
      }
      return copies > 0 && index === message.file.blocks - 1 ? { packet, header: { copies } } : packet;
    },
    onLinkDown(link) {
      for (const message of peers.get(link)?.handover.close() ?? []) store.abandon(message.file);
      peers.delete(link);
      store.abandonFrom(link);
    },
  };
  return { hooks, reconsider };
}
