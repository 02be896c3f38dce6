import { Pull, Push } from "zeromq";
import { RunError } from "../src/errors.js";
import { type Endpoints, listen } from "../src/wire/endpoints.js";
import { pack, unpack } from "../src/wire/message-pack.js";
import type { Parcels, Roster } from "./roster.js";

type Header = [host: number, step: number];

const SELF = "inproc://packets";

/**
 * A host's sockets to other hosts, and to itself. A parcel is one message: a header, then flat frames. No host can
 * be more than a few schedules ahead of another, so the queues need no limit of their own, and never drop.
 */
export class Exchange {
  readonly #host: number;
  readonly #inlet = new Pull({ linger: 0, receiveHighWaterMark: 0 });
  readonly #outlets = new Map<number, Push>();
  /** What has come and is not yet used, by sender. */
  readonly #waiting = new Map<number, { step: number; frames: Buffer[] }[]>();

  constructor(host: number) {
    this.#host = host;
  }

  /** Returns the address at which other hosts reach this one. */
  async open(endpoints: Endpoints): Promise<string> {
    await this.#inlet.bind(SELF);
    this.connect(this.#host, SELF);
    return listen(this.#inlet, endpoints, `host-${this.#host}`);
  }

  connect(host: number, address: string): void {
    const outlet = new Push({ linger: 0, sendHighWaterMark: 0 });
    outlet.connect(address);
    this.#outlets.set(host, outlet);
  }

  disconnect(host: number): void {
    this.#outlets.get(host)?.close();
    this.#outlets.delete(host);
    this.#waiting.delete(host);
  }

  async send(step: number, parcels: Parcels): Promise<void> {
    const header = pack([this.#host, step] satisfies Header);
    for (const [host, frames] of parcels) await (this.#outlets.get(host) as Push).send([header, ...frames]);
  }

  /** Waits for the next parcel of each of `hosts`, and hands it to `roster`. */
  async receive(step: number, hosts: Iterable<number>, roster: Roster): Promise<void> {
    for (const host of hosts) {
      const queue = this.#queueOf(host);
      while (queue.length === 0) {
        if (host !== this.#host && !this.#inlet.readable && roster.solveOne()) continue;
        const [header, ...frames] = await this.#inlet.receive();
        const [sender, sentIn] = unpack<Header>(header);
        this.#queueOf(sender).push({ step: sentIn, frames });
      }
      const [parcel] = queue.splice(0, 1);
      if (parcel.step !== step) throw new RunError(`host ${host} sent step ${parcel.step} where step ${step} was due`);
      roster.accept(host, parcel.frames);
    }
  }

  #queueOf(host: number): { step: number; frames: Buffer[] }[] {
    const queue = this.#waiting.get(host) ?? [];
    this.#waiting.set(host, queue);
    return queue;
  }
}
