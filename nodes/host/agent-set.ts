import { endOfStep, stepAt } from "../../src/base/time.js";
import type { SourceBlocks } from "../../src/coding/source-blocks.js";
import { extendTrack, type Leg } from "../../src/mobility/mobility.js";
import type { Grant, LinkReport, Schedule } from "../../src/wire/messages.js";
import type { Agent } from "../agent/agent.js";
import type { AgentSettings } from "../agent/agent-settings.js";
import { SolvedFiles } from "../packets/solved-files.js";
import { newAgent } from "./new-agent.js";
import { Router } from "./router.js";
import { SolveQueue } from "./solve-queue.js";

/** Agents and their links, stepped through time. It has no sockets: the host moves the frames. */
export class AgentSet {
  readonly settings: AgentSettings;
  /** By node number. */
  readonly all = new Map<number, Agent>();
  /** The agents that have a link. */
  readonly linked = new Set<Agent>();
  readonly closedLinks: LinkReport[] = [];
  readonly router = new Router();
  readonly solved = new SolvedFiles();
  readonly solving: SolveQueue;
  /** Grants yet to open, the earliest last. */
  #grants: Grant[] = [];
  #step = -Infinity;

  constructor(settings: AgentSettings) {
    this.settings = settings;
    this.solving = new SolveQueue(settings);
  }

  /** Takes on new nodes, and grants in the order in which they open. Infostations get the `source`. */
  add({ nodes, legs, grants }: Pick<Schedule, "nodes" | "legs" | "grants">, source: SourceBlocks | undefined): void {
    const added = nodes.map((plan) => newAgent(plan, this.settings, source, this.solved));
    for (const agent of added) this.all.set(agent.plan.number, agent);
    this.#move(legs);
    for (const agent of added) agent.start();
    this.#grants = [...grants.toReversed(), ...this.#grants];
  }

  /** The next step in which a link is open. */
  nextStep(): number {
    return this.linked.size > 0 ? this.#step + 1 : this.#nextOpening();
  }

  isEmptyAfter(time: number): boolean {
    return [...this.all.values()].every(({ plan }) => plan.kind === "vehicle" && plan.leave <= time);
  }

  /** Opens the links of every step through `step`, which becomes the current one. */
  advance(step: number): void {
    this.#step = step;
    this.router.slabs.step = step;
    while (this.#nextOpening() <= step) this.#open(this.#grants.pop() as Grant);
  }

  /** Runs the sending half of the current step. */
  transmit(): void {
    for (const agent of this.linked) agent.transmit(this.#step, this.#step);
  }

  /** Runs the receiving half, once all that was sent up to the current step is accepted. */
  deliver(): void {
    for (const agent of this.linked) {
      agent.download?.takeIn();
      agent.deliver(this.#step);
      if (agent.closed.length > 0) this.#takeClosed(agent);
    }
  }

  /** Adds a trace's legs to the tracks of these nodes, and drops the waypoints that are past. */
  #move(legs: readonly Leg[]): void {
    const past = endOfStep(this.#step - 1, this.settings.step);
    for (const leg of legs) {
      const track = this.all.get(leg.node)?.plan.track;
      if (!track) continue;
      while (track.length > 1 && track[1][0] < past) track.shift();
      extendTrack(track, leg);
    }
  }

  #nextOpening(): number {
    const grant = this.#grants.at(-1);
    return grant ? stepAt(grant.open, this.settings.step) : Infinity;
  }

  #open(grant: Grant): void {
    for (const [side, { number }] of grant.ends.entries()) {
      const agent = this.all.get(number);
      if (!agent) continue;
      agent.addLink(this.router.open(agent, grant, side));
      this.linked.add(agent);
    }
  }

  #takeClosed(agent: Agent): void {
    for (const link of agent.closed.splice(0)) {
      this.closedLinks.push(link.report());
      this.router.close(link);
    }
    if (agent.links.length === 0) this.linked.delete(agent);
  }
}
