import { Pull, Push } from "zeromq";
import { RunError } from "../src/errors.js";
import { type Endpoints, listen } from "../src/wire/endpoints.js";
import { decodeFrame, encodeFrame, RECORD_OVERHEAD, type Transmission } from "../src/wire/frame.js";
import { pack, unpack } from "../src/wire/message-pack.js";
import type { Route } from "./link-end.js";

type Header = [host: number, step: number, last: boolean];

const SELF = "inproc://packets";
/** A step's traffic beyond this many bytes goes in further frames. */
const FRAME_SIZE = 2 ** 24;

interface Parcel {
  step: number;
  transmissions: Transmission[];
  complete: boolean;
}

function* frames(transmissions: readonly Transmission[]): Generator<[frame: Buffer, last: boolean]> {
  let first = 0;
  let size = 0;
  for (let i = 0; i < transmissions.length; i++) {
    if (size >= FRAME_SIZE) {
      yield [encodeFrame(transmissions.slice(first, i)), false];
      first = i;
      size = 0;
    }
    size += RECORD_OVERHEAD + transmissions[i].bytes.length;
  }
  yield [encodeFrame(first === 0 ? transmissions : transmissions.slice(first)), true];
}

/**
 * A host's sockets to other hosts, and to itself. Two hosts that share an open link swap a frame in every step, and
 * neither goes on without the other's. So no queue holds more than a step from one peer, and none needs a limit.
 */
export class Exchange {
  /** Bytes taken in so far. */
  received = 0;
  readonly #host: number;
  readonly #inlet = new Pull({ linger: 0, receiveHighWaterMark: 0 });
  readonly #outlets = new Map<number, Push>();
  /** What has come and is not yet used, by sender. A peer can be one parcel ahead. */
  readonly #parcels = new Map<number, Parcel[]>();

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
    this.#parcels.set(host, this.#parcels.get(host) ?? []);
  }

  disconnect(host: number): void {
    this.#outlets.get(host)?.close();
    this.#outlets.delete(host);
    this.#parcels.delete(host);
  }

  async send(step: number, { host, transmissions }: Route): Promise<void> {
    for (const [frame, last] of frames(transmissions)) {
      await (this.#outlets.get(host) as Push).send([pack([this.#host, step, last] satisfies Header), frame]);
    }
  }

  /** All that `host` sent in `step`. */
  async receive(step: number, host: number): Promise<Transmission[]> {
    const parcels = this.#parcels.get(host) as Parcel[];
    while (!parcels[0]?.complete) this.#file(await this.#inlet.receive());
    const parcel = parcels.shift() as Parcel;
    if (parcel.step !== step) throw new RunError(`host ${host} sent step ${parcel.step} where step ${step} was due`);
    return parcel.transmissions;
  }

  #file([header, frame]: Buffer[]): void {
    const [host, step, last] = unpack<Header>(header);
    const parcels = this.#parcels.get(host) ?? [];
    this.#parcels.set(host, parcels);
    if (parcels.at(-1)?.complete !== false) parcels.push({ step, transmissions: [], complete: false });
    const parcel = parcels[parcels.length - 1];
    decodeFrame(frame, parcel.transmissions);
    parcel.complete = last;
    this.received += frame.length;
  }
}
