import type { Behaviour, Link, Node } from "./types.js";

/** The same hooks, for a protocol that uses radios alone. It still gets the packets that reach a vehicle by cellular. */
export function withoutWires(node: Node<unknown>, hooks: Behaviour): Behaviour {
  const { onLinkUp, onLinkDown, onMessage, onPacket } = hooks;
  // A node that a test has made up may have no list of radios.
  if (!node.radios?.some((name) => name === "backhaul" || name === "cellular")) return hooks;
  return {
    ...hooks,
    ...(onLinkUp && { onLinkUp: (link: Link) => link.wired || onLinkUp(link) }),
    ...(onLinkDown && { onLinkDown: (link: Link) => link.wired || onLinkDown(link) }),
    ...(onMessage && { onMessage: (message, link, arrival) => link.wired || onMessage(message, link, arrival) }),
    ...(onPacket && node.cache && { onPacket: (packet, link) => link.wired || onPacket(packet, link) }),
  };
}
