// What nodes and the arbiter of the exclusive channel say to each other. Nodes are given by their numbers.

/** How urgent a node's wish to send on a link is. Of two nodes that cannot both send, the higher goes first. */
export const Priority = {
  none: 0,
  /** The protocol had nothing when it was last asked, but has not promised that this stays so. */
  doubtful: 0.5,
  usual: 1,
  urgent: 2,
  control: 3,
} as const;

/** A bid stands until the node makes another on that link, or until the link closes at `close`. */
export type Bid = [kind: "bid", node: number, link: number, peer: number, priority: number, close: number];

/** The sender's turn is over at `time`. A node that has just sent a whole message `goesOn` before others. */
export type Release = [kind: "release", node: number, time: number, goesOn: boolean];

export type TurnRequest = Bid | Release;

/**
 * The node may send on the link from `start` on. If the link closes within the step, the turn needs no release. The
 * peer is then told too, with a `start` of Infinity, since both ends are free in the next step.
 */
export type Turn = [kind: "turn", node: number, link: number, start: number];
