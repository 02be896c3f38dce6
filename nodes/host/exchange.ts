import { Pull, Push } from "zeromq";
import { RunError } from "../../src/base/errors.js";
import { timerDelay } from "../../src/base/time.js";
import { type Address, connect, listen } from "../../src/wire/endpoints.js";
import { context } from "../../src/wire/gate.js";
import type { Launch } from "../../src/wire/launch.js";
import { pack, unpack } from "../../src/wire/message-pack.js";
import type { AgentSet } from "./agent-set.js";
import { Loopback } from "./loopback.js";
import type { Batches } from "./router.js";

/** The sender has taken in all that was sent to it through the step `taken`. `earliestWork` is for an `IdleAgreement`. */
type Header = [host: number, step: number, taken: number, earliestWork: number];

interface Batch {
  step: number;
  earliestWork: number;
  frames: Buffer[];
}

/** A peer answers a handshake only between two pieces of work, however long those are. */
const OPTIONS = { context, linger: 0, handshakeInterval: 0 };
/** A connection is also cut when its peer dies, and the orchestrator should hear that from where it happened. */
const BLAME_MS = 1000;
/** V8 starts a full collection when 64 MiB of such memory have gathered. */
const MOST_UNFREED_BYTES = 2 ** 24;

/**
 * A host's sockets to other hosts, and to itself. A batch for another is one message: a header, then flat frames.
 * No host can be more than a few schedules ahead of another, so the queues need no limit of their own, and never drop.
 */
export class Exchange {
  /** Milliseconds spent waiting for other hosts. */
  waited = 0;
  readonly host: number;
  readonly #launch: Launch;
  readonly #onCut: (error: RunError) => void;
  readonly #inlet = new Pull({ ...OPTIONS, receiveHighWaterMark: 0 });
  readonly #loopback = new Loopback();
  readonly #outlets = new Map<number, Push>();
  /** What has come and is not yet used, by sender. */
  readonly #waiting = new Map<number, Batch[]>();
  /** For each host, the last step of which it is known to have taken in all its batches, in this run. */
  readonly #taken = new Map<number, number>();
  #receivedBytes = 0;

  constructor(launch: Launch, onCut: (error: RunError) => void) {
    this.host = launch.host;
    this.#launch = launch;
    this.#onCut = onCut;
  }

  /** Returns the address at which other hosts reach this one. */
  async open(): Promise<Address> {
    const { address, publicKey } = await listen(this.#inlet, this.#launch.endpoints, `host-${this.host}`);
    await this.#loopback.open();
    return { address, publicKey };
  }

  connect(host: number, peer: Address): void {
    const { endpoints, remote } = this.#launch;
    const outlet = new Push({ ...OPTIONS, sendHighWaterMark: 0 });
    if (remote) {
      // ZeroMQ would connect again without telling anyone, and the frames that were on their way would be lost.
      const wait = timerDelay(remote.timeout);
      Object.assign(outlet, { heartbeatInterval: 1000, heartbeatTimeout: wait, connectTimeout: wait });
      const blame = (what: string, advice = ""): void => {
        const error = new RunError(`host ${this.host} ${what} host ${host}, at ${peer.address}${advice}`);
        setTimeout(() => this.#onCut(error), BLAME_MS);
      };
      outlet.events.on("disconnect", () => blame("lost its connection to"));
      outlet.events.on("connect:retry", () => blame("cannot reach", ". That host's --listen chooses another address"));
    }
    connect(outlet, peer, endpoints.network);
    this.#outlets.set(host, outlet);
  }

  disconnect(host: number): void {
    this.#outlets.get(host)?.close();
    this.#outlets.delete(host);
    this.#waiting.delete(host);
    this.#taken.delete(host);
  }

  /** Call before each run, whose steps start afresh. */
  restart(): void {
    this.#taken.clear();
  }

  /** Call once this host has received all that it will of `step`, and of those before it. */
  acknowledge(step: number): void {
    this.#taken.set(this.host, step);
  }

  /** The last step of which every host that this one sends to is known to have taken in all. */
  get acknowledged(): number {
    let least = this.#takenBy(this.host);
    for (const host of this.#outlets.keys()) least = Math.min(least, this.#takenBy(host));
    return least;
  }

  /** Other hosts wait even for an empty batch, but this one need not. */
  withoutOwnEmpty(batches: Batches): Batches {
    if (batches.get(this.host)?.length === 0) batches.delete(this.host);
    return batches;
  }

  async send(step: number, batches: Batches, earliestWork = -Infinity): Promise<void> {
    let header: Uint8Array | undefined;
    for (const [host, frames] of batches) {
      if (host === this.host) {
        await this.#loopback.send(step, frames);
      } else {
        header ??= pack([this.host, step, this.#takenBy(this.host), earliestWork] satisfies Header);
        await (this.#outlets.get(host) as Push).send([header, ...frames]);
      }
    }
  }

  /** Waits for the next batch of each of `hosts`, and hands it to `router`. Returns the least `earliestWork` in them. */
  async receive(
    step: number,
    hosts: Iterable<number>,
    { router, solving }: Pick<AgentSet, "router" | "solving">,
  ): Promise<number> {
    let earliestWork = Infinity;
    for (const host of hosts) {
      if (host === this.host) {
        this.#hand(router, host, await this.#loopback.receive(step));
      } else {
        const batch = await this.#receiveFrom(host, step, solving);
        earliestWork = Math.min(earliestWork, batch.earliestWork);
        this.#hand(router, host, batch.frames);
      }
    }
    return earliestWork;
  }

  /** Whether so much has been received since this was last true that the frames should be freed. */
  shouldFreeFrames(): boolean {
    if (this.#receivedBytes < MOST_UNFREED_BYTES) return false;
    this.#receivedBytes = 0;
    return true;
  }

  #hand(router: AgentSet["router"], host: number, frames: readonly Buffer[]): void {
    for (const { length } of frames) this.#receivedBytes += length;
    router.accept(host, frames);
  }

  async #receiveFrom(host: number, step: number, solving: AgentSet["solving"]): Promise<Batch> {
    const queue = this.#queueOf(host);
    while (queue.length === 0) {
      if (!this.#inlet.readable && solving.solveOne()) continue;
      const began = performance.now();
      const [header, ...frames] = await this.#inlet.receive();
      this.waited += performance.now() - began;
      const [sender, sentIn, taken, earliestWork] = unpack<Header>(header);
      this.#taken.set(sender, taken);
      this.#queueOf(sender).push({ step: sentIn, earliestWork, frames });
    }
    const [batch] = queue.splice(0, 1);
    if (batch.step !== step) throw new RunError(`host ${host} sent step ${batch.step} where step ${step} was due`);
    return batch;
  }

  #takenBy(host: number): number {
    return this.#taken.get(host) ?? -Infinity;
  }

  #queueOf(host: number): Batch[] {
    const queue = this.#waiting.get(host) ?? [];
    this.#waiting.set(host, queue);
    return queue;
  }
}
