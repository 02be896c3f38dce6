import type { Behaviour, Node } from "../../api/protocol.js";

/**
 * The two variants of a built-in's vehicle or infostation. Where every infostation has the one file from the start, as
 * in the paper, nodes need not tell each other what they want. That saves airtime, so the results differ.
 */
interface Variants<Options> {
  soleFile(node: Node<Options>): Behaviour;
  general(node: Node<Options>): Behaviour;
}

export function byContent<Options>({ soleFile, general }: Variants<Options>): (node: Node<Options>) => Behaviour {
  return (node) => (node.catalogue ? general(node) : soleFile(node));
}
