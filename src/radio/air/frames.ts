// What the medium is asked, and what it answers. It sees who sends how many bytes to whom, and never a payload.

export const FrameKind = {
  /** To one peer, which acknowledges it. It is given up after the last attempt. */
  packet: 0,
  /** To one peer, and tried until it is acknowledged. The messages of one link arrive in order. */
  message: 1,
  /** Once, to every node that is linked and receives packets. */
  broadcastPacket: 2,
  /** Once, to every node that is linked. */
  toAll: 3,
} as const;
export type FrameKind = (typeof FrameKind)[keyof typeof FrameKind];

export const isUnicast = (kind: FrameKind): boolean => kind <= FrameKind.message;

/**
 * `frame` is the sender's own number for it, and `link` is of no account for a broadcast. It joins the queue at the
 * time `release`: if it is `urgent`, ahead of those that are not. It is dropped in silence once its link has closed.
 * Unless that time is `exact`, it is one that many nodes share, such as a step's start, and the frame backs off.
 */
export type FrameRequest = [
  node: number,
  frame: number,
  kind: FrameKind,
  link: number,
  bytes: number,
  release: number,
  urgent: boolean,
  exact: boolean,
];

/** What became of the frames that were sent one way over a link. A broadcast counts on each link that it was for. */
export interface Attempts {
  attempts: number;
  /** Those that failed, and would have arrived on a quiet channel. */
  collisions: number;
  /** Those that were too weak to arrive even on a quiet channel. */
  faded: number;
}

/** A link as one end logs it. */
export interface LinkQuality extends Attempts {
  peerAttempts: number;
  peerCollisions: number;
  peerFaded: number;
  /** The share of the link's time in which this node sent, or sensed the channel busy. */
  busy: number;
}

export type Outcome =
  /**
   * An attempt, counted from 1, is over. It was for `addressed` links, and is new at the far end of those `reached`.
   * A later attempt that is new nowhere is told only to a node that is watched.
   */
  | [type: "sent", node: number, frame: number, time: number, attempt: number, addressed: number, reached: number[]]
  /** A unicast frame has left the queue. */
  | [type: "done", node: number, frame: number, time: number, acknowledged: boolean]
  | [type: "closed", node: number, link: number, quality: LinkQuality];
