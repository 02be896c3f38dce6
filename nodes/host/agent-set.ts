import { Agenda } from "../../src/base/agenda.js";
import { endOfStep, stepAt } from "../../src/base/time.js";
import { extendTrack, type Leg, type NodePlan } from "../../src/mobility/mobility.js";
import type { FrameRequest, Outcome } from "../../src/radio/air/frames.js";
import type { Grant, LinkReport, Schedule } from "../../src/wire/messages.js";
import type { Agent } from "../agent/agent.js";
import type { AgentSettings } from "../agent/agent-settings.js";
import { Infostation } from "../agent/infostation.js";
import { Vehicle } from "../agent/vehicle.js";
import type { Library } from "../packets/library.js";
import { Router } from "./router.js";
import { SolveQueue } from "./solve-queue.js";

type Additions = Pick<Schedule, "nodes" | "legs" | "grants" | "names" | "end">;

/** Agents and their links, stepped through time. It has no sockets: the host moves the frames. */
export class AgentSet {
  readonly settings: AgentSettings;
  /** By node number. */
  readonly all = new Map<number, Agent>();
  /** The agents that have a link, or something else to do in the current step. */
  readonly awake = new Set<Agent>();
  readonly closedLinks: LinkReport[] = [];
  readonly router: Router;
  readonly #library: Library;
  readonly solving: SolveQueue;
  /** Grants yet to open, the earliest last. */
  #grants: Grant[] = [];
  /** The others, by the step in which they next have. An entry may be out of date. */
  readonly #sleeping = new Agenda<Agent>();
  /** Agents that may be in neither place. */
  readonly #unplaced: Agent[] = [];
  #early: ReadonlySet<Agent> | undefined;
  #step = -Infinity;

  constructor(settings: AgentSettings, library: Library) {
    this.#library = library;
    this.settings = settings;
    this.router = new Router(settings.step);
    this.solving = new SolveQueue(settings);
  }

  /** Takes on new nodes, and grants in the order in which they open. */
  add({ nodes, legs, grants, names, end }: Additions): void {
    for (const [node, id] of names) this.settings.names.set(node, id);
    const added = nodes.map((plan) => this.#newAgent(plan));
    for (const agent of added) this.all.set(agent.plan.number, agent);
    this.#move(legs);
    for (const agent of added) this.#unplaced.push(agent);
    for (const agent of end < Infinity ? this.all.values() : []) {
      if (agent.leaves < Infinity) continue;
      agent.leaveAt(end);
      this.#unplaced.push(agent);
    }
    for (const agent of added) agent.start();
    this.#grants = [...grants.toReversed(), ...this.#grants];
  }

  /** The next step in which an agent has something to do. */
  nextStep(): number {
    return this.awake.size > 0 ? this.#step + 1 : Math.min(this.#nextOpening(), this.#sleeping.due);
  }

  isEmptyAfter(time: number): boolean {
    return [...this.all.values()].every(({ plan }) => plan.kind === "vehicle" && plan.leave <= time);
  }

  /** Opens the links, and wakes the agents, of every step through `step`, which becomes the current one. */
  advance(step: number): void {
    this.#step = step;
    this.router.slabs.step = step;
    while (this.#nextOpening() <= step) this.#open(this.#grants.pop() as Grant);
    while (this.#sleeping.due <= step) {
      const agent = this.#sleeping.take();
      if (agent.nextWaking <= step) this.awake.add(agent);
    }
  }

  /** Runs the sending half of the current step for some, whom `transmit` then leaves out. */
  transmitEarly(agents: readonly Agent[]): void {
    for (const agent of agents) agent.transmit(this.#step, this.#step);
    this.#early = new Set(agents);
  }

  /** Runs the sending half of the current step. */
  transmit(): void {
    for (const agent of this.awake) if (!this.#early?.has(agent)) agent.transmit(this.#step, this.#step);
    this.#early = undefined;
  }

  /** On 802.11p: the frames that the agents have queued since the last call. */
  takeRequests(): FrameRequest[] {
    const requests: FrameRequest[] = [];
    for (const { transmitter } of this.awake) transmitter.takeRequests?.(requests);
    return requests;
  }

  /** What the medium says has arrived is then written into frames. */
  hear(outcomes: readonly Outcome[]): void {
    for (const outcome of outcomes) this.all.get(outcome[1])?.transmitter.hear?.(outcome);
  }

  /** Runs the receiving half, once all that was sent up to the current step is accepted. */
  deliver(): void {
    for (const agent of this.awake) {
      agent.holdings.takeIn();
      agent.deliver(this.#step);
    }
  }

  /** Call after `add` and after `deliver`, once no agent waits. Those with no link sleep until they are needed. */
  rest(): void {
    for (const agent of this.awake) {
      if (agent.closed.length > 0) this.#takeClosed(agent);
      if (agent.links.length > 0) continue;
      this.awake.delete(agent);
      this.#unplaced.push(agent);
    }
    for (let agent = this.#unplaced.pop(); agent; agent = this.#unplaced.pop()) {
      if (agent.nextWaking < Infinity) this.#sleeping.add(Math.max(agent.nextWaking, this.#step + 1), agent);
    }
  }

  #newAgent(plan: NodePlan): Agent {
    const settings = this.settings.byGroup.get(plan.role?.group) ?? this.settings;
    return plan.kind === "vehicle"
      ? new Vehicle(plan, settings, this.#library)
      : new Infostation(plan, settings, this.#library);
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
      this.awake.add(agent);
    }
  }

  #takeClosed(agent: Agent): void {
    for (const link of agent.closed.splice(0)) {
      this.closedLinks.push(link.report());
      this.router.close(link);
    }
  }
}
