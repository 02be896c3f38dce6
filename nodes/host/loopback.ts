import { Pull, Push } from "zeromq";
import { context } from "../../src/wire/gate.js";

const ADDRESS = "inproc://packets";

/** The sockets from a host to itself. Its batches go without a header, which would double what a step pays for them. */
export class Loopback {
  readonly #inlet = new Pull({ context, linger: 0, receiveHighWaterMark: 0 });
  readonly #outlet = new Push({ context, linger: 0, sendHighWaterMark: 0 });
  /** What is on its way. An empty batch crosses no socket. */
  readonly #sent: { step: number; isEmpty: boolean }[] = [];

  async open(): Promise<void> {
    await this.#inlet.bind(ADDRESS);
    this.#outlet.connect(ADDRESS);
  }

  send(step: number, frames: Buffer[]): Promise<void> | undefined {
    this.#sent.push({ step, isEmpty: frames.length === 0 });
    return frames.length > 0 ? this.#outlet.send(frames) : undefined;
  }

  /** The oldest batch, which must have been sent in `step`. */
  receive(step: number): Promise<Buffer[]> | Buffer[] {
    const batch = this.#sent.shift();
    if (batch?.step !== step) throw new Error(`a host sent itself step ${batch?.step} where step ${step} was due`);
    return batch.isEmpty ? [] : this.#inlet.receive();
  }
}
