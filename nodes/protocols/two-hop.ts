import { type Behaviour, defineProtocol, type Link, type Node, type Packet } from "../api/protocol.js";
import { untilDecoded } from "./until-decoded.js";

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

function fresh(node: Node<{ broadcast: boolean }>): Packet | { broadcast: Packet } {
  return node.options.broadcast ? { broadcast: node.encode() } : node.encode();
}

/** The paper's protocol: a vehicle passes on what it got from infostations, and nothing else. */
export default defineProtocol({
  name: "two-hop",
  options: { stopWhenDecoded: false, encodeWhenDecoded: false, broadcast: false },
  openLoop: ({ stopWhenDecoded, encodeWhenDecoded }) => !stopWhenDecoded && !encodeWhenDecoded,
  vehicle(node) {
    const { stopWhenDecoded, encodeWhenDecoded, broadcast } = node.options;
    const direct: Packet[] = [];
    const relay: Behaviour = broadcast ? rotation(direct) : { next: (link) => direct[link.sent] };
    const hooks: Behaviour = {
      ...relay,
      onPacket(packet) {
        if (packet.hops === 1) direct.push(packet);
      },
    };
    if (encodeWhenDecoded) hooks.next = (link) => (node.decoded ? fresh(node) : relay.next?.(link));
    return stopWhenDecoded ? untilDecoded(node, hooks) : hooks;
  },
  infostation(node) {
    const hooks = { next: () => fresh(node) };
    if (node.options.stopWhenDecoded) return untilDecoded(node, hooks, false);
    return node.options.broadcast ? hooks : {};
  },
});
