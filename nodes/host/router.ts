import { RunError } from "../../src/base/errors.js";
import type { NodeKind } from "../../src/mobility/mobility.js";
import { CARRIER, FrameReader, FrameWriter } from "../../src/wire/frame.js";
import type { Grant } from "../../src/wire/messages.js";
import { SlabPool } from "../../src/wire/slab-pool.js";
import type { Agent } from "../agent/agent.js";
import { endNumber, LinkEnd } from "../radio/link-end.js";

/** Frames by the host that they are for. A host that is listed waits for its batch, even an empty one. */
export type Batches = Map<number, Buffer[]>;

/** Gathers what agents send into frames for each host, and hands what comes in frames to the agent that it is for. */
export class Router {
  readonly slabs = new SlabPool();
  readonly #ends = new Map<number, { link: LinkEnd; agent: Agent }>();
  readonly #writers = new Map<number, FrameWriter>();

  /** Makes `agent`'s end of a link. */
  open(agent: Agent, grant: Grant, side: number): LinkEnd {
    const { host } = grant.ends[1 - side];
    const writer = this.#writers.get(host) ?? new FrameWriter(this.slabs);
    this.#writers.set(host, writer);
    const link = new LinkEnd(agent.settings, grant, side, writer);
    this.#ends.set(endNumber(grant.link, side), { link, agent });
    return link;
  }

  close({ grant, side }: LinkEnd): void {
    this.#ends.delete(endNumber(grant.link, side));
  }

  /** The hosts at the other end of open links, or of those that lead to one kind of node. */
  peerHosts(kind?: NodeKind): Set<number> {
    const hosts = new Set<number>();
    for (const { link } of this.#ends.values())
      if (kind === undefined || link.peer.kind === kind) hosts.add(link.peer.host);
    return hosts;
  }

  /** All that was sent to those hosts since the last call. */
  takeBatches(kind?: NodeKind): Batches {
    const batches: Batches = new Map();
    for (const host of this.peerHosts(kind)) batches.set(host, (this.#writers.get(host) as FrameWriter).take());
    return batches;
  }

  /** Takes what a host sent. */
  accept(host: number, frames: readonly Uint8Array[]): void {
    for (const frame of frames) {
      for (const record = new FrameReader(frame); record.next(); ) {
        const { time } = record;
        const end = this.#ends.get(record.link);
        if (end?.link.peer.host !== host || !(time >= end.link.grant.open && time <= end.link.grant.close)) {
          throw new RunError(`refused a packet from host ${host} at ${time} s: its link is not open`);
        }
        if (record.form === CARRIER) end.agent.transmitter.sense?.(end.link, record.bytes());
        else end.agent.accept(end.link, record);
      }
    }
  }

  /** Frees the memory that is set aside for hosts to which no link leads. */
  forgetIdleHosts(): void {
    const peers = this.peerHosts();
    for (const host of this.#writers.keys()) if (!peers.has(host)) this.#writers.delete(host);
  }
}
