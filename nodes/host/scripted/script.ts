// What a test lays down for `scriptLinks`, as a run's nodes and contacts.
import { InputError } from "../../../src/base/errors.js";
import { MAIN_RADIO } from "../../../src/content/role.js";
import {
  type Contact,
  type Itinerary,
  type NodePlan,
  velocityAt,
  type Waypoint,
} from "../../../src/mobility/mobility.js";

/** Two nodes, and the seconds at which their link opens and closes. An id that starts with "infostation" is one. */
export type ScriptedLink = readonly [a: string, b: string, open: number, close: number];

export interface ScriptOptions {
  /** K. Default: 100. */
  blocks?: number;
  /** Rp. Default: 10. */
  packetRate?: number;
  /** The protocol's own options. */
  options?: Record<string, unknown>;
  /** Other scenario keys, such as `{ "content.code": "lt" }`. Blocks are 1 KiB. */
  set?: Record<string, unknown>;
  /** Where nodes are at time 0, and their constant velocities. Default: at rest at the origin. A node here needs no link. */
  nodes?: Record<string, { position?: { x: number; y: number }; velocity?: { x: number; y: number } }>;
  /** When all nodes start, and when they leave. Default: as the first link opens, and as the last one closes. */
  start?: number;
  end?: number;
  /** Called with what may be amiss in the protocol. Default: a warning of Node's, on standard error. */
  onWarning?(message: string): void;
}

export function spanOf(links: readonly ScriptedLink[], script: ScriptOptions): { start: number; end: number } {
  const first = Math.min(...links.map(([, , open]) => open));
  const last = Math.max(...links.map(([, , , close]) => close));
  const { start = links.length > 0 ? first : 0, end = Math.max(last, start) } = script;
  if (!(Number.isFinite(start) && Number.isFinite(end) && start <= Math.min(first, end) && end >= last))
    throw new InputError(`scriptLinks(): start and end must be times with every link between them`);
  return { start, end };
}

function trackOf(id: string, motion: NonNullable<ScriptOptions["nodes"]>[string], times: number[]): Waypoint[] {
  const { position = { x: 0, y: 0 }, velocity = { x: 0, y: 0 }, ...others } = motion;
  if (Object.keys(others).length > 0 || ![position.x, position.y, velocity.x, velocity.y].every(Number.isFinite))
    throw new InputError(`scriptLinks(): nodes.${id} must be { position: { x, y }, velocity: { x, y } }`);
  return times.map((time) => [time, position.x + time * velocity.x, position.y + time * velocity.y]);
}

export function itinerariesOf(
  links: readonly ScriptedLink[],
  start: number,
  leave: number,
  motions: NonNullable<ScriptOptions["nodes"]>,
): Itinerary[] {
  const ids = new Set([...links.flatMap((link) => [link[0], link[1]]), ...Object.keys(motions)]);
  return [...ids].map((id, number): Itinerary => {
    const track = trackOf(id, Object.hasOwn(motions, id) ? motions[id] : {}, [start, leave + 1]);
    if (id.startsWith("infostation")) return { kind: "infostation", number, id, start, track };
    const velocity = velocityAt(track, start, false).x;
    return { kind: "vehicle", number, id, start, track, velocity, enter: start, leave, measured: true };
  });
}

/** In the order in which they open. */
export function contactsOf(links: readonly ScriptedLink[], plans: Map<string, NodePlan>): Contact[] {
  return links
    .toSorted((one, other) => one[2] - other[2])
    .map(([idA, idB, open, close]) => {
      if (idA === idB || !(open < close))
        throw new InputError(`link ${idA} to ${idB}: needs two nodes, and must open before it closes`);
      const a = plans.get(idA) as NodePlan;
      const b = plans.get(idB) as NodePlan;
      return { kind: "contact", a, b, radio: MAIN_RADIO, open, close };
    });
}
