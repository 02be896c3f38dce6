import { RunError } from "../src/errors.js";
import { LIMITS } from "../src/limits.js";
import type { NodePlan } from "../src/mobility/mobility.js";
import { stepAfter } from "./stretches.js";

export type Processes = number | "per-node";

/** Which host carries which node. */
export class Placement {
  readonly #processes: Processes;
  readonly #step: number;
  readonly #nodes = new Map<number, { host: number; lastStep: number }>();
  #placed = 0;

  constructor(processes: Processes, step: number) {
    this.#processes = processes;
    this.#step = step;
  }

  /** Nodes are dealt out in turn, which spreads both the infostations and the vehicles of any one time. */
  place(plan: NodePlan): number {
    const host = this.#processes === "per-node" ? this.#placed : this.#placed % this.#processes;
    this.#placed++;
    this.#nodes.set(plan.number, {
      host,
      lastStep: plan.kind === "vehicle" ? stepAfter(plan.leave, this.#step) : Infinity,
    });
    if (this.#processes === "per-node" && this.#nodes.size > LIMITS.processes) {
      throw new RunError(
        `more than ${LIMITS.processes} nodes are on the road at once: give --processes a number, not per-node`,
      );
    }
    return host;
  }

  hostOf(node: number): number {
    return (this.#nodes.get(node) as { host: number }).host;
  }

  /** Forgets the vehicles that were done by the end of `step`, and returns the hosts that are no longer needed. */
  retire(step: number): number[] {
    const done = [...this.#nodes].filter(([, { lastStep }]) => lastStep <= step);
    for (const [number] of done) this.#nodes.delete(number);
    return this.#processes === "per-node" ? done.map(([, { host }]) => host) : [];
  }
}
