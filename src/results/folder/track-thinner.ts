import type { Leg, NodePlan } from "../../mobility/mobility.js";
import type { TrackRow } from "../rows.js";

/** Metres by which a thinned track may be off, along each axis. */
const LEEWAY = 2;

interface Pending {
  leg: Leg;
  /** For each axis, the velocities at which one straight move passes near every point so far. */
  least: number[];
  most: number[];
}

/** Joins a trace's legs where they run nearly straight, for the map of a run's report. */
export class TrackThinner {
  readonly #plans = new Map<number, NodePlan>();
  readonly #pending = new Map<number, Pending>();
  readonly #take: (row: TrackRow) => void;

  constructor(take: (row: TrackRow) => void) {
    this.#take = take;
  }

  node(plan: NodePlan): void {
    this.#plans.set(plan.number, plan);
  }

  add(leg: Leg): void {
    const pending = this.#pending.get(leg.node);
    if (!pending || !this.#extend(pending, leg)) {
      this.#flush(leg.node);
      this.#pending.set(leg.node, { leg: { ...leg }, least: [-Infinity, -Infinity], most: [Infinity, Infinity] });
    }
    const plan = this.#plans.get(leg.node);
    if (plan?.kind !== "vehicle" || leg.end < plan.leave) return;
    this.#flush(leg.node);
    this.#plans.delete(leg.node);
  }

  finish(): void {
    for (const node of this.#pending.keys()) this.#flush(node);
  }

  #extend(pending: Pending, next: Leg): boolean {
    const { leg, least, most } = pending;
    if (next.start !== leg.end || next.x0 !== leg.x1 || next.y0 !== leg.y1) return false;
    const sofar = [leg.x1 - leg.x0, leg.y1 - leg.y0];
    const fits = [next.x1 - leg.x0, next.y1 - leg.y0].every((whole, axis) => {
      least[axis] = Math.max(least[axis], (sofar[axis] - LEEWAY) / (leg.end - leg.start));
      most[axis] = Math.min(most[axis], (sofar[axis] + LEEWAY) / (leg.end - leg.start));
      const velocity = whole / (next.end - leg.start);
      return velocity >= least[axis] && velocity <= most[axis];
    });
    if (fits) Object.assign(leg, { end: next.end, x1: next.x1, y1: next.y1 });
    return fits;
  }

  #flush(node: number): void {
    const leg = this.#pending.get(node)?.leg;
    if (!leg) return;
    this.#pending.delete(node);
    const [x0, y0, x1, y1] = [leg.x0, leg.y0, leg.x1, leg.y1].map((metres) => Math.round(100 * metres) / 100 + 0);
    this.#take({ id: (this.#plans.get(node) as NodePlan).id, start: leg.start, end: leg.end, x0, y0, x1, y1 });
  }
}
