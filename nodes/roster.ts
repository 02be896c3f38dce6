import { SourceBlocks } from "../src/coding/source-blocks.js";
import { RunError } from "../src/errors.js";
import type { NodePlan } from "../src/mobility/mobility.js";
import { endOfStep, stepAt } from "../src/time.js";
import type { Transmission } from "../src/wire/frame.js";
import type { Grant, LinkReport, Report, Results, Settings } from "../src/wire/messages.js";
import type { Agent } from "./agent.js";
import { Infostation } from "./infostation.js";
import { endNumber, LinkEnd, type Route } from "./link-end.js";
import type { Protocol } from "./protocol.js";
import { Vehicle } from "./vehicle.js";

/** No later step can add a log entry this many seconds before the end of the current one. */
const LOG_MARGIN = 1e-6;
/** Characters of log to gather before they are sent on. */
const LOG_BATCH = 2 ** 22;

/** The agents of one host and their links, stepped through time. It has no sockets: the host moves the frames. */
export class Roster {
  /** The last step that was run. */
  step = -Infinity;
  readonly #host: number;
  readonly #settings: Settings;
  readonly #protocol: Protocol;
  #source: SourceBlocks | undefined;
  readonly #agents = new Map<number, Agent>();
  readonly #linked = new Set<Agent>();
  readonly #ends = new Map<number, { agent: Agent; link: LinkEnd }>();
  readonly #routes = new Map<number, Route>();
  /** Grants yet to open, the earliest last. */
  #grants: Grant[] = [];
  #closed: LinkReport[] = [];

  constructor(host: number, settings: Settings, protocol: Protocol) {
    this.#host = host;
    this.#settings = settings;
    this.#protocol = protocol;
  }

  /** Gives the content to the infostations that are added later. */
  stock(content: Uint8Array): void {
    this.#source = new SourceBlocks(this.#settings.file, content);
  }

  /** Takes on new nodes, and grants in the order in which they open. */
  add(nodes: readonly NodePlan[], grants: readonly Grant[]): void {
    for (const plan of nodes) {
      const agent =
        plan.kind === "vehicle"
          ? new Vehicle(plan, this.#settings)
          : new Infostation(plan, this.#settings, this.#source as SourceBlocks);
      this.#agents.set(plan.number, agent);
      agent.start(this.#protocol);
    }
    this.#grants = [...grants.toReversed(), ...this.#grants];
  }

  /** The next step in which a link is open. */
  nextStep(): number {
    return this.#linked.size > 0 ? this.step + 1 : this.#nextOpening();
  }

  /** Runs the sending half of a step. Each route must get a frame, even an empty one, and will answer with one. */
  transmit(step: number): Route[] {
    this.step = step;
    while (this.#nextOpening() <= step) this.#open(this.#grants.pop() as Grant);
    for (const route of this.#routes.values()) route.transmissions = [];
    for (const agent of this.#linked) agent.transmit(step);
    return [...this.#routes.values()];
  }

  /** Takes what a host sent in the current step. */
  accept(host: number, transmissions: readonly Transmission[]): void {
    for (const transmission of transmissions) {
      const { time } = transmission;
      const end = this.#ends.get(transmission.link);
      if (!end || end.link.peer.host !== host || !(time >= end.link.grant.open && time <= end.link.grant.close)) {
        throw new RunError(`refused a packet from host ${host} at ${time} s: its link is not open`);
      }
      end.agent.accept(transmission, end.link);
    }
  }

  /** Runs the receiving half of the current step. */
  deliver(): void {
    for (const agent of this.#linked) {
      for (const link of agent.deliver(this.step)) {
        const { grant, sent, received, starved, route } = link;
        this.#closed.push({ link: grant.link, node: agent.plan.number, sent, received, starved });
        this.#ends.delete(endNumber(grant.link, link.side));
        if (--route.links === 0) this.#routes.delete(route.host);
      }
      if (agent.links.length === 0) this.#linked.delete(agent);
    }
  }

  /**
   * Does the work that no peer waits for, once every step through `step` has run: it decodes, writes logs and lets
   * go of vehicles that have left. After the `last` step, all that is left comes out.
   */
  *collect(step: number, last: boolean): Generator<Report> {
    const { keepFiles, log } = this.#settings;
    const horizon = last ? Infinity : endOfStep(step, this.#settings.step) - LOG_MARGIN;
    let results: Results = { logs: [], links: this.#closed, vehicles: [] };
    let logged = 0;
    this.#closed = [];
    for (const agent of this.#agents.values()) {
      const { id, number } = agent.plan;
      let file: Uint8Array | undefined;
      if (agent instanceof Vehicle) {
        const left = agent.plan.leave < horizon;
        if (left || log === "packets") agent.settle();
        file = agent.solve();
        if (file && keepFiles) yield { type: "file", id, bytes: file };
        if (!agent.reception.settled) continue;
        if (left) {
          results.vehicles.push(agent.report());
          this.#agents.delete(number);
        }
      }
      const lines = agent.journal.take(horizon);
      if (lines !== "") results.logs.push([id, lines]);
      logged += lines.length;
      // Reporting after each decode also shows the orchestrator that a host with many to do is alive.
      if (!file && logged < LOG_BATCH) continue;
      yield { type: "results", ...results };
      results = { logs: [], links: [], vehicles: [] };
      logged = 0;
    }
    yield { type: "results", ...results };
  }

  #nextOpening(): number {
    const grant = this.#grants.at(-1);
    return grant ? stepAt(grant.open, this.#settings.step) : Infinity;
  }

  #open(grant: Grant): void {
    for (const [side, { host, number }] of grant.ends.entries()) {
      if (host !== this.#host) continue;
      const agent = this.#agents.get(number) as Agent;
      const peerHost = grant.ends[1 - side].host;
      const route = this.#routes.get(peerHost) ?? { host: peerHost, links: 0, transmissions: [] };
      this.#routes.set(peerHost, route);
      route.links++;
      const link = new LinkEnd(grant, side, route, this.#settings);
      agent.links.push(link);
      this.#linked.add(agent);
      this.#ends.set(endNumber(grant.link, side), { agent, link });
    }
  }
}
