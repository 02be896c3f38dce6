import { defineProtocol, type Link } from "twohop/protocol";

type Message = { x: number } | { heading: number } | { fetch: number };

/** An infostation that is asked for a file has the next one along the vehicle's way fetch it too. */
export default defineProtocol({
  name: "ahead",
  vehicle: (node) => ({
    onLinkUp(link) {
      // On the ramp, a vehicle has no velocity along the road yet, and will drive away from the end at which it is.
      const heading = Math.sign(node.velocity.x) || (node.position.x === 0 ? 1 : -1);
      if (link.peer.kind === "infostation") link.send({ heading });
    },
  }),
  infostation(node) {
    /** How far along the road each other infostation is from this one. */
    const offsets = new Map<Link, number>();
    const headings = new Map<string, number>();
    const nextTowards = (heading: number): Link | undefined =>
      [...offsets]
        .filter(([, offset]) => offset * heading > 0)
        .sort(([, one], [, other]) => Math.abs(one) - Math.abs(other))[0]?.[0];
    return {
      onLinkUp(link) {
        if (link.peer.kind === "infostation") link.send({ x: node.position.x });
      },
      onMessage(received, link) {
        const message = received as Message;
        if ("x" in message) offsets.set(link, message.x - node.position.x);
        else if ("heading" in message) headings.set(link.peer.id, message.heading);
        else node.fetch(message.fetch);
      },
      onRequest(file, { vehicle }) {
        nextTowards(headings.get(vehicle) ?? 0)?.send({ fetch: file.number });
      },
      onLinkDown: (link) => headings.delete(link.peer.id),
    };
  },
});
