// What any source of movement gives the orchestrator: who is where, and who can reach whom.

export type NodeKind = "vehicle" | "infostation";
export type Waypoint = readonly [time: number, x: number, y: number];

interface NodePlanBase {
  /** Counts from 0 in the order that results are listed, infostations first. */
  number: number;
  id: string;
  /** The node moves straight from one waypoint to the next. */
  track: Waypoint[];
  /** When the node comes into being: for a vehicle, the start of its ramp. */
  start: number;
}

export interface InfostationPlan extends NodePlanBase {
  kind: "infostation";
}

export interface VehiclePlan extends NodePlanBase {
  kind: "vehicle";
  velocity: number;
  enter: number;
  leave: number;
  measured: boolean;
}

export type NodePlan = InfostationPlan | VehiclePlan;

/** A time in which two nodes can reach each other. `a` has the lower number. */
export interface Contact {
  kind: "contact";
  a: NodePlan;
  b: NodePlan;
  open: number;
  close: number;
}

export interface Mobility {
  /** No event is before `start` or after `end`. They serve to show progress. */
  start: number;
  end: number;
  /** In order of `startOf`, each node before its contacts. Made on demand, so a long run is never all in memory. */
  events: Iterable<NodePlan | Contact>;
}

export function startOf(event: NodePlan | Contact): number {
  return event.kind === "contact" ? event.open : event.start;
}

export function infostationId(index: number): string {
  return `infostation-${index}`;
}

export function positionAt(track: readonly Waypoint[], time: number): { x: number; y: number } {
  const next = track.findIndex(([at]) => at > time);
  if (next <= 0) {
    const [, x, y] = track[next === 0 ? 0 : track.length - 1];
    return { x, y };
  }
  const [[t0, x0, y0], [t1, x1, y1]] = [track[next - 1], track[next]];
  const share = (time - t0) / (t1 - t0);
  return { x: x0 + share * (x1 - x0), y: y0 + share * (y1 - y0) };
}
