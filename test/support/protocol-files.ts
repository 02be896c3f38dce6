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
