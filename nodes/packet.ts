import { type Form, uncodedBlock } from "../src/coding/vector.js";
import { type Cargo, type FrameReader, MESSAGE } from "../src/wire/frame.js";
import type { LinkEnd } from "./link-end.js";
import type { Packet } from "./protocol.js";

/** A packet's id is its maker's node number times this, plus the count of packets that node made before it. */
export const IDS_A_NODE = 1e9;

/** A packet as its agent sees it. */
export interface HeldPacket {
  readonly id: number;
  readonly hops: number;
  readonly time: number;
  readonly form: Form;
  readonly bytes: Uint8Array;
  /** The link that it came over, unless it was made here. */
  readonly link: LinkEnd | undefined;
  /** Valid once the holder has settled. */
  innovative: boolean;
}

/** What came over a link: a packet, or a control message. */
export interface Arrival extends Omit<HeldPacket, "form"> {
  readonly form: Cargo["form"];
  readonly link: LinkEnd;
}

export type ReceivedPacket = Arrival & HeldPacket;

/** `bytes` stands in for the record's own, which do not last. */
export function arrivalOf(link: LinkEnd, { id, hops, time, form }: FrameReader, bytes: Uint8Array): Arrival {
  return { id, hops, time, form, bytes, link, innovative: false };
}

export function isPacket(arrival: Arrival): arrival is ReceivedPacket {
  return arrival.form !== MESSAGE;
}

export interface Holder {
  /** Brings the rank, and `innovative` on every held packet, up to date for a protocol that asks. */
  catchUp(): void;
}

let open: (packet: object, holder: Holder) => HeldPacket | undefined;

/** A packet as a protocol sees it: the bytes are out of its reach. */
export class SealedPacket implements Packet {
  readonly #held: HeldPacket;
  readonly #holder: Holder;

  static {
    open = (packet, holder) => (#held in packet && packet.#holder === holder ? packet.#held : undefined);
  }

  constructor(held: HeldPacket, holder: Holder) {
    this.#held = held;
    this.#holder = holder;
  }

  get id(): number {
    return this.#held.id;
  }

  get hops(): number {
    return this.#held.hops;
  }

  get arrivedAt(): number {
    return this.#held.time;
  }

  get innovative(): boolean {
    this.#holder.catchUp();
    return this.#held.innovative;
  }

  get block(): number | undefined {
    return uncodedBlock(this.#held);
  }

  toJSON(): Omit<Packet, "innovative"> {
    return { id: this.id, hops: this.hops, arrivedAt: this.arrivedAt, block: this.block };
  }
}

/** What a protocol handed back, if it is a packet of `holder`. */
export function unseal(packet: unknown, holder: Holder): HeldPacket | undefined {
  return typeof packet === "object" && packet !== null ? open(packet, holder) : undefined;
}
