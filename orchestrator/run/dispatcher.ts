import type { Contact, NodePlan } from "../../src/mobility/mobility.js";
import type { FrameRequest, Outcome } from "../../src/radio/air/frames.js";
import type { Arbiter } from "../../src/radio/exclusive/arbiter.js";
import type { Turn, TurnRequest } from "../../src/radio/exclusive/turns.js";
import type { Media } from "../../src/radio/media.js";
import { isUserCode } from "../../src/scenario/scenario.js";
import type { Address } from "../../src/wire/endpoints.js";
import { linkGranter } from "../../src/wire/grants.js";
import type { Grant, ProtocolDescription, Report, Schedule, Settings } from "../../src/wire/messages.js";
import type { Cluster } from "../hosts/cluster.js";
import { HostCount } from "./host-count.js";
import { type Clients, MediumService } from "./medium-service.js";
import type { Placement } from "./placement.js";
import type { TimeSlice } from "./time-slices.js";

interface HostState {
  address?: Address;
  ready: boolean;
  /** The files whose bytes it has. */
  files: Set<number>;
  hasCommonFiles: boolean;
  /** The hosts whose address it has. */
  knownHosts: Set<number>;
  /** How many nodes' ids it has been sent. */
  namesSent: number;
  /** The last step that it is known to have finished. */
  reached: number;
}

interface DispatchPlan {
  settings: Settings;
  /** Each file's bytes. */
  contents: readonly Uint8Array[];
  placement: Placement;
  cores: number;
}

/** Turns each slice of time into one schedule a host, and follows how far the hosts have come. */
export class Dispatcher {
  /** The protocols' names and options as the hosts have resolved them. They are known once one host is ready. */
  protocols: ProtocolDescription[] = [];
  /** Whether the hosts run ahead of each other, and not in lockstep. It is known once one is ready. */
  isPipelined = false;
  readonly #cluster: Cluster;
  readonly #plan: DispatchPlan;
  readonly #hosts = new Map<number, HostState>();
  readonly #names: Schedule["names"] = [];
  readonly #grant: (contact: Contact) => Grant;
  #media: Media | undefined;
  #mediumService: MediumService<FrameRequest[][], Outcome> | undefined;
  #turnService: MediumService<TurnRequest[], Turn> | undefined;
  /** Undefined unless the number of hosts follows the amount of work. */
  #count: HostCount | undefined;
  #dispatched = -Infinity;

  constructor(cluster: Cluster, plan: DispatchPlan) {
    this.#cluster = cluster;
    this.#plan = plan;
    this.#grant = linkGranter(plan.settings, (node) => plan.placement.hostOf(node));
  }

  /** The last step that every host has finished. */
  get reached(): number {
    let least = this.#dispatched;
    for (const { reached } of this.#hosts.values()) least = Math.min(least, reached);
    return least;
  }

  /** Call before the first slice. */
  serve(media: Media): void {
    this.#media = media;
    this.#mediumService = new MediumService<FrameRequest[][], Outcome>(media, {
      ...this.#clients,
      answer: (host, outcomes) => this.#cluster.send(host, { type: "outcomes", outcomes }),
    });
  }

  /** Call before the first slice, if several hosts share a channel that has turns. */
  arbitrate(arbiter: Arbiter): void {
    this.#turnService = new MediumService<TurnRequest[], Turn>(
      { run: (stepIndex, byHost) => [arbiter.run(stepIndex, byHost.flat())] },
      { ...this.#clients, answer: (host, [turns = []]) => this.#cluster.send(host, { type: "turns", turns }) },
    );
  }

  get #clients(): Omit<Clients<never>, "answer"> {
    return {
      progress: () => [...this.#hosts].map(([host, { reached }]): [number, number] => [host, reached]),
      hostOf: (node) => this.#plan.placement.findHost(node),
    };
  }

  /** A run has media or turns, and never both. */
  get #service(): Pick<MediumService<unknown, Turn>, "advance" | "forget"> | undefined {
    return this.#mediumService ?? this.#turnService;
  }

  hear(host: number, report: Report): void {
    const state = this.#hosts.get(host) as HostState;
    if (report.type === "hello") {
      state.address = report.address;
      this.#cluster.send(host, { type: "setup", settings: this.#plan.settings });
    } else if (report.type === "ready") {
      state.ready = true;
      this.protocols = report.protocols;
      this.isPipelined = report.pipelined;
    } else if (report.type === "reached") {
      state.reached = report.step;
      this.#plan.placement.weigh(host, report.load.backlog);
      this.#count?.weigh(host, report.load);
      this.#service?.advance();
    } else if (report.type === "frames") {
      this.#mediumService?.submit(host, report.step, report.frames);
    } else if (report.type === "bids") {
      this.#turnService?.submit(host, report.step, report.requests);
    }
  }

  /** Starts those of the hosts that are not running, and waits until they are ready. */
  async startHosts(hosts: Iterable<number>): Promise<void> {
    for (const host of hosts) if (!this.#hosts.has(host)) this.#launch(host);
    await this.#cluster.until(() => [...this.#hosts.values()].every(({ ready }) => ready));
  }

  /** Starts `most` hosts if they can run ahead of each other. In lockstep it starts one, and others as they pay. */
  async startUseful(most: number): Promise<void> {
    const { settings, placement, cores } = this.#plan;
    // A built-in loads at no cost, so there is no need to learn from one host whether to start the others.
    const mayNeedOne = settings.protocols.some(isUserCode) || !settings.mayRunAhead;
    await this.startHosts(Array(mayNeedOne ? 1 : most).keys());
    placement.dealTo(this.isPipelined ? most : 1);
    if (this.isPipelined) return this.startHosts(Array(most).keys());
    this.#count = new HostCount(most, cores);
  }

  /** Ends the hosts that are no longer needed, and finds a running one for each new node. */
  async admit(slice: TimeSlice): Promise<void> {
    const { placement } = this.#plan;
    if (this.#count) placement.dealTo(this.#count.for(slice));
    const isFirstSlice = this.#dispatched === -Infinity;
    const needless = this.#count && isFirstSlice ? [...this.#hosts.keys()].slice(placement.hosts) : [];
    for (const host of needless) {
      this.#hosts.delete(host);
      await this.#cluster.discard(host);
    }
    for (const host of placement.retire(this.reached)) {
      this.#cluster.dismiss(host);
      this.#hosts.delete(host);
      this.#service?.forget(host);
    }
    await this.startHosts(slice.nodes.map((plan) => placement.place(plan)));
  }

  /** Sends the schedules for a slice whose nodes are admitted, and returns the grants in them. */
  dispatch({ until, nodes, legs, contacts, reportEvery, end, last }: TimeSlice): Grant[] {
    const { placement, settings } = this.#plan;
    const grants = contacts.map(this.#grant);
    this.#media?.add({ nodes, legs, grants, end });
    const settled = this.reached;
    const spareCore = 2 * placement.hosts <= this.#plan.cores;
    const schedules = new Map<number, Schedule>();
    // Names serve only `packet.origin`, and legs the node's position and velocity, which no built-in reads.
    const isUsers = settings.protocols.some(isUserCode);
    if (isUsers) for (const { number, id } of nodes) this.#names.push([number, id]);
    for (const [host, state] of this.#hosts) {
      const { knownHosts, namesSent } = state;
      state.namesSent = this.#names.length;
      const gone = [...knownHosts].filter((other) => !this.#hosts.has(other));
      for (const other of gone) knownHosts.delete(other);
      schedules.set(host, {
        type: "schedule",
        until,
        settled,
        reportEvery,
        hosts: this.#hosts.size,
        nodes: [],
        legs: [],
        grants: [],
        names: this.#names.slice(namesSent),
        end,
        peers: [],
        gone,
        spareCore,
        last,
      });
    }
    for (const plan of nodes) schedules.get(placement.hostOf(plan.number))?.nodes.push(plan);
    if (isUsers) for (const leg of legs) schedules.get(placement.hostOf(leg.node))?.legs.push(leg);
    for (const grant of grants) {
      const [a, b] = grant.ends;
      this.#addGrant(grant, a.host, b.host, schedules);
      if (a.host !== b.host) this.#addGrant(grant, b.host, a.host, schedules);
    }
    for (const [host, schedule] of schedules) {
      this.#sendFiles(host, schedule.nodes);
      this.#cluster.send(host, schedule);
    }
    this.#dispatched = until;
    return grants;
  }

  /** Sends a host the files that start at its new nodes, and those with which a cache checks what it fetches. */
  #sendFiles(host: number, nodes: readonly NodePlan[]): void {
    const { settings, contents } = this.#plan;
    const state = this.#hosts.get(host) as HostState;
    const isFirst = !state.hasCommonFiles && nodes.some(({ role }) => role.hasCommonFiles || role.cache);
    const common = isFirst ? [...settings.files.keys()].filter((file) => settings.files[file].isCommon) : [];
    const files = [...new Set([...common, ...nodes.flatMap(({ role }) => role.has)])].filter(
      (file) => !state.files.has(file) && !settings.files[file].isMadeOnDemand,
    );
    state.hasCommonFiles ||= isFirst;
    for (const file of files) state.files.add(file);
    if (files.length > 0)
      this.#cluster.send(host, { type: "content", files: files.map((file) => [file, contents[file]]) });
  }

  #launch(host: number): void {
    this.#hosts.set(host, {
      ready: false,
      files: new Set(),
      hasCommonFiles: false,
      knownHosts: new Set([host]),
      namesSent: 0,
      reached: this.#dispatched,
    });
    this.#cluster.launch(host);
  }

  #addGrant(grant: Grant, host: number, peer: number, schedules: Map<number, Schedule>): void {
    const schedule = schedules.get(host) as Schedule;
    const { knownHosts } = this.#hosts.get(host) as HostState;
    schedule.grants.push(grant);
    if (knownHosts.has(peer)) return;
    knownHosts.add(peer);
    schedule.peers.push([peer, this.#hosts.get(peer)?.address as Address]);
  }
}
