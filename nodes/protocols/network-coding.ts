import { type Behaviour, defineProtocol, type File, type Node, type Packet } from "../api/protocol.js";
import { serving, servingInfostation } from "./parts/serving.js";
import { together } from "./parts/together.js";
import { untilDecoded } from "./parts/until-decoded.js";
import { byContent } from "./parts/variants.js";
import { byGeneration, wishes } from "./parts/wishes.js";

const hasGenerations = (node: Node<unknown>): boolean => node.files[0].generations.length > 1;

/** Peers say which generations they still need, and get sums of those in turns. */
function byGenerations(node: Node<unknown>, soleFile?: File): Behaviour {
  const naming = byGeneration(node);
  const bases = new Map<number, Packet[]>();
  const basisOf = (name: number): Packet[] => {
    const basis = bases.get(name) ?? [];
    if (!node.buffer || !basis.some(({ dropped }) => dropped)) return basis;
    bases.set(
      name,
      basis.filter(({ dropped }) => !dropped),
    );
    return bases.get(name) as Packet[];
  };
  const { hooks, offer } = serving(node, naming, {
    seeds: true,
    held: (name) => (naming.partOf(name).decoded ? Infinity : basisOf(name).length),
    take: (name) => (naming.partOf(name).decoded ? naming.partOf(name).encode() : node.recode(basisOf(name))),
  });
  return together(wishes(node, naming, soleFile), hooks, {
    onPacket(packet, link) {
      const name = naming.nameOf(node.file(packet.file) as File, packet.generation);
      if (!packet.innovative) return node.buffer?.drop(packet);
      if (naming.partOf(name).decoded) {
        for (const spent of [...basisOf(name), packet]) node.buffer?.free(spent);
        bases.delete(name);
      } else if (!bases.get(name)?.push(packet)) bases.set(name, [packet]);
      offer(name, link);
    },
  });
}

/** With one file in one generation, a peer has only to say when it has decoded. */
function asAWhole(node: Node<unknown>): Behaviour {
  // The other packets are sums of these, and would change nothing.
  let basis: Packet[] = [];
  const [file] = node.files;
  // One that does not want the file never decodes it.
  const isDone = (): boolean => (file.wanted ? node.decoded : file.rank === file.blocks);
  return untilDecoded(isDone, {
    onPacket(packet) {
      if (packet.innovative) basis.push(packet);
      else node.buffer?.drop(packet);
    },
    next() {
      if (node.buffer) basis = basis.filter(({ dropped }) => !dropped);
      // A vehicle that holds the whole file combines its blocks, which is much faster.
      return node.decoded ? node.encode() : node.recode(basis);
    },
  });
}

/** Vehicles send fresh random combinations of all they hold, until the peer says that it has decoded. */
export default defineProtocol({
  name: "network-coding",
  options: {},
  reactive: true,
  vehicle: byContent({
    soleFile: (node) => (hasGenerations(node) ? byGenerations(node, node.files[0]) : asAWhole(node)),
    general: byGenerations,
  }),
  infostation: byContent({
    soleFile: (node) =>
      hasGenerations(node)
        ? servingInfostation(node, byGeneration(node), false)
        : untilDecoded(undefined, { next: node.encode }),
    general: (node) => servingInfostation(node, byGeneration(node), true),
  }),
});
