import { RunError } from "../../src/base/errors.js";
import { RecentTable } from "../../src/base/recent-table.js";
import { FrameReader, FrameWriter } from "../../src/wire/frame.js";
import type { Grant, Settings } from "../../src/wire/messages.js";
import { SlabPool } from "../../src/wire/slab-pool.js";
import type { Agent } from "../agent/agent.js";
import { LinkEnd } from "../radio/link-end.js";

/** Frames by the host that they are for. A host that is listed waits for its batch, even an empty one. */
export type Batches = Map<number, Buffer[]>;

/** Open links: all of them, or only those whose far end receives packets, or only those whose far end does not. */
export type LinkFilter = "all" | "toReceivers" | "toSources";

interface PeerHost {
  readonly writer: FrameWriter;
  /** How many open links lead there. */
  readonly links: Record<LinkFilter, number>;
}

/** Gathers what agents send into frames for each host, and hands what comes in frames to the agent that it is for. */
export class Router {
  readonly slabs = new SlabPool();
  readonly #settings: Settings;
  readonly #onArrival: (agent: Agent) => void;
  readonly #ends = new RecentTable<LinkEnd<Agent>>();
  readonly #peers = new Map<number, PeerHost>();

  constructor(settings: Settings, onArrival: (agent: Agent) => void) {
    this.#settings = settings;
    this.#onArrival = onArrival;
  }

  /** Makes `agent`'s end of a link. */
  open(agent: Agent, grant: Grant, side: number): LinkEnd {
    const { host } = grant.ends[1 - side];
    const peer = this.#peers.get(host) ?? {
      writer: new FrameWriter(this.slabs),
      links: { all: 0, toReceivers: 0, toSources: 0 },
    };
    this.#peers.set(host, peer);
    const link = new LinkEnd(agent, grant, side, this.#settings, peer.writer);
    this.#ends.add(link);
    this.#count(link, 1);
    return link;
  }

  close(link: LinkEnd): void {
    this.#ends.delete(link.key);
    this.#count(link, -1);
  }

  /** The hosts at the other end of open links. This host may be among them. */
  peerHosts(filter: LinkFilter = "all"): number[] {
    const hosts: number[] = [];
    for (const [host, { links }] of this.#peers) if (links[filter] > 0) hosts.push(host);
    return hosts;
  }

  /** All that was sent to those hosts since the last call. */
  takeBatches(filter: LinkFilter = "all"): Batches {
    const batches: Batches = new Map();
    for (const host of this.peerHosts(filter)) batches.set(host, (this.#peers.get(host) as PeerHost).writer.take());
    return batches;
  }

  /** Takes what a host sent. */
  accept(host: number, frames: readonly Uint8Array[]): void {
    for (let place = 0; place < frames.length; place++) {
      for (const record = new FrameReader(frames[place]); record.next(); ) {
        if (record.bytesFollow) record.wholeBytes = frames[++place];
        const link = this.#ends.get(record.address);
        if (link?.peerHost !== host || !link.isOpenAt(record.time, this.#settings.step)) {
          throw new RunError(`refused a packet from host ${host} at ${record.time} s: its link is not open`);
        }
        link.owner.accept(link, record);
        this.#onArrival(link.owner);
      }
    }
  }

  /** Frees the memory that is set aside for hosts to which no link leads. */
  forgetIdleHosts(): void {
    for (const [host, { links }] of this.#peers) if (links.all === 0) this.#peers.delete(host);
  }

  #count({ peer }: LinkEnd, change: number): void {
    const { links } = this.#peers.get(peer.host) as PeerHost;
    links.all += change;
    links[peer.receivesPackets ? "toReceivers" : "toSources"] += change;
  }
}
