import { RunError } from "../../src/base/errors.js";
import { RecentTable } from "../../src/base/recent-table.js";
import type { NodeKind } from "../../src/mobility/mobility.js";
import { FrameReader, FrameWriter } from "../../src/wire/frame.js";
import type { Grant } from "../../src/wire/messages.js";
import { SlabPool } from "../../src/wire/slab-pool.js";
import type { Agent } from "../agent/agent.js";
import { LinkEnd } from "../radio/link-end.js";

/** Frames by the host that they are for. A host that is listed waits for its batch, even an empty one. */
export type Batches = Map<number, Buffer[]>;

interface PeerHost {
  readonly writer: FrameWriter;
  /** The open links that lead there, by the kind of node at their far end. */
  readonly links: Record<NodeKind, number>;
}

/** Gathers what agents send into frames for each host, and hands what comes in frames to the agent that it is for. */
export class Router {
  readonly slabs = new SlabPool();
  readonly #ends = new RecentTable<LinkEnd>();
  readonly #peers = new Map<number, PeerHost>();
  readonly #step: number;

  constructor(step: number) {
    this.#step = step;
  }

  /** Makes `agent`'s end of a link. */
  open(agent: Agent, grant: Grant, side: number): LinkEnd {
    const { host, kind } = grant.ends[1 - side];
    const peer = this.#peers.get(host) ?? {
      writer: new FrameWriter(this.slabs),
      links: { vehicle: 0, infostation: 0 },
    };
    this.#peers.set(host, peer);
    peer.links[kind]++;
    const link = new LinkEnd(agent, grant, side, peer.writer);
    this.#ends.add(link);
    return link;
  }

  close(link: LinkEnd): void {
    const { peer } = link;
    (this.#peers.get(peer.host) as PeerHost).links[peer.kind]--;
    this.#ends.delete(link);
  }

  /** The hosts at the other end of open links, or of those that lead to one kind of node. */
  peerHosts(kind?: NodeKind): number[] {
    const hosts: number[] = [];
    for (const [host, { links }] of this.#peers)
      if ((kind ? links[kind] : links.vehicle + links.infostation) > 0) hosts.push(host);
    return hosts;
  }

  /** All that was sent to those hosts since the last call. */
  takeBatches(kind?: NodeKind): Batches {
    const batches: Batches = new Map();
    for (const host of this.peerHosts(kind)) batches.set(host, (this.#peers.get(host) as PeerHost).writer.take());
    return batches;
  }

  /** Takes what a host sent. */
  accept(host: number, frames: readonly Uint8Array[]): void {
    for (const frame of frames) {
      for (const record = new FrameReader(frame); record.next(); ) {
        const { time } = record;
        const link = this.#ends.get(record.address);
        if (link?.peerHost !== host || !link.isOpenAt(time, this.#step)) {
          throw new RunError(`refused a packet from host ${host} at ${time} s: its link is not open`);
        }
        link.owner.accept(link, record);
      }
    }
  }

  /** Frees the memory that is set aside for hosts to which no link leads. */
  forgetIdleHosts(): void {
    for (const [host, { links }] of this.#peers) if (links.vehicle + links.infostation === 0) this.#peers.delete(host);
  }
}
