// The node that a message of The ONE means by a host.
import { oneHost } from "../scenario/ids.js";

interface Host {
  id: string;
  /** Its number in The ONE, where the trace is one of The ONE's. */
  host?: string;
}

/**
 * To The ONE, only a name's number counts, and so it is where the trace numbers its hosts. On any other trace, a host
 * is the node of that name; or else of that number; or else the only one whose name ends in that number.
 */
export function hostFinder<Node extends Host>(
  nodes: readonly Node[],
  byName: ReadonlyMap<string, Node>,
): (written: string) => Node | undefined {
  const isNumbered = nodes.some(({ host }) => host !== undefined);
  const byNumber = new Map<string, Node | undefined>();
  for (const node of nodes) {
    const number = isNumbered ? node.host : oneHost(node.id);
    if (number !== undefined) byNumber.set(number, byNumber.has(number) ? undefined : node);
  }
  return (written) => {
    const number = oneHost(written);
    const named = byName.get(written) ?? byName.get(number);
    return isNumbered ? (byNumber.get(number) ?? named) : (named ?? byNumber.get(number));
  };
}
