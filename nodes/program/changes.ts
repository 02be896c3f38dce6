import { GENERATIONS_A_FILE, generationCount, isDivided } from "../../src/coding/generations.js";
import type { Agent } from "../agent/agent.js";
import type { File, Link, Packet } from "../api/protocol.js";
import { tellsRanks } from "./several-files.js";

/** What has changed at a node since its program last heard of it. */
export class Changes {
  /** The open links, each with the counts that the program last heard. */
  readonly links = new Map<Link, { number: number; sent: number; received: number }>();
  readonly #agent: Agent;
  readonly #told = {
    time: Number.NaN,
    rank: -1,
    decoded: false,
    velocity: { x: Number.NaN, y: Number.NaN },
    links: [] as readonly Link[],
  };
  /** The generations whose ranks may have changed, where the node's own rank does not say it all. */
  readonly #touched: Set<number> | undefined;
  readonly #buffer: [handle: number, size: number][] = [];
  #used = 0;
  /** The files that requests have made wanted, and the changes in the cache. */
  readonly #wanted: number[] = [];
  readonly #cached: [file: number, state: number][] = [];

  constructor(agent: Agent) {
    this.#agent = agent;
    this.#touched = tellsRanks(agent.view, isDivided(agent.context.layouts[0])) ? new Set() : undefined;
    const { requests, context } = agent;
    const cache = requests.responder?.cache;
    requests.onWanted = (file) => {
      this.#wanted.push(file);
      for (let generation = 0; generation < generationCount(context.layouts[file]); generation++)
        this.#touched?.add(file * GENERATIONS_A_FILE + generation);
    };
    if (!cache) return;
    for (const file of cache.index.files) this.#cached.push([file, cache.stateOf(file)]);
    cache.onChange = (file, state) => this.#cached.push([file, state]);
  }

  get tellsRanks(): boolean {
    return this.#touched !== undefined;
  }

  numberOf(link: Link): number {
    return (this.links.get(link) as { number: number }).number;
  }

  touch({ file, generation }: Packet): void {
    this.#touched?.add((this.#agent.view.file(file) as File).number * GENERATIONS_A_FILE + generation);
  }

  /** A packet has gone into the buffer, or been freed. */
  moved(packet: Packet, handle: number, isIn: boolean): void {
    const used = this.#agent.files.buffer?.used as number;
    this.#buffer.push([handle, isIn ? used - this.#used : 0]);
    this.#used = used;
    this.touch(packet);
  }

  addTo(event: Record<string, unknown>): void {
    const node = this.#agent.view;
    const told = this.#told;
    const { time, rank, decoded, links } = node;
    if (time !== told.time) {
      const { position, velocity } = node;
      event.time = time;
      event.position = position;
      if (Number.isNaN(told.time) || !Object.is(velocity.x, told.velocity.x) || !Object.is(velocity.y, told.velocity.y))
        event.velocity = velocity;
      told.time = time;
      told.velocity = velocity;
    }
    if (rank !== told.rank || decoded !== told.decoded) {
      event.rank = rank;
      event.decoded = decoded;
      told.rank = rank;
      told.decoded = decoded;
    }
    if (links.length !== told.links.length || links.some((link, index) => link !== told.links[index])) {
      event.links = links.map((link) => this.numberOf(link));
      told.links = links;
    }
    const counts: number[][] = [];
    for (const [{ sent, received }, known] of this.links) {
      if (sent === known.sent && received === known.received) continue;
      known.sent = sent;
      known.received = received;
      counts.push([known.number, sent, received]);
    }
    if (counts.length > 0) event.counts = counts;
    if (this.#wanted.length > 0) {
      event.wanted = this.#wanted.splice(0);
      event.wantedBlocks = node.blocks;
    }
    if (this.#cached.length > 0) event.cached = this.#cached.splice(0);
    if (this.#buffer.length > 0) event.held = this.#buffer.splice(0);
    if (this.#touched?.size) event.ranks = this.#ranks(this.#touched);
  }

  #ranks(touched: Set<number>): unknown[][] {
    const ranks = [...touched].map((key) => {
      const file = this.#agent.files.viewOf(Math.floor(key / GENERATIONS_A_FILE));
      const generation = file.generations[key % GENERATIONS_A_FILE];
      return [file.number, file.rank, file.decoded, generation.number, generation.rank, generation.decoded];
    });
    touched.clear();
    return ranks;
  }
}
