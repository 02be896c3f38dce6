import type { SourceBlocks } from "../src/coding/source-blocks.js";
import { RunError } from "../src/errors.js";
import { extendTrack, type Leg, type NodeKind } from "../src/mobility/mobility.js";
import { endOfStep, stepAt } from "../src/time.js";
import { CARRIER, FrameReader, FrameWriter } from "../src/wire/frame.js";
import type { Grant, LinkReport, Report, Results, Schedule } from "../src/wire/messages.js";
import { SlabPool } from "../src/wire/slab-pool.js";
import type { Agent } from "./agent.js";
import type { AgentSettings } from "./agent-settings.js";
import { Infostation } from "./infostation.js";
import { endNumber, LinkEnd } from "./link-end.js";
import { Vehicle } from "./vehicle.js";

/** Frames by the host that they are for. A host that is listed waits for its parcel, even an empty one. */
export type Parcels = Map<number, Buffer[]>;

/** No later step can add a log entry this many seconds before the end of the current one. */
const LOG_MARGIN = 1e-6;
/** Characters of log to gather before they are sent on. */
const LOG_BATCH = 2 ** 22;
const REPORT_MS = 200;
/** Of the files that wait to be solved, all together. */
const UNSOLVED_BYTES = 2 ** 25;

/** Agents and their links, stepped through time. It has no sockets: the host moves the frames. */
export class Roster {
  /** The agents that have a link. */
  readonly linked = new Set<Agent>();
  readonly slabs = new SlabPool();
  readonly #settings: AgentSettings;
  readonly #agents = new Map<number, Agent>();
  readonly #ends = new Map<number, LinkEnd>();
  readonly #writers = new Map<number, FrameWriter>();
  /** Vehicles at rank K. Their payloads are solved when the host would otherwise wait for a peer, if it can be. */
  readonly #unsolved = new Set<Vehicle>();
  readonly #mostUnsolved: number;
  /** Grants yet to open, the earliest last. */
  #grants: Grant[] = [];
  readonly #closed: LinkReport[] = [];
  #step = -Infinity;

  constructor(settings: AgentSettings) {
    this.#settings = settings;
    this.#mostUnsolved = settings.payloads ? UNSOLVED_BYTES / settings.file.size : 0;
  }

  /** Takes on new nodes, and grants in the order in which they open. Infostations get the `source`. */
  add({ nodes, legs, grants }: Pick<Schedule, "nodes" | "legs" | "grants">, source: SourceBlocks | undefined): void {
    const added: Agent[] = [];
    for (const plan of nodes) {
      const agent =
        plan.kind === "vehicle"
          ? new Vehicle(plan, this.#settings)
          : new Infostation(plan, this.#settings, source as SourceBlocks);
      this.#agents.set(plan.number, agent);
      added.push(agent);
    }
    this.#move(legs);
    for (const agent of added) agent.start();
    this.#grants = [...grants.toReversed(), ...this.#grants];
  }

  /** The next step in which a link is open. */
  nextStep(): number {
    return this.linked.size > 0 ? this.#step + 1 : this.#nextOpening();
  }

  isEmptyAfter(time: number): boolean {
    return [...this.#agents.values()].every(({ plan }) => plan.kind === "vehicle" && plan.leave <= time);
  }

  /** Opens the links of every step through `step`, which becomes the current one. */
  advance(step: number): void {
    this.#step = step;
    this.slabs.step = step;
    while (this.#nextOpening() <= step) this.#open(this.#grants.pop() as Grant);
  }

  /** The hosts at the other end of open links, or of those that lead to one kind of node. */
  peerHosts(kind?: NodeKind): Set<number> {
    const hosts = new Set<number>();
    for (const link of this.#ends.values())
      if (kind === undefined || link.peer.kind === kind) hosts.add(link.peer.host);
    return hosts;
  }

  /** Runs the sending half of the current step. */
  transmit(): Parcels {
    for (const agent of this.linked) agent.transmit(this.#step);
    return this.#parcels(this.peerHosts());
  }

  /** Runs the receiving half of the current step. */
  deliver(): void {
    for (const agent of this.linked) {
      agent.deliver(this.#step);
      this.#takeClosed(agent);
    }
  }

  /** Runs an open-loop protocol through the current step. */
  runAhead(): Parcels {
    for (const agent of this.linked) agent.runAhead(this.#step);
    return this.#parcels(this.peerHosts("vehicle"));
  }

  /** Follows `runAhead`, once all that was sent up to the current step is accepted. */
  record(): void {
    for (const agent of this.linked) {
      agent.record();
      this.#takeClosed(agent);
    }
  }

  /** Takes what a host sent. */
  accept(host: number, frames: readonly Uint8Array[]): void {
    for (const frame of frames) {
      for (const record = new FrameReader(frame); record.next(); ) {
        const { time } = record;
        const link = this.#ends.get(record.link);
        if (!link || link.peer.host !== host || !(time >= link.grant.open && time <= link.grant.close)) {
          throw new RunError(`refused a packet from host ${host} at ${time} s: its link is not open`);
        }
        const { form } = record;
        if (form === CARRIER) link.agent.transmitter.sense?.(link, record.bytes());
        if (form === CARRIER || link.agent.dismisses(link)) continue;
        link.agent.accept(link, record);
      }
    }
  }

  /**
   * Does the work that no peer waits for, once every step through `step` has run: it decodes, writes logs and lets
   * go of vehicles that have left. After the `last` step, all that is left comes out. It adds to `results`, and
   * yields what is too large to wait there.
   */
  *collect(step: number, last: boolean, results: Results): Generator<Report> {
    const horizon = last ? Infinity : endOfStep(step, this.#settings.step) - LOG_MARGIN;
    let [logged, since] = [0, performance.now()];
    for (const link of this.#closed.splice(0)) results.links.push(link);
    const peers = this.peerHosts();
    for (const host of this.#writers.keys()) if (!peers.has(host)) this.#writers.delete(host);
    for (const agent of this.#agents.values()) {
      const { id, number } = agent.plan;
      if (agent instanceof Vehicle) {
        const left = agent.plan.leave < horizon;
        if (agent.awaitsSolving) this.#unsolved.add(agent);
        if (this.#unsolved.has(agent) && (left || this.#unsolved.size > this.#mostUnsolved)) this.#solve(agent);
        const file = agent.conclude(horizon);
        if (file && this.#settings.keepFiles) yield { type: "file", id, bytes: file };
        if (!agent.reception.settled || this.#unsolved.has(agent)) continue;
        if (left) {
          results.vehicles.push(agent.report());
          this.#agents.delete(number);
        }
      } else if (last) {
        agent.maker.release();
      }
      const lines = agent.journal.take(horizon);
      if (lines !== "") results.logs.push([id, lines]);
      logged += lines.length;
      // Reporting also shows the orchestrator that a host with much to decode is alive.
      if (logged < LOG_BATCH && performance.now() - since < REPORT_MS) continue;
      yield { type: "results", logs: results.logs.splice(0), links: [], vehicles: [] };
      [logged, since] = [0, performance.now()];
    }
  }

  /** How full the queue of files to be solved is, from 0 to 1. It stays empty on a host that has time to spare. */
  get backlog(): number {
    return this.#unsolved.size === 0 ? 0 : Math.min(1, this.#unsolved.size / this.#mostUnsolved);
  }

  /** Solves one vehicle's file, if any waits for that, and says whether it did. */
  solveOne(): boolean {
    const [vehicle] = this.#unsolved;
    if (vehicle) this.#solve(vehicle);
    return vehicle !== undefined;
  }

  /** Adds a trace's legs to the tracks of this roster's nodes, and drops the waypoints that are past. */
  #move(legs: readonly Leg[]): void {
    const past = endOfStep(this.#step - 1, this.#settings.step);
    for (const leg of legs) {
      const track = this.#agents.get(leg.node)?.plan.track;
      if (!track) continue;
      while (track.length > 1 && track[1][0] < past) track.shift();
      extendTrack(track, leg);
    }
  }

  #solve(vehicle: Vehicle): void {
    this.#unsolved.delete(vehicle);
    vehicle.solve();
  }

  #nextOpening(): number {
    const grant = this.#grants.at(-1);
    return grant ? stepAt(grant.open, this.#settings.step) : Infinity;
  }

  #open(grant: Grant): void {
    for (const [side, { number }] of grant.ends.entries()) {
      const agent = this.#agents.get(number);
      if (!agent) continue;
      const { host } = grant.ends[1 - side];
      const writer = this.#writers.get(host) ?? new FrameWriter(this.slabs);
      this.#writers.set(host, writer);
      const link = new LinkEnd(agent, grant, side, writer);
      agent.addLink(link);
      this.linked.add(agent);
      this.#ends.set(endNumber(grant.link, side), link);
    }
  }

  #parcels(hosts: Iterable<number>): Parcels {
    const parcels: Parcels = new Map();
    for (const host of hosts) parcels.set(host, (this.#writers.get(host) as FrameWriter).take());
    return parcels;
  }

  #takeClosed(agent: Agent): void {
    if (agent.closed.length === 0) return;
    for (const { grant, side, sent, received, lost, starved, messages, messageBytes } of agent.closed.splice(0)) {
      this.#closed.push({
        link: grant.link,
        node: agent.plan.number,
        sent,
        received,
        lost,
        starved,
        messages,
        messageBytes,
      });
      this.#ends.delete(endNumber(grant.link, side));
    }
    if (agent.links.length === 0) this.linked.delete(agent);
  }
}
