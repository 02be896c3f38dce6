// The conversations with programs were released for runs with just one file. These are the things that they have only
// where there is more to the content.
import type { Node } from "../api/protocol.js";

/** For the `node` event of version 2. */
export const contentKeys = (node: Node): object => ({ catalogue: node.catalogue });

/** Whether a `packet` event of version 1 names its file. */
export const namesFileOfPacket = (node: Node): boolean => node.catalogue;

/** Whether version 2 tells the ranks of files and generations. It need not where the node's own rank says it all. */
export const tellsRanks = (node: Node, hasGenerations: boolean): boolean => node.catalogue || hasGenerations;
