import { GENERATIONS_A_FILE, isDivided } from "../../src/coding/generations.js";
import type { Agent } from "../agent/agent.js";
import type { File, Link, Packet } from "../api/protocol.js";

/** What has changed at a node since its program last heard of it. */
export class Changes {
  /** With the counts that the program last heard. */
  readonly links = new Map<Link, { number: number; sent: number; received: number }>();
  readonly #agent: Agent;
  readonly #told = {
    time: Number.NaN,
    rank: -1,
    decoded: false,
    x: Number.NaN,
    y: Number.NaN,
    links: [] as readonly Link[],
  };
  /** The generations whose ranks may have changed, where the node's own rank does not say it all. */
  readonly #touched: Set<number> | undefined;
  readonly #buffer: [handle: number, size: number][] = [];
  #used = 0;

  constructor(agent: Agent) {
    const { catalogue, coded } = agent.settings;
    this.#agent = agent;
    this.#touched = catalogue || isDivided(coded[0]) ? new Set() : undefined;
  }

  numberOf(link: Link): number {
    return (this.links.get(link) as { number: number }).number;
  }

  touch({ file, generation }: Packet): void {
    this.#touched?.add((this.#agent.view.file(file) as File).number * GENERATIONS_A_FILE + generation);
  }

  /** A packet has gone into the buffer, or been let go. */
  moved(packet: Packet, handle: number, isIn: boolean): void {
    const used = this.#agent.buffer?.used as number;
    this.#buffer.push([handle, isIn ? used - this.#used : 0]);
    this.#used = used;
    this.touch(packet);
  }

  addTo(event: Record<string, unknown>): void {
    const [node, told] = [this.#agent.view, this.#told];
    const { time, rank, decoded, links } = node;
    if (time !== told.time) {
      const { position, velocity } = node;
      [event.time, event.position] = [time, position];
      if (Number.isNaN(told.time) || !Object.is(velocity.x, told.x) || !Object.is(velocity.y, told.y))
        event.velocity = velocity;
      [told.time, told.x, told.y] = [time, velocity.x, velocity.y];
    }
    if (rank !== told.rank || decoded !== told.decoded) {
      [event.rank, event.decoded] = [rank, decoded];
      [told.rank, told.decoded] = [rank, decoded];
    }
    if (links.length !== told.links.length || links.some((link, index) => link !== told.links[index])) {
      event.links = links.map((link) => this.numberOf(link));
      told.links = links;
    }
    const counts: number[][] = [];
    for (const [{ sent, received }, known] of this.links) {
      if (sent === known.sent && received === known.received) continue;
      [known.sent, known.received] = [sent, received];
      counts.push([known.number, sent, received]);
    }
    if (counts.length > 0) event.counts = counts;
    if (this.#buffer.length > 0) event.held = this.#buffer.splice(0);
    if (this.#touched?.size) event.ranks = this.#ranks(this.#touched);
  }

  #ranks(touched: Set<number>): unknown[][] {
    const ranks = [...touched].map((key) => {
      const file = this.#agent.fileView(Math.floor(key / GENERATIONS_A_FILE));
      const generation = file.generations[key % GENERATIONS_A_FILE];
      return [file.number, file.rank, file.decoded, generation.number, generation.rank, generation.decoded];
    });
    touched.clear();
    return ranks;
  }
}
