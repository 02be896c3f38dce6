export const TWO_HOP = `import { defineProtocol, type Packet } from "twohop/protocol";

export default defineProtocol({
  name: "two-hop",
  vehicle(node) {
    const direct: Packet[] = [];
    return {
      onPacket(packet, link) {
        if (packet.hops === 1) direct.push(packet);
      },
      next(link) {
        return direct[link.sent];
      },
    };
  },
});
`;

/** The same, with a statement on line 12, at the start of `next`. */
export function twoHopWith(statement) {
  return TWO_HOP.replace("        return direct", `        ${statement}\n$&`);
}

/** Wraps a built-in, and draws timers, broadcasts, headers and measures at random. */
export const BUSY = `import { twoHop } from "twohop/protocols";

const around = (make) => (node) => {
  const hooks = make(node);
  const next = hooks.next ?? node.encode;
  let timer;
  const again = () => {
    node.broadcast([node.rank, node.velocity, node.position]);
    node.links[0]?.send(node.links.length);
    timer = node.after(6 * node.random(), again);
  };
  node.every(5 + node.random(), () => (timer?.cancel(), again()));
  return {
    ...hooks,
    next(link) {
      const [packet, draw] = [next(link), node.random()];
      if (!packet || draw < 0.5) return packet;
      return { [draw < 0.7 ? "broadcast" : "packet"]: packet, header: "x".repeat(100 * draw - 50) };
    },
    onPacket(packet, link) {
      hooks.onPacket?.(packet, link);
      node.observe("age", node.time - packet.createdAt);
      node.count("letters", packet.origin.length + (packet.header?.length ?? 0));
    },
    onMessage: (message) => node.log("heard", message),
    onLost: (packet) => node.count("lost", packet.hops),
    onDecoded: () => node.log("done"),
    onLeave: () => node.observe("left", node.time),
  };
};
export default { name: "busy", vehicle: around(twoHop.vehicle), infostation: around(twoHop.infostation) };
`;
