// What sets one node apart from another. All nodes run the same code, and differ only in these data and in how they move.
import type { CacheChoice } from "../scenario/network.js";
import type { AccessClass, BufferChoice } from "../scenario/scenario.js";

export type NodeKind = "vehicle" | "infostation" | "server";

/** The part of a role that is the same for all nodes of one kind. */
export interface KindTraits {
  /** Whether packets are sent to the node by radio. They are to any that wants a file. Control messages reach every node. */
  receivesPackets: boolean;
  /** Whether the node starts with every file that has no `source`. */
  hasCommonFiles: boolean;
  /** Whether the node sends a fresh packet in each slot when its protocol has no `next`. */
  sendsByDefault: boolean;
}

export const KINDS: Record<NodeKind, KindTraits> = {
  vehicle: { receivesPackets: true, hasCommonFiles: false, sendsByDefault: false },
  infostation: { receivesPackets: false, hasCommonFiles: true, sendsByDefault: true },
  server: { receivesPackets: false, hasCommonFiles: true, sendsByDefault: false },
};

/** The server's number is above that of any other node, so that adding it to a scenario renumbers nobody. */
export const SERVER_NUMBER = 2_000_000;

/** When a vehicle comes to want a file, and how many seconds that may then take. */
export type Request = [time: number, file: number, deadline: number | null];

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
  /** In order of time. */
  requests?: Request[];
  /** Whether it asks the infostations that it meets for what it wants, or answers those that ask. */
  onDemand?: "asks" | "answers";
  /** Whether it fetches what it still lacks at a deadline. */
  fallsBack?: boolean;
  /** Where it keeps the files that it fetches for others. */
  cache?: CacheChoice;
}

/** The number of the radio that the scenario's `radio` describes. */
export const MAIN_RADIO = 0;

/** One of a node's radios. Only radios of the same number link with each other. */
export interface NodeRadio {
  /** The place of this radio in the run's list of radios. */
  radio: number;
  /** In metres. */
  range: number;
  /** On 802.11p, where the node has a class of its own. */
  access?: AccessClass;
  /** Of a wire: the bits a second that the node can send on all its links together, if there is such a limit. */
  capacity?: number;
}

export interface Equipment {
  role: Role;
  radios: NodeRadio[];
}
