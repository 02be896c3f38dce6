import type { Behaviour, Link, Node } from "../../api/protocol.js";

/** Adds to a behaviour: a vehicle tells its peers once it has decoded, and sends nothing to a peer that has. */
export function untilDecoded(
  node: Node<unknown>,
  { onLinkUp, onPacket, onLinkDown, next }: Behaviour,
  announces = true,
): Behaviour {
  const untold = new Set<Link>();
  const finished = new WeakSet<Link>();
  const [file] = node.files;
  // One that does not want the file never decodes it.
  const isDone = (): boolean => (file.wanted ? node.decoded : file.rank === file.blocks);
  const announce = (): void => {
    if (untold.size === 0 || !isDone()) return;
    for (const link of untold) link.send("decoded");
    untold.clear();
  };
  return {
    onLinkUp(link) {
      onLinkUp?.(link);
      if (announces) untold.add(link);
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
}
