// The traffic of a layout: saturated flows and periodic beacons, counted where they arrive. Each sender is first handed
// a packet by an infostation of its own, which then leaves.
import { defineProtocol, type Link, type Packet } from "twohop/protocol";

interface Options {
  /** A flow to "*" is a broadcast. */
  flows: { from: string; to: string; hertz?: number }[];
  beaconBytes: number;
  start: number;
  counted: [from: number, until: number];
  byFlow: boolean;
}

export default defineProtocol({
  name: "stations",
  vehicle(node) {
    const { flows, beaconBytes, start, counted, byFlow } = node.options as unknown as Options;
    const own = flows.filter(({ from }) => from === node.id);
    const saturated = new Set(own.flatMap(({ to, hertz }) => (hertz ? [] : [to])));
    const beacon = new Uint8Array(beaconBytes);
    let held: Packet | undefined;

    for (const { hertz } of own) {
      if (!hertz) continue;
      node.after(start - node.time + node.random() / hertz, () => {
        node.broadcast(beacon);
        node.every(1 / hertz, () => node.broadcast(beacon));
      });
    }
    const count = (link: Link, time: number): void => {
      if (time <= counted[0] || time > counted[1]) return;
      node.count("delivered");
      if (byFlow) node.count(`${link.peer.id}>${flows.some(({ to }) => to === "*") ? "*" : node.id}`);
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
});
