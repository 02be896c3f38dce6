// What any source of movement gives the orchestrator: who is where, and who can reach whom.

import { countUpTo } from "../base/sorted.js";
import type { Audience } from "../content/audiences.js";
import type { Equipment } from "../content/role.js";
import type { MapDescription, TownMap } from "../map/town-map.js";
import type { FileSpec } from "../scenario/files/content.js";
import type { Radio } from "../scenario/scenario.js";
import type { TraceDescription } from "../trace/reading/trace.js";

export type Waypoint = readonly [time: number, x: number, y: number];

interface Whereabouts {
  /** Counts from 0 in the order that results are listed, infostations first. */
  number: number;
  id: string;
  /** The node moves straight from one waypoint to the next. On a trace, its legs add to this as time goes on. */
  track: Waypoint[];
  /** When the node comes into being: for a vehicle, the start of its ramp. */
  start: number;
}

/** A vehicle's time on the road. */
export interface Trip {
  velocity: number;
  enter: number;
  leave: number;
  measured: boolean;
}

/** A node as its source of movement knows it. A node that makes no trip stays until the last vehicle has left. */
export type Itinerary = Whereabouts & ({ kind: "infostation" | "server" } | ({ kind: "vehicle" } & Trip));

/** All that there is to know of a node before it starts. */
export type NodePlan = Itinerary & Equipment;
export type VehiclePlan = NodePlan & Trip;

/** A time in which two nodes can reach each other. `a` has the lower number. */
export interface Contact {
  kind: "contact";
  a: NodePlan;
  b: NodePlan;
  /** The number of the radio by which they can. */
  radio: number;
  /** Whether that is the backhaul or cellular. */
  isWired?: boolean;
  open: number;
  close: number;
}

/** A straight move of a node of a trace. Between two legs that do not meet, the node is out of everyone's reach. */
export interface Leg {
  kind: "leg";
  node: number;
  start: number;
  end: number;
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

export type MobilityEvent = NodePlan | Leg | Contact;

/** trace.json: how a run's trace was read or its movement made, the ids of its infostations, and how many contacts it has. */
export interface TraceRecord extends TraceDescription {
  infostations: string[];
  contacts: number;
  map?: MapDescription;
}

export interface Mobility {
  /** No event is before `start` or after `end`. They serve to show progress. */
  start: number;
  end: number;
  infostations: number;
  /** When the last vehicle leaves, if any event may come after that. */
  lastLeave?: number;
  /** About how many vehicles there are at once, at most. */
  crowd: number;
  /** The exact figure, ramps included, which may take a while to find. */
  mostVehicles(): number;
  /** Of every node. */
  ids(): string[];
  trace?: TraceRecord;
  map?: TownMap;
  /** By file: whom it is for, and whether it starts at a vehicle. */
  audiences: Audience[];
  /** The messages that were generated for these nodes. */
  generated: FileSpec[];
  /** About the sources of files. */
  warnings: string[];
  /** In order of `startOf`, each node before its other events. Made on demand, so a run is never all in memory. */
  events: Iterable<MobilityEvent>;
  release?(): void;
}

export function tripOf(node: Itinerary): Trip | undefined {
  return node.kind === "vehicle" ? node : undefined;
}

/** In metres. It is undefined if the node has no such radio. */
export function rangeOf({ radios }: Equipment, radio: number): number | undefined {
  return radios.find((one) => one.radio === radio)?.range;
}

/** The range of a link on the radio with this number and these keys. It is NaN unless both nodes have that radio. */
export function rangeBetween(one: Equipment, other: Equipment, radio: number, { ranges }: Radio): number {
  const choose = ranges === "smaller" ? Math.min : Math.max;
  return choose(rangeOf(one, radio) ?? Number.NaN, rangeOf(other, radio) ?? Number.NaN);
}

export function startOf(event: MobilityEvent): number {
  return event.kind === "contact" ? event.open : event.start;
}

export function positionAt(track: readonly Waypoint[], time: number): { x: number; y: number } {
  if (track.length === 0) return { x: Number.NaN, y: Number.NaN };
  const next = track.findIndex((waypoint) => waypoint[0] > time);
  const from = track[next < 0 ? track.length - 1 : Math.max(0, next - 1)];
  if (next <= 0) return { x: from[1], y: from[2] };
  const to = track[next];
  const share = (time - from[0]) / (to[0] - from[0]);
  return { x: from[1] + share * (to[1] - from[1]), y: from[2] + share * (to[2] - from[2]) };
}

/** The velocity of the move that starts at `time` or is under way then. With `isOver`, that of the last move. */
export function velocityAt(track: readonly Waypoint[], time: number, isOver: boolean): { x: number; y: number } {
  if (track.length === 0) return { x: Number.NaN, y: Number.NaN };
  const next = isOver ? track.length - 1 : track.findIndex(([at]) => at > time);
  if (next <= 0) return { x: 0, y: 0 };
  const from = track[next - 1];
  const to = track[next];
  // Times are rounded, which would show in the last digits.
  const along = (axis: 1 | 2): number => Math.round((1e8 * (to[axis] - from[axis])) / (to[0] - from[0])) / 1e8 + 0;
  return { x: along(1), y: along(2) };
}

/** Adds a leg to a track. Until it starts, the node stays where it was last seen. */
export function extendTrack(track: Waypoint[], { start, end, x0, y0, x1, y1 }: Leg): void {
  const [time, x, y] = track.at(-1) ?? [-Infinity, x0, y0];
  if (time !== start || x !== x0 || y !== y0) track.push([start, x, y], [start, x0, y0]);
  track.push([end, x1, y1]);
}

export function mostAtOnce(trips: readonly { enter: number; leave: number }[]): number {
  const entries = Float64Array.from(trips, ({ enter }) => enter).sort();
  const exits = Float64Array.from(trips, ({ leave }) => leave).sort();
  return entries.reduce((most, time, index) => Math.max(most, index + 1 - countUpTo(exits, time)), 0);
}
