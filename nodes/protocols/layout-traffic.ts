// The traffic of the layouts on which the 802.11p channel is held to ns-3: saturated flows and periodic beacons, counted
// where they arrive. Each sender is first handed a packet by an infostation of its own. It is listed for no user.
import type { Link, Packet, Protocol } from "../api/protocol.js";

interface Options {
  /** By sender: its receivers, between spaces, or "*" to broadcast. */
  flows: Record<string, string>;
  /** By sender: beacons a second. */
  beacons: Record<string, number>;
  beaconBytes: number;
  start: number;
  counted: [from: number, until: number];
  byFlow: boolean;
}

export default {
  name: "layout-traffic",
  vehicle(node) {
    const { flows, beacons, beaconBytes, start, counted, byFlow } = node.options as unknown as Options;
    const saturated = new Set(flows[node.id]?.split(" "));
    const hertz = beacons[node.id];
    const beacon = "b".repeat(beaconBytes);
    let held: Packet | undefined;

    if (hertz) {
      node.after(start - node.time + node.random() / hertz, () => {
        node.broadcast(beacon);
        node.every(1 / hertz, () => node.broadcast(beacon));
      });
    }
    const count = (link: Link, time: number): void => {
      if (time <= counted[0] || time > counted[1]) return;
      node.count("delivered");
      if (byFlow) node.count(`${link.peer.id}>${flows[link.peer.id] === "*" ? "*" : node.id}`);
    };
    const next = (link: Link): Packet | { broadcast: Packet } | undefined => {
      if (node.time < start) return undefined;
      if (!held) throw new Error("it was never handed a packet to send");
      return saturated.has("*") ? { broadcast: held } : saturated.has(link.peer.id) ? held : undefined;
    };
    return {
      onPacket(packet, link) {
        held ??= packet;
        count(link, packet.arrivedAt);
      },
      onMessage: (_, link) => count(link, node.time),
      ...(saturated.size > 0 && { next }),
    };
  },

  infostation(node) {
    let lost = 0;
    return {
      next: (link) => (node.id === `for-${link.peer.id}` && link.sent === lost ? node.encode() : undefined),
      onLost: () => lost++,
    };
  },
} satisfies Protocol;
