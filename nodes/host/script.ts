// What a test lays down for `scriptLinks`, as a run's nodes and grants.
import { InputError } from "../../src/base/errors.js";
import { groupOf, type NodePlan, velocityAt, type Waypoint } from "../../src/mobility/mobility.js";
import { slotRate } from "../../src/radio/air/air-interface.js";
import { dialects } from "../../src/wire/dialects.js";
import type { Grant, Settings } from "../../src/wire/messages.js";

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

export function plansOf(
  links: readonly ScriptedLink[],
  start: number,
  leave: number,
  motions: NonNullable<ScriptOptions["nodes"]>,
): Map<string, NodePlan> {
  const plans = new Map<string, NodePlan>();
  for (const id of new Set([...links.flatMap((link) => [link[0], link[1]]), ...Object.keys(motions)])) {
    const track = trackOf(id, Object.hasOwn(motions, id) ? motions[id] : {}, [start, leave + 1]);
    const base = { number: plans.size, id, start, track };
    const isInfostation = id.startsWith("infostation");
    plans.set(
      id,
      isInfostation
        ? { ...base, kind: "infostation" }
        : {
            ...base,
            kind: "vehicle",
            velocity: velocityAt(track, start, false).x,
            enter: start,
            leave,
            measured: true,
          },
    );
  }
  return plans;
}

export function grantsOf(links: readonly ScriptedLink[], plans: Map<string, NodePlan>, settings: Settings): Grant[] {
  const dialectOf = dialects(settings);
  return links
    .toSorted((one, other) => one[2] - other[2])
    .map(([a, b, open, close], link) => {
      if (a === b || !(open < close))
        throw new InputError(`link ${a} to ${b}: needs two nodes, and must open before it closes`);
      const [one, other] = [a, b].map((id) => ({
        id,
        number: plans.get(id)?.number as number,
        kind: (plans.get(id) as NodePlan).kind,
        group: groupOf(plans.get(id) as NodePlan),
        host: 0,
        dialect: dialectOf(plans.get(id) as NodePlan),
      }));
      return { link, open, close, slotRate: slotRate(settings.air, one.kind, other.kind), ends: [one, other] };
    });
}
