import { endOfStep, stepAt } from "../../src/base/time.js";
import { extendTrack, type Leg } from "../../src/mobility/mobility.js";
import type { FrameRequest, Outcome } from "../../src/radio/air/frames.js";
import type { Turn, TurnRequest } from "../../src/radio/exclusive/turns.js";
import type { Grant, LinkReport, Schedule, Settings } from "../../src/wire/messages.js";
import { Agent } from "../agent/agent.js";
import type { RunContext } from "../agent/run-context.js";
import { Router } from "./router.js";
import { Sleepers } from "./sleepers.js";
import { SolveQueue } from "./solve-queue.js";

type Additions = Pick<Schedule, "nodes" | "legs" | "grants" | "names" | "end">;

/** Agents and their links, stepped through time. It has no sockets: the host moves the frames. */
export class AgentSet {
  readonly settings: Settings;
  /** By node number. */
  readonly all = new Map<number, Agent>();
  /** The agents that have work in the current step, or that something has reached in it. */
  readonly awake = new Set<Agent>();
  readonly closedLinks: LinkReport[] = [];
  readonly router: Router;
  readonly solving: SolveQueue;
  readonly context: RunContext;
  /** Grants yet to open, the earliest last. */
  #grants: Grant[] = [];
  readonly #sleepers = new Sleepers<Agent>();
  /** The agents that are new, or have just learnt when they leave. `sleep` finds when each must wake. */
  readonly #changed: Agent[] = [];
  #stepIndex = -Infinity;

  constructor(context: RunContext) {
    this.context = context;
    this.settings = context.settings;
    this.router = new Router(context.settings, (agent) => this.#wake(agent));
    this.solving = new SolveQueue(context.settings);
  }

  /** Takes on new nodes, and grants in the order in which they open. */
  add({ nodes, legs, grants, names, end }: Additions): void {
    for (const [node, id] of names) this.context.names.set(node, id);
    const added = nodes.map((plan) => new Agent(plan, this.context));
    for (const agent of added) {
      this.all.set(agent.plan.number, agent);
      this.#changed.push(agent);
    }
    this.#extendTracks(legs);
    for (const agent of end < Infinity ? this.all.values() : []) {
      if (agent.clock.leavesAt < Infinity) continue;
      agent.leaveAt(end);
      this.#changed.push(agent);
    }
    for (const agent of added) agent.start();
    this.#grants = [...grants.toReversed(), ...this.#grants];
  }

  /** The next step in which an agent has work, unless something reaches one from another host before. */
  get nextStep(): number {
    return this.awake.size > 0 ? this.#stepIndex + 1 : Math.min(this.#nextOpening, this.#sleepers.nextStep);
  }

  /** Opens the links, and wakes the agents, of every step through this one, which becomes the current step. */
  advance(stepIndex: number): void {
    this.#stepIndex = stepIndex;
    this.router.slabs.step = stepIndex;
    while (this.#nextOpening <= stepIndex) this.#open(this.#grants.pop() as Grant);
    for (const agent of this.#sleepers.takeThrough(stepIndex)) this.#wake(agent);
  }

  /** What the agents must tell the arbiter before it gives the turns of the current step. */
  turnRequests(): TurnRequest[] {
    const requests: TurnRequest[] = [];
    for (const { transmitters } of this.awake)
      for (const transmitter of transmitters.values()) transmitter.addTurnRequests?.(this.#stepIndex, requests);
    return requests;
  }

  takeTurns(turns: readonly Turn[]): void {
    for (const turn of turns) {
      const agent = this.all.get(turn[1]) as Agent;
      for (const transmitter of agent.transmitters.values()) transmitter.takeTurn?.(turn);
      this.#wake(agent);
    }
  }

  /** Runs the sending half of the current step. */
  transmit(): void {
    for (const { timeline } of this.awake) timeline.transmit(this.#stepIndex, this.#stepIndex);
  }

  /** By radio: the frames that the agents have queued for a medium since the last call. */
  takeRequests(): FrameRequest[][] {
    const byRadio = this.settings.radios.map((): FrameRequest[] => []);
    for (const { transmitters } of this.awake) {
      for (const [radio, transmitter] of transmitters)
        for (const request of transmitter.takeRequests?.() ?? []) byRadio[radio].push(request);
    }
    return byRadio;
  }

  /** Takes the outcomes of each radio's medium. What it says has arrived is then written into frames. */
  hear(byRadio: readonly (readonly Outcome[])[]): void {
    for (const [radio, outcomes] of byRadio.entries())
      for (const outcome of outcomes) this.all.get(outcome[1])?.transmitters.get(radio)?.hear?.(outcome);
  }

  /** Runs the receiving half, once all that was sent up to the current step is accepted. */
  deliver(): void {
    for (const { files, timeline } of this.awake) {
      files.holdings.takeIn();
      timeline.deliver(this.#stepIndex);
    }
  }

  /** Call after `add` and after `deliver`, once no agent waits. Those with no work in the next step go to sleep. */
  sleep(): void {
    for (const agent of this.#changed.splice(0)) this.#wake(agent);
    for (const agent of this.awake) {
      if (agent.links.closed.length > 0) this.#takeClosedLinks(agent);
      const { nextStep } = agent;
      if (nextStep <= this.#stepIndex + 1) continue;
      agent.isAwake = false;
      this.awake.delete(agent);
      this.#sleepers.set(agent, nextStep);
    }
  }

  #wake(agent: Agent): void {
    if (agent.isAwake) return;
    agent.isAwake = true;
    this.awake.add(agent);
  }

  /** Adds a trace's legs to the tracks of these nodes, and drops the waypoints that are past. */
  #extendTracks(legs: readonly Leg[]): void {
    const past = endOfStep(this.#stepIndex - 1, this.settings.step);
    for (const leg of legs) {
      const track = this.all.get(leg.node)?.plan.track;
      if (!track) continue;
      while (track.length > 1 && track[1][0] < past) track.shift();
      extendTrack(track, leg);
    }
  }

  get #nextOpening(): number {
    const grant = this.#grants.at(-1);
    return grant ? stepAt(grant.open, this.settings.step) : Infinity;
  }

  #open(grant: Grant): void {
    for (const [side, { number }] of grant.ends.entries()) {
      const agent = this.all.get(number);
      if (!agent) continue;
      agent.addLink(this.router.open(agent, grant, side));
      this.#wake(agent);
    }
  }

  #takeClosedLinks(agent: Agent): void {
    for (const link of agent.links.closed.splice(0)) {
      this.closedLinks.push(link.report());
      this.router.close(link);
    }
  }
}
