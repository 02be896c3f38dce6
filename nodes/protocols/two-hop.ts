import { defineProtocol, type Packet } from "../protocol.js";

/** The paper's protocol: a vehicle passes on what it got from infostations, and nothing else. */
export default defineProtocol({
  name: "two-hop",
  openLoop: true,
  vehicle() {
    const direct: Packet[] = [];
    return {
      onPacket(packet) {
        if (packet.hops === 1) direct.push(packet);
      },
      next(link) {
        return direct[link.sent];
      },
    };
  },
});
