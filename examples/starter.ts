// A protocol decides what to send. twohop does the coding, decoding, accounting and logging.
// It needs no build step, and nothing installed beside it.
import { defineProtocol, type Packet } from "twohop/protocol";

export default defineProtocol({
  name: "starter",

  // Defaults. Change one with --set protocol.options.hopLimit=3, or sweep it with --vary.
  options: { hopLimit: { default: 2, min: 1, whole: true } },

  // Called once for each vehicle. Keep its state in here, and use node.random(), never Math.random().
  vehicle(node) {
    const stock: Packet[] = [];
    const seen = new Set<number>();
    return {
      // A packet has arrived. packet.hops is 1 if it came straight from an infostation.
      onPacket(packet) {
        if (packet.hops < node.options.hopLimit && !seen.has(packet.id)) stock.push(packet);
        seen.add(packet.id);
      },

      // A slot towards another vehicle. Return a packet that this one holds, or nothing.
      next(link) {
        return stock[link.sent];
      },

      // What you log shows in twohop inspect.
      onLinkDown(link) {
        node.log("stock", { packets: stock.length, after: link.peer.id });
      },

      // There are also onLinkUp(link), onDecoded(), onLeave(), and onMessage(message, link) for what a peer gave to
      // link.send or node.broadcast. node.after and node.every are timers; node.count and node.observe, your measures.
    };
  },

  // Infostations send a fresh packet in every slot, unless you add infostation(node) with a next of its own.
});
