import { uncodedBlock } from "../../src/coding/vector.js";
import type { Packet } from "../api/protocol.js";
import { type HeldPacket, IDS_A_NODE } from "./packet.js";

export interface Holder {
  /** Brings the rank, and `innovative` on every held packet, up to date for a protocol that asks. */
  catchUp(): void;
  /** The id of the node with this number. */
  nameOf(node: number): string;
  headerOf(packet: HeldPacket): unknown;
}

let open: (packet: object, holder: Holder) => HeldPacket | undefined;

/** A packet as a protocol sees it: the bytes are out of its reach. */
export class SealedPacket implements Packet {
  readonly #held: HeldPacket;
  readonly #holder: Holder;
  /** Protocols scan old packets for their ids, and the bytes of those have left the cache. */
  readonly #id: number;
  #header: unknown;

  static {
    open = (packet, holder) => (#held in packet && packet.#holder === holder ? packet.#held : undefined);
  }

  constructor(held: HeldPacket, holder: Holder) {
    this.#held = held;
    this.#holder = holder;
    this.#id = held.id;
  }

  get id(): number {
    return this.#id;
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

  get origin(): string {
    return this.#holder.nameOf(Math.floor(this.#id / IDS_A_NODE));
  }

  get createdAt(): number {
    return this.#held.createdAt;
  }

  get header(): unknown {
    this.#header ??= this.#holder.headerOf(this.#held);
    return this.#header;
  }

  toJSON(): Pick<Packet, "id" | "hops" | "arrivedAt" | "block"> {
    return { id: this.id, hops: this.hops, arrivedAt: this.arrivedAt, block: this.block };
  }
}

/** What a protocol handed back, if it is a packet of `holder`. */
export function unseal(packet: unknown, holder: Holder): HeldPacket | undefined {
  return typeof packet === "object" && packet !== null ? open(packet, holder) : undefined;
}
