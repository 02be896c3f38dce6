import type { FileLayout } from "../../src/coding/code.js";
import { firstBlockOf, generationOf } from "../../src/coding/generations.js";
import { blocksOf, type Form, uncodedBlock } from "../../src/coding/vector.js";
import type { Packet } from "../api/protocol.js";
import { type HeldPacket, IDS_A_NODE } from "./packet.js";

export interface Holder {
  /** Brings the rank of a file, and `innovative` on each of its packets, up to date for a protocol that asks. */
  catchUp(file: number): void;
  /** The ids of the node, and of the file, with this number. */
  nameOf(node: number): string;
  fileIdOf(file: number): string;
  layoutOf(file: number): FileLayout;
  headerOf(packet: HeldPacket): unknown;
}

const NO_BYTES = new Uint8Array(0);

/** What is left of a packet whose bytes are let go. */
export class Remains implements HeldPacket {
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
  /** Of a second copy: the first, which it stands for while that lasts. */
  readonly original: SealedPacket | undefined;
  /** The last slot in which a protocol chose it. */
  chosenIn = -1;
  readonly #verdict: boolean | HeldPacket;

  /** Until its verdict `isKnown`, the decoder has the packet anyway. */
  constructor(packet: HeldPacket, isKnown: boolean, original: SealedPacket | undefined) {
    this.id = packet.id;
    this.hops = packet.hops;
    this.time = packet.time;
    this.createdAt = packet.createdAt;
    this.form = packet.form;
    this.file = packet.file;
    this.generation = packet.generation;
    this.block = blockOf(packet);
    this.original = original;
    this.#verdict = packet instanceof Remains ? packet.#verdict : isKnown ? packet.innovative : packet;
  }

  get innovative(): boolean {
    return typeof this.#verdict === "boolean" ? this.#verdict : this.#verdict.innovative;
  }
}

function blockOf(packet: HeldPacket): number | undefined {
  return packet instanceof Remains ? packet.block : uncodedBlock(packet);
}

let open: (packet: object, holder: Holder) => HeldPacket | undefined;
let empty: (packet: SealedPacket, isKnown: boolean, original: SealedPacket | undefined) => void;

/** A packet as a protocol sees it: the bytes are out of its reach. */
export class SealedPacket implements Packet {
  #held: HeldPacket;
  readonly #holder: Holder;
  /** Protocols scan old packets for their ids, and the bytes of those have left the cache. */
  readonly #id: number;
  #header: unknown;

  static {
    open = (packet, holder) => (#held in packet && packet.#holder === holder ? packet.#held : undefined);
    empty = (packet, isKnown, original) => {
      packet.#header = packet.header;
      packet.#held = new Remains(packet.#held, isKnown, original);
    };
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
    this.#holder.catchUp(this.#held.file);
    return this.#held.innovative;
  }

  get block(): number | undefined {
    const [block, { file, generation }] = [blockOf(this.#held), this.#held];
    return block === undefined || generation === 0
      ? block
      : block + firstBlockOf(this.#holder.layoutOf(file), generation);
  }

  get generation(): number {
    return this.#held.generation;
  }

  get blocks(): readonly number[] {
    const { block } = this;
    if (block !== undefined) return [block];
    const held = living(this.#held, this.#holder);
    if (!held) throw new TypeError("this packet was dropped, and its blocks went with it. Read them as it arrives");
    const layout = this.#holder.layoutOf(held.file);
    const first = firstBlockOf(layout, held.generation);
    return blocksOf(held, generationOf(layout, held.generation).blocks).map((index) => first + index);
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

  get file(): string {
    return this.#holder.fileIdOf(this.#held.file);
  }

  get dropped(): boolean {
    return this.#held instanceof Remains && (this.#held.original?.dropped ?? true);
  }

  toJSON(): Pick<Packet, "id" | "hops" | "arrivedAt" | "block"> {
    return { id: this.id, hops: this.hops, arrivedAt: this.arrivedAt, block: this.block };
  }
}

/** What a protocol handed back, if it is a packet of `holder`: perhaps only its `Remains`. */
export function unseal(packet: unknown, holder: Holder): HeldPacket | undefined {
  return typeof packet === "object" && packet !== null ? open(packet, holder) : undefined;
}

/** The packet itself, or the first copy that it stands for. Undefined if that is dropped. */
export function living(packet: HeldPacket, holder: Holder): HeldPacket | undefined {
  const held = packet instanceof Remains ? unseal(packet.original, holder) : packet;
  return held instanceof Remains ? undefined : held;
}

/** Lets go of a packet's bytes, however long the protocol keeps its handle. */
export function bury(packet: SealedPacket, isKnown: boolean, original?: SealedPacket): void {
  empty(packet, isKnown, original);
}
