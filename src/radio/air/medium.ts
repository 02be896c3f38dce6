// What the orchestrator needs of a medium.
import type { Obstacles } from "../../map/buildings/obstacles.js";
import type { Leg, NodePlan } from "../../mobility/mobility.js";
import type { Radio } from "../../scenario/scenario.js";
import type { Attempts, FrameRequest, Outcome } from "./frames.js";

export interface MediumSettings<Keys extends Radio = Radio> {
  seed: number;
  /** The place of this radio in the run's list of radios. */
  number: number;
  /** Its range is the longest of any node. */
  radio: Keys;
  /** Where positions come from: each node's whole track, legs that are added as time goes on, or nowhere. */
  positions: "tracks" | "legs" | "none";
  /** The map's buildings, if it has any. */
  obstacles?: Obstacles;
  /** The ids of nodes that are told of every attempt. */
  watched?: readonly string[] | null;
}

export interface LinkPlan {
  link: number;
  /** The number of the radio that the link is on. */
  radio: number;
  open: number;
  close: number;
  ends: readonly { number: number }[];
}

/** The nodes, moves and links that begin in some span of time. A medium passes over those of other radios. */
export interface Additions {
  nodes: readonly NodePlan[];
  legs: readonly Leg[];
  grants: readonly LinkPlan[];
  /** When the last vehicle leaves; Infinity while that is not known. */
  end: number;
}

/** What a medium did in a run. docs/run-folder.md describes the fields. */
export interface ChannelTotals extends Attempts {
  frames: number;
  unacknowledged: number;
  unsent: number;
  busy: number | null;
  byDistance: ({ from: number; to: number } & Attempts)[];
}

/**
 * The air that all nodes with one radio share: a state machine with no I/O. It must be told of nodes, links and frames
 * before their time comes. The order in which different nodes' frames are submitted makes no difference.
 */
export interface Medium {
  add(additions: Additions): void;
  submit(request: FrameRequest): void;
  /** Returns what has happened since the last call, in order. */
  runUntil(seconds: number): Outcome[];
  readonly totals: ChannelTotals;
}
