import { defineProtocol, type Packet } from "../api/protocol.js";
import { untilDecoded } from "./until-decoded.js";

/** Vehicles send fresh random combinations of all they hold, until the peer says that it has decoded. */
export default defineProtocol({
  name: "network-coding",
  options: {},
  vehicle(node) {
    // The other packets are sums of these, and would change nothing.
    const basis: Packet[] = [];
    return untilDecoded(node, {
      onPacket(packet) {
        if (packet.innovative) basis.push(packet);
      },
      // A vehicle that holds the whole file combines its blocks, which is much faster.
      next: () => (node.decoded ? node.encode() : node.recode(basis)),
    });
  },
  infostation: (node) => untilDecoded(node, { next: node.encode }, false),
});
