import { type Behaviour, defineProtocol, type Packet } from "../protocol.js";
import { untilDecoded } from "./until-decoded.js";

/** The paper's protocol: a vehicle passes on what it got from infostations, and nothing else. */
export default defineProtocol({
  name: "two-hop",
  options: { stopWhenDecoded: false, encodeWhenDecoded: false },
  openLoop: ({ stopWhenDecoded, encodeWhenDecoded }) => !stopWhenDecoded && !encodeWhenDecoded,
  vehicle(node) {
    const { stopWhenDecoded, encodeWhenDecoded } = node.options;
    const direct: Packet[] = [];
    const relay: Behaviour = {
      onPacket(packet) {
        if (packet.hops === 1) direct.push(packet);
      },
      next: (link) => (encodeWhenDecoded && node.decoded ? node.encode() : direct[link.sent]),
    };
    return stopWhenDecoded ? untilDecoded(node, relay) : relay;
  },
  infostation: (node) => (node.options.stopWhenDecoded ? untilDecoded(node, { next: node.encode }, false) : {}),
});
