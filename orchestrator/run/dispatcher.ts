import { type Contact, groupOf, type NodePlan } from "../../src/mobility/mobility.js";
import { slotRate } from "../../src/radio/air/air-interface.js";
import type { MediumSettings } from "../../src/radio/dot11p/medium.js";
import { isUserCode } from "../../src/scenario/scenario.js";
import { dialects } from "../../src/wire/dialects.js";
import type { Address } from "../../src/wire/endpoints.js";
import type { Grant, GrantedNode, ProtocolDescription, Report, Schedule, Settings } from "../../src/wire/messages.js";
import type { Cluster } from "../hosts/cluster.js";
import { HostCount } from "./host-count.js";
import { MediumService } from "./medium-service.js";
import type { Placement } from "./placement.js";
import type { TimeSlice } from "./time-slices.js";

interface HostState {
  address?: Address;
  ready: boolean;
  /** The files whose bytes it has. */
  stocked: Set<number>;
  hasInfostation: boolean;
  /** The hosts whose address it has. */
  knows: Set<number>;
  /** How many nodes' ids it has. */
  named: number;
  /** The last step of the last schedule that it finished. */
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
  /** As the hosts understood them, once one is ready. */
  protocols: ProtocolDescription[] = [];
  /** On 802.11p. */
  medium: MediumService | undefined;
  readonly #cluster: Cluster;
  readonly #plan: DispatchPlan;
  readonly #hosts = new Map<number, HostState>();
  readonly #names: Schedule["names"] = [];
  readonly #dialectOf: (plan: NodePlan) => number;
  #isEarly = false;
  #pipelined = false;
  /** Where the number of hosts follows the work. */
  #count: HostCount | undefined;
  #links = 0;
  #dispatched = -Infinity;

  constructor(cluster: Cluster, plan: DispatchPlan) {
    this.#cluster = cluster;
    this.#plan = plan;
    this.#dialectOf = dialects(plan.settings);
  }

  /** The last step that every host has finished. */
  get reached(): number {
    let least = this.#dispatched;
    for (const { reached } of this.#hosts.values()) least = Math.min(least, reached);
    return least;
  }

  /** Call before the first slice. */
  startMedium(settings: MediumSettings): void {
    this.medium = new MediumService(settings, this.#plan.settings.step, {
      progress: () => [...this.#hosts].map(([host, { reached }]): [number, number] => [host, reached]),
      hostOf: (node) => this.#plan.placement.findHost(node),
      answer: (host, outcomes) => this.#cluster.send(host, { type: "outcomes", outcomes }),
    });
  }

  hear(host: number, report: Report): void {
    const state = this.#hosts.get(host) as HostState;
    if (report.type === "hello") {
      state.address = report.address;
      if (!this.#isEarly) this.#setUp(host);
    } else if (report.type === "ready") {
      state.ready = true;
      this.protocols = report.protocols;
      this.#pipelined = report.pipelined;
    } else if (report.type === "reached") {
      state.reached = report.step;
      this.#plan.placement.weigh(host, report.load.backlog);
      this.#count?.weigh(host, report.load);
      this.medium?.advance();
    } else if (report.type === "frames") {
      this.medium?.submit(host, report.step, report.frames);
    }
  }

  /** Starts the first host's process while other work goes on. It is told nothing until `startHosts`. */
  startEarly(): void {
    this.#isEarly = true;
    this.#launch(0);
  }

  /** Starts those of the hosts that are not running, and waits until they are ready. */
  async startHosts(hosts: Iterable<number>): Promise<void> {
    if (this.#isEarly && this.#hosts.get(0)?.address) this.#setUp(0);
    this.#isEarly = false;
    for (const host of hosts) if (!this.#hosts.has(host)) this.#launch(host);
    await this.#cluster.until(() => [...this.#hosts.values()].every(({ ready }) => ready));
  }

  /** Starts `most` hosts if they can run ahead of each other. In lockstep it starts one, and others as they pay. */
  async startUseful(most: number): Promise<void> {
    const { settings, placement, cores } = this.#plan;
    // A built-in loads at no cost, so there is no need to learn from one host whether to start the others.
    // Only on the ideal channel can they run ahead.
    const mayNeedOne = settings.protocols.some(isUserCode) || settings.air.channel !== "ideal";
    await this.startHosts(Array(mayNeedOne ? 1 : most).keys());
    placement.dealTo(this.#pipelined ? most : 1);
    if (this.#pipelined) return this.startHosts(Array(most).keys());
    this.#count = new HostCount(most, cores);
  }

  /** Ends the hosts that are no longer needed, and finds a running one for each new node. */
  async admit(slice: TimeSlice): Promise<void> {
    const { placement } = this.#plan;
    if (this.#count) placement.dealTo(this.#count.for(slice));
    for (const host of this.#count && this.#dispatched === -Infinity
      ? [...this.#hosts.keys()].slice(placement.hosts)
      : []) {
      this.#hosts.delete(host);
      await this.#cluster.discard(host);
    }
    for (const host of placement.retire(this.reached)) {
      this.#cluster.dismiss(host);
      this.#hosts.delete(host);
      this.medium?.advance();
    }
    await this.startHosts(slice.nodes.map((plan) => placement.place(plan)));
  }

  /** Sends the schedules for a slice whose nodes are admitted, and returns the grants in them. */
  dispatch({ until, nodes, legs, contacts, end, last }: TimeSlice): Grant[] {
    const { placement, settings } = this.#plan;
    const grants = this.#grant(contacts);
    this.medium?.add({ nodes, legs, grants, end });
    const settled = this.reached;
    const spareCore = 2 * placement.hosts <= this.#plan.cores;
    const schedules = new Map<number, Schedule>();
    // Names serve only `packet.origin`, and legs the node's position and velocity, which no built-in reads.
    const isUsers = settings.protocols.some(isUserCode);
    if (isUsers) for (const { number, id } of nodes) this.#names.push([number, id]);
    for (const [host, state] of this.#hosts) {
      const { knows, named } = state;
      state.named = this.#names.length;
      const gone = [...knows].filter((other) => !this.#hosts.has(other));
      for (const other of gone) knows.delete(other);
      schedules.set(host, {
        type: "schedule",
        until,
        settled,
        nodes: [],
        legs: [],
        grants: [],
        names: this.#names.slice(named),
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
      this.#enter(grant, a.host, b.host, schedules);
      if (a.host !== b.host) this.#enter(grant, b.host, a.host, schedules);
    }
    for (const [host, schedule] of schedules) {
      this.#stock(host, schedule.nodes);
      this.#cluster.send(host, schedule);
    }
    this.#dispatched = until;
    return grants;
  }

  /** Sends a host the files that start at its new nodes, and no others. */
  #stock(host: number, nodes: readonly NodePlan[]): void {
    const { settings, contents } = this.#plan;
    const state = this.#hosts.get(host) as HostState;
    const isFirst = !state.hasInfostation && nodes.some(({ kind }) => kind === "infostation");
    const common = isFirst ? [...settings.files.keys()].filter((file) => settings.files[file].isEverywhere) : [];
    const files = [...new Set([...common, ...nodes.flatMap(({ role }) => role?.has ?? [])])].filter(
      (file) => !state.stocked.has(file),
    );
    state.hasInfostation ||= isFirst;
    for (const file of files) state.stocked.add(file);
    if (files.length > 0)
      this.#cluster.send(host, { type: "content", files: files.map((file) => [file, contents[file]]) });
  }

  #launch(host: number): void {
    this.#hosts.set(host, {
      ready: false,
      stocked: new Set(),
      hasInfostation: false,
      knows: new Set([host]),
      named: 0,
      reached: this.#dispatched,
    });
    this.#cluster.launch(host);
  }

  #setUp(host: number): void {
    this.#cluster.send(host, { type: "setup", settings: this.#plan.settings });
  }

  #grant(contacts: readonly Contact[]): Grant[] {
    const { placement, settings } = this.#plan;
    const ends = new Map<NodePlan, GrantedNode>();
    const end = (plan: NodePlan): GrantedNode => {
      const { number, id, kind } = plan;
      if (!ends.has(plan)) {
        const host = placement.hostOf(number);
        ends.set(plan, { number, id, kind, group: groupOf(plan), host, dialect: this.#dialectOf(plan) });
      }
      return ends.get(plan) as GrantedNode;
    };
    return contacts.map(({ a, b, open, close }) => ({
      link: this.#links++,
      open,
      close,
      slotRate: slotRate(settings.air, a.kind, b.kind),
      ends: [end(a), end(b)],
    }));
  }

  #enter(grant: Grant, host: number, peer: number, schedules: Map<number, Schedule>): void {
    const schedule = schedules.get(host) as Schedule;
    const { knows } = this.#hosts.get(host) as HostState;
    schedule.grants.push(grant);
    if (knows.has(peer)) return;
    knows.add(peer);
    schedule.peers.push([peer, this.#hosts.get(peer)?.address as Address]);
  }
}
