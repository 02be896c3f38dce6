import type { FileDescription } from "../../src/wire/messages.js";
import type { File, Packet } from "../api/protocol.js";
import type { Holdings } from "../packets/holdings.js";
import type { PacketMaker } from "../packets/packet-maker.js";
import { type Holder, SealedPacket } from "../packets/sealed-packet.js";

export interface FileOwner extends Holder {
  readonly holdings: Holdings;
  readonly maker: PacketMaker;
  /** Throws if another node's protocol is running. */
  assertOwn(): void;
  /** The same, and if the protocol has said that it does not look at what vehicles send it. */
  assertMayReadRank(): void;
}

/** A `file` that a protocol gets. Its methods work when taken off the object. */
export class FileView implements File {
  readonly id: string;
  readonly number: number;
  readonly size: number;
  readonly blocks: number;
  readonly popularity: number;
  readonly createdAt: number;
  readonly expiresAt: number;
  readonly for: readonly string[];
  readonly isMessage: boolean;
  readonly isOwn: boolean;
  readonly wanted: boolean;
  readonly #owner: FileOwner;

  constructor(owner: FileOwner, number: number, file: FileDescription) {
    this.#owner = owner;
    this.id = file.id;
    this.number = number;
    this.size = file.size;
    this.blocks = file.blocks;
    this.popularity = file.popularity;
    this.createdAt = file.at;
    this.expiresAt = file.expires;
    this.for = Object.freeze(file.for);
    this.isMessage = file.isMessage;
    this.isOwn = owner.holdings.isOwn(number);
    this.wanted = owner.holdings.wants.has(number);
    Object.freeze(this);
  }

  get rank(): number {
    this.#owner.catchUp(this.number);
    const holding = this.#owner.holdings.find(this.number);
    return this.isOwn ? this.blocks : (holding?.download?.ranks.rank ?? holding?.heldRank.rank ?? 0);
  }

  get decoded(): boolean {
    this.#owner.assertMayReadRank();
    return this.#owner.holdings.has(this.number);
  }

  readonly encode = (): Packet => {
    this.#owner.assertOwn();
    return new SealedPacket(this.#owner.maker.encode(this.number), this.#owner);
  };

  readonly block = (index: number): Packet => {
    this.#owner.assertOwn();
    return new SealedPacket(this.#owner.maker.block(this.number, index), this.#owner);
  };
}
