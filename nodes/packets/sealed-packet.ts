import type { FileLayout } from "../../src/coding/code.js";
import { firstBlockOf, generationOf } from "../../src/coding/generations.js";
import { blocksOf, type Form, uncodedBlock } from "../../src/coding/vector.js";
import type { Packet } from "../api/protocol.js";
import { type HeldPacket, IDS_A_NODE } from "./packet.js";
import { isWhole } from "./whole-packet.js";

/** The node that holds a packet. Only that node can open it. */
export interface Holder {
  /** Brings the rank of a file, and `innovative` on each of its packets, up to date for a protocol that asks. */
  updateRank(file: number): void;
  /** The id of the node with this number. */
  nameOf(node: number): string;
  fileIdOf(file: number): string;
  layoutOf(file: number): FileLayout;
  headerOf(packet: HeldPacket): unknown;
}

const NO_BYTES = new Uint8Array(0);

/** What is still known of a packet whose bytes have been freed. */
export class DroppedPacket implements HeldPacket {
  readonly id: number;
  readonly hops: number;
  readonly time: number;
  readonly createdAt: number;
  readonly form: Form;
  readonly file: number;
  readonly generation: number;
  /** Within its generation. */
  readonly block: number | undefined;
  readonly bytes = NO_BYTES;
  readonly length = 0;
  readonly link = undefined;
  /** If the buffer already had this packet when it arrived: the stored copy, which is sent in its place. */
  readonly storedCopy: SealedPacket | undefined;
  /** The last slot in which a protocol chose it. */
  chosenIn = -1;
  /** Whether it was innovative; or, while the decoder has yet to find that out, the packet that the decoder holds. */
  readonly #innovative: boolean | HeldPacket;

  constructor(packet: HeldPacket, isInnovativeKnown: boolean, storedCopy: SealedPacket | undefined) {
    this.id = packet.id;
    this.hops = packet.hops;
    this.time = packet.time;
    this.createdAt = packet.createdAt;
    this.form = packet.form;
    this.file = packet.file;
    this.generation = packet.generation;
    this.block = blockOf(packet);
    this.storedCopy = storedCopy;
    if (packet instanceof DroppedPacket) this.#innovative = packet.#innovative;
    else this.#innovative = isInnovativeKnown ? packet.innovative : packet;
  }

  get innovative(): boolean {
    return typeof this.#innovative === "boolean" ? this.#innovative : this.#innovative.innovative;
  }
}

function blockOf(packet: HeldPacket): number | undefined {
  return packet instanceof DroppedPacket ? packet.block : uncodedBlock(packet);
}

// These two reach into a SealedPacket. They are no methods of it, since a protocol could call those.
let open: (packet: object, holder: Holder) => HeldPacket | undefined;
let empty: typeof freeBytes;

/** A packet as a protocol sees it: the bytes are out of its reach. */
export class SealedPacket implements Packet {
  #held: HeldPacket;
  readonly #holder: Holder;
  #header: unknown;

  static {
    open = (packet, holder) => (#held in packet && packet.#holder === holder ? packet.#held : undefined);
    empty = (packet, isInnovativeKnown, storedCopy) => {
      packet.#header = packet.header;
      packet.#held = new DroppedPacket(packet.#held, isInnovativeKnown, storedCopy);
    };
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
    this.#holder.updateRank(this.#held.file);
    return this.#held.innovative;
  }

  get block(): number | undefined {
    const block = blockOf(this.#held);
    const { file, generation } = this.#held;
    return block === undefined ? undefined : block + firstBlockOf(this.#holder.layoutOf(file), generation);
  }

  get generation(): number {
    return this.#held.generation;
  }

  get blocks(): readonly number[] {
    const { block } = this;
    if (block !== undefined) return [block];
    const held = withBytes(this.#held, this.#holder);
    if (!held) throw new TypeError("this packet was dropped, and its blocks went with it. Read them as it arrives");
    const layout = this.#holder.layoutOf(held.file);
    if (isWhole(held)) return [...Array(layout.blocks).keys()];
    const first = firstBlockOf(layout, held.generation);
    return blocksOf(held, generationOf(layout, held.generation).blocks).map((index) => first + index);
  }

  get origin(): string {
    return this.#holder.nameOf(Math.floor(this.#held.id / IDS_A_NODE));
  }

  get createdAt(): number {
    return this.#held.createdAt;
  }

  get header(): unknown {
    this.#header ??= this.#holder.headerOf(this.#held);
    return this.#header;
  }

  get file(): string {
    return this.#holder.fileIdOf(this.#held.file);
  }

  get isWhole(): boolean {
    return isWhole(this.#held);
  }

  get dropped(): boolean {
    return this.#held instanceof DroppedPacket && (this.#held.storedCopy?.dropped ?? true);
  }

  toJSON(): Pick<Packet, "id" | "hops" | "arrivedAt" | "block"> {
    return { id: this.id, hops: this.hops, arrivedAt: this.arrivedAt, block: this.block };
  }
}

/** Opens what a protocol has handed back, if that is a packet of `holder`. The result may be a `DroppedPacket`. */
export function unseal(packet: unknown, holder: Holder): HeldPacket | undefined {
  return typeof packet === "object" && packet !== null ? open(packet, holder) : undefined;
}

/** The packet itself, or the stored copy that is sent in its place. Undefined if the node no longer has the bytes. */
export function withBytes(packet: HeldPacket, holder: Holder): HeldPacket | undefined {
  if (!(packet instanceof DroppedPacket)) return packet;
  const stored = unseal(packet.storedCopy, holder);
  return stored instanceof DroppedPacket ? undefined : stored;
}

/** Frees a packet's bytes, however long the protocol keeps its handle. */
export function freeBytes(packet: SealedPacket, isInnovativeKnown: boolean, storedCopy?: SealedPacket): void {
  empty(packet, isInnovativeKnown, storedCopy);
}
