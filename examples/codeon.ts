// In the manner of CodeOn (Li, Yang and Lou, IEEE JSAC 29(1), 2011): in each round, neighbours swap beacons, the one
// with most to offer broadcasts first, and those that hear it keep quiet.
import { defineProtocol, type Link, type Packet, type Timer } from "twohop/protocol";

type Beacon = { rank: number; velocity: number };

export default defineProtocol({
  name: "codeon",
  // On 802.11p, beacons that are due together collide: give them some jitter.
  options: { period: { default: 4, min: 0.5 }, backOff: { default: 1, min: 0 }, jitter: { default: 0, min: 0 } },
  vehicle(node) {
    const { period, backOff, jitter } = node.options;
    const basis: Packet[] = [];
    const peers = new Map<Link, Beacon>();
    let round = Math.floor(node.time / period);
    let turn: Timer | undefined;
    let sending = false;

    const startRound = (): void => {
      [round, sending] = [round + 1, false];
      node.after((round + 1) * period - node.time, startRound);
      const beacon = (): void => node.broadcast({ rank: node.rank, velocity: node.velocity.x });
      if (jitter > 0) node.after(jitter * node.random(), beacon);
      else beacon();
      // What each neighbour could take, counting less for one that will soon be gone. 1 is a whole file.
      let offer = 0;
      for (const { rank, velocity } of peers.values()) {
        offer +=
          Math.min(node.rank, node.blocks - rank) /
          (node.blocks || 1) /
          (1 + Math.abs(velocity - node.velocity.x) / 50);
      }
      turn?.cancel();
      turn = offer > 0 ? node.after(backOff / (1 + 4 * offer), takeTurn) : undefined;
    };
    const takeTurn = (): void => {
      [turn, sending] = [undefined, true];
      node.count("turns");
    };
    node.after((round + 1) * period - node.time, startRound);

    return {
      onMessage: (beacon, link) => peers.set(link, beacon as Beacon),
      onLinkDown: (link) => peers.delete(link),
      onPacket(packet) {
        if (packet.innovative) basis.push(packet);
        if (!turn || packet.header !== round) return;
        turn.cancel();
        turn = undefined;
        node.count("suppressed");
      },
      next() {
        const packet = sending && (node.decoded ? node.encode() : node.recode(basis));
        return packet ? { broadcast: packet, header: round } : undefined;
      },
    };
  },
});
