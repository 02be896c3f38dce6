import type { Behaviour, Link } from "../../api/protocol.js";

/**
 * Adds to a behaviour: a node sends nothing to a peer that has said that it has decoded. A vehicle says so once it
 * `isDone`; an infostation has no such function, and says nothing.
 */
export function untilDecoded(isDone: (() => boolean) | undefined, hooks: Behaviour): Behaviour {
  const { onLinkUp, onPacket, onLinkDown, next } = hooks;
  const untold = new Set<Link>();
  const finished = new WeakSet<Link>();
  const announce = (): void => {
    if (untold.size === 0 || !isDone?.()) return;
    for (const link of untold) link.send("decoded");
    untold.clear();
  };
  const replaced: Behaviour = {
    onLinkUp(link) {
      onLinkUp?.(link);
      if (isDone) untold.add(link);
      announce();
    },
    onPacket(packet, link) {
      onPacket?.(packet, link);
      announce();
    },
    onMessage: (_, link) => finished.add(link),
    onLinkDown(link) {
      onLinkDown?.(link);
      untold.delete(link);
    },
    next: (link) => (finished.has(link) ? undefined : next?.(link)),
  };
  return Object.assign({}, hooks, replaced);
}
