// What sets one node apart from another. All nodes run the same code, and differ only in these data and in how they move.
import type { BufferChoice } from "../scenario/scenario.js";

export type NodeKind = "vehicle" | "infostation";

/** The part of a role that is the same for all nodes of one kind. */
export interface KindTraits {
  /** Whether packets are sent to the node. They are to any that wants a file. Control messages reach every node. */
  receivesPackets: boolean;
  /** Whether the node starts with every file that has no `source`. */
  hasCommonFiles: boolean;
  /** Whether the node sends a fresh packet in each slot when its protocol has no `next`. */
  sendsByDefault: boolean;
}

export const KINDS: Record<NodeKind, KindTraits> = {
  vehicle: { receivesPackets: true, hasCommonFiles: false, sendsByDefault: false },
  infostation: { receivesPackets: false, hasCommonFiles: true, sendsByDefault: true },
};

/** What a node does in a run. Files are given by their numbers. */
export interface Role extends KindTraits {
  /** Null for a node that is in no group, as an infostation is. */
  group: string | null;
  /** The place of the node's protocol in the run's list of protocols. */
  protocol: number;
  /** If false, no packet of the node's is sent. */
  relays: boolean;
  /** Null if the node may keep every packet for ever. */
  buffer: BufferChoice | null;
  wants: number[];
  /** The files that start at this node, besides the common ones. */
  has: number[];
}

/** The number of the radio that the scenario's `radio` describes. */
export const MAIN_RADIO = 0;

/** One of a node's radios. Only radios of the same number link with each other. */
export interface NodeRadio {
  /** The place of this radio in the run's list of radios. */
  radio: number;
  /** In metres. */
  range: number;
}

export interface Equipment {
  role: Role;
  radios: NodeRadio[];
}
