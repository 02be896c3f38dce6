import { type Behaviour, type Node, withoutWires } from "../../api/protocol.js";

/**
 * The two variants of a built-in's vehicle or infostation. Where every infostation has the one file from the start, as
 * in the paper, nodes need not tell each other what they want. That saves airtime, so the results differ.
 */
interface Variants<Options> {
  soleFile(node: Node<Options>): Behaviour;
  general(node: Node<Options>): Behaviour;
}

/** No built-in sends anything over the backhaul or cellular. */
export function byContent<Options>({ soleFile, general }: Variants<Options>): (node: Node<Options>) => Behaviour {
  return (node) => withoutWires(node, node.catalogue ? general(node) : soleFile(node));
}
