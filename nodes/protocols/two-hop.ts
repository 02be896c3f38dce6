import { type Behaviour, defineProtocol, type File, type Link, type Node, type Packet } from "../api/protocol.js";
import { serving, servingInfostation } from "./parts/serving.js";
import { together } from "./parts/together.js";
import { untilDecoded } from "./parts/until-decoded.js";
import { byContent } from "./parts/variants.js";
import { byFile, wishes } from "./parts/wishes.js";

type Options = Record<"stopWhenDecoded" | "encodeWhenDecoded" | "broadcast", boolean>;

/** Goes round the stock, so that a neighbour that has just come gets what the others are getting. */
function rotation(stock: readonly Packet[]): Behaviour {
  const sent = new Map<Link, Set<Packet>>();
  let place = 0;
  return {
    onLinkUp: (link) => link.peer.kind === "vehicle" && sent.set(link, new Set()),
    onLinkDown: (link) => sent.delete(link),
    next(link) {
      const had = sent.get(link) as Set<Packet>;
      if (had.size === stock.length) return undefined;
      while (had.has(stock[place % stock.length])) place = (place % stock.length) + 1;
      const packet = stock[place % stock.length];
      for (const packets of sent.values()) packets.add(packet);
      return { broadcast: packet };
    },
  };
}

function fresh(node: Node<Options>): Packet | { broadcast: Packet } {
  return node.options.broadcast ? { broadcast: node.encode() } : node.encode();
}

function broadcasting(node: Node<Options>, hooks: Behaviour): Behaviour {
  const next: Behaviour["next"] = (link) => {
    const packet = hooks.next?.(link) as Packet | undefined;
    return packet && { broadcast: packet };
  };
  return node.options.broadcast ? { ...hooks, next } : hooks;
}

/** With one file, each peer gets the vehicle's first-hop packets, the oldest first. */
function relayAll(node: Node<Options>): Behaviour {
  const { stopWhenDecoded, encodeWhenDecoded, broadcast } = node.options;
  const { buffer } = node;
  const direct: Packet[] = [];
  const relay: Behaviour = broadcast ? rotation(direct) : { next: (link) => direct[link.sent] };
  const hooks: Behaviour = {
    onPacket(packet) {
      if (packet.hops === 1) direct.push(packet);
      else buffer?.drop(packet);
    },
    ...relay,
  };
  if (encodeWhenDecoded) hooks.next = (link) => (node.decoded ? fresh(node) : relay.next?.(link));
  if (!stopWhenDecoded) return hooks;
  if (node.files[0].wanted) return untilDecoded(() => node.decoded, hooks);
  // One that does not want the file never decodes it, and has enough once it has a file's worth to pass on.
  let dropped = 0;
  return untilDecoded(() => direct.length - dropped >= node.blocks, { onDrop: () => dropped++, ...hooks });
}

/** With a catalogue, peers say which files they still need, and get those in turns, each packet once a link. */
function byFiles(node: Node<Options>): Behaviour {
  const naming = byFile(node);
  /** The packets before `first` are dropped. */
  const stocks = new Map<number, { packets: Packet[]; first: number }>();
  const places = new WeakMap<Link, Map<number, number>>();
  const take = (number: number, link: Link): Packet | undefined => {
    const file = naming.fileOf(number);
    const stock = stocks.get(number);
    if (node.options.encodeWhenDecoded && file.decoded) return file.encode();
    if (!stock) return undefined;
    const sent = places.get(link) ?? new Map<number, number>();
    while (stock.packets[stock.first]?.dropped) stock.first++;
    let place = Math.max(stock.first, sent.get(number) ?? 0);
    while (stock.packets[place]?.dropped) place++;
    places.set(link, sent.set(number, Math.min(place + 1, stock.packets.length)));
    return stock.packets[place];
  };
  const { hooks, offer } = serving(node, naming, { take, seeds: true });
  return together(wishes(node, naming), broadcasting(node, hooks), {
    onPacket(packet, link) {
      if (packet.hops > 1) return node.buffer?.drop(packet);
      const { number } = node.file(packet.file) as File;
      if (!stocks.get(number)?.packets.push(packet)) stocks.set(number, { packets: [packet], first: 0 });
      offer(number, link);
    },
    onDecoded: ({ number }) => node.options.encodeWhenDecoded && offer(number),
  });
}

/** The paper's protocol: a vehicle passes on what it got from infostations, and nothing else. */
export default defineProtocol({
  name: "two-hop",
  options: { stopWhenDecoded: false, encodeWhenDecoded: false, broadcast: false },
  openLoop: ({ stopWhenDecoded, encodeWhenDecoded }) => !stopWhenDecoded && !encodeWhenDecoded,
  reactive: true,
  vehicle: byContent({ soleFile: relayAll, general: byFiles }),
  infostation: byContent<Options>({
    soleFile(node) {
      const hooks = { next: () => fresh(node) };
      if (node.options.stopWhenDecoded) return untilDecoded(undefined, hooks);
      return node.options.broadcast ? hooks : {};
    },
    general: (node) => broadcasting(node, servingInfostation(node, byFile(node), true)),
  }),
});
