import { Agenda } from "../../src/base/agenda.js";
import { type NodePlan, tripOf } from "../../src/mobility/mobility.js";
import { stepAfter } from "./time-slices.js";

export type Processes = number | "per-node";

/**
 * A host with a full backlog waits this much longer for each turn. A vehicle's work comes well after it is placed,
 * so a stronger correction would overshoot.
 */
const RELIEF = 1 / 2;

/** Which host carries which node. */
export class Placement {
  readonly #processes: Processes;
  readonly #stepSeconds: number;
  /** The host of each node. */
  readonly #nodes = new Map<number, number>();
  /** The vehicles, by the step in which their hosts are done with them. */
  readonly #departures = new Agenda<number>();
  /** When each host's next turn is, in rounds of dealing. */
  readonly #turns: number[];
  readonly #backlogs: number[] = [];
  #placed = 0;

  constructor(processes: Processes, stepSeconds: number) {
    this.#processes = processes;
    this.#stepSeconds = stepSeconds;
    this.#turns = new Array(processes === "per-node" ? 0 : processes).fill(0);
  }

  /** The hosts that take new nodes. */
  get hosts(): number {
    return this.#processes === "per-node" ? this.#nodes.size : this.#turns.length;
  }

  /** From now on, deals to this many. A host that joins gets the new nodes until it has about its share. */
  dealTo(hosts: number): void {
    const turn = Math.min(...this.#turns) - this.#nodes.size / hosts;
    this.#turns.length = Math.min(this.#turns.length, hosts);
    while (this.#turns.length < hosts) this.#turns.push(turn);
  }

  /** `backlog` is how far the host is behind with work that it may put off, from 0 to 1. */
  weigh(host: number, backlog: number): void {
    if (this.#processes !== "per-node") this.#backlogs[host] = backlog;
  }

  place(plan: NodePlan): number {
    const host = this.#processes === "per-node" ? this.#placed++ : this.#deal();
    const trip = tripOf(plan);
    this.#nodes.set(plan.number, host);
    if (trip) this.#departures.add(stepAfter(trip.leave, this.#stepSeconds), plan.number);
    return host;
  }

  hostOf(node: number): number {
    return this.#nodes.get(node) as number;
  }

  /** Undefined once the node is forgotten. */
  findHost(node: number): number | undefined {
    return this.#nodes.get(node);
  }

  /** Forgets the vehicles that were done by the end of `step`, and returns the hosts that are no longer needed. */
  retire(step: number): number[] {
    const hosts: number[] = [];
    while (this.#departures.size > 0 && this.#departures.due <= step) {
      const number = this.#departures.take();
      if (this.#processes === "per-node") hosts.push(this.hostOf(number));
      this.#nodes.delete(number);
    }
    return hosts;
  }

  /** Dealing in turn spreads both the infostations and the vehicles of any one time. */
  #deal(): number {
    const host = this.#turns.indexOf(Math.min(...this.#turns));
    this.#turns[host] += 1 + RELIEF * (this.#backlogs[host] ?? 0);
    return host;
  }
}
