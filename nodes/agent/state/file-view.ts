import { firstBlockOf, generationCount, generationOf } from "../../../src/coding/generations.js";
import type { FileDescription } from "../../../src/wire/messages.js";
import type { File, Generation, Packet } from "../../api/protocol.js";
import type { Holdings } from "../../packets/holdings.js";
import type { PacketMaker } from "../../packets/packet-maker.js";
import { type Holder, SealedPacket } from "../../packets/sealed-packet.js";

export interface FileOwner extends Holder {
  readonly holdings: Holdings;
  readonly maker: PacketMaker;
  /** Throws if another node's protocol is running. */
  assertOwn(): void;
  /** The same, and if the protocol has said that it does not look at what vehicles send it. */
  assertMayReadRank(): void;
}

class GenerationView implements Generation {
  readonly number: number;
  readonly first: number;
  readonly blocks: number;
  readonly #owner: FileOwner;
  readonly #file: File;

  constructor(owner: FileOwner, file: File, number: number) {
    const layout = owner.layoutOf(file.number);
    this.#owner = owner;
    this.#file = file;
    this.number = number;
    this.first = firstBlockOf(layout, number);
    this.blocks = generationOf(layout, number).blocks;
    Object.freeze(this);
  }

  get rank(): number {
    this.#owner.updateRank(this.#file.number);
    const holding = this.#owner.holdings.find(this.#file.number);
    const hasAll = this.#file.isOwn || holding?.hasWholeCopy || this.#owner.holdings.cached?.has(this.#file.number);
    return hasAll ? this.blocks : ((holding?.download?.ranks ?? holding?.heldRank)?.rankIn(this.number) ?? 0);
  }

  get decoded(): boolean {
    this.#owner.assertMayReadRank();
    return this.#owner.holdings.has(this.#file.number, this.number);
  }

  readonly encode = (): Packet => {
    this.#owner.assertOwn();
    return new SealedPacket(this.#owner.maker.encode(this.#file.number, this.number), this.#owner);
  };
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
  readonly isForAny: boolean;
  readonly isMessage: boolean;
  readonly isOwn: boolean;
  declare readonly wanted: boolean;
  readonly field: 2 | 256;
  readonly #owner: FileOwner;
  #generations: readonly Generation[] | undefined;
  #encode: (() => Packet) | undefined;
  #block: ((index: number) => Packet) | undefined;

  /** A request makes a file wanted. This is each view's own property, so that `{ ...file }` has it. */
  static readonly #wanted: PropertyDescriptor = {
    enumerable: true,
    get(this: FileView): boolean {
      return this.#owner.holdings.wants.has(this.number);
    },
  };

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
    this.field = file.code.field ?? 2;
    this.isForAny = file.isForAny;
    this.isMessage = file.isMessage;
    this.isOwn = owner.holdings.isOwn(number);
    if (file.answers !== undefined) Object.defineProperty(this, "isOwn", { get: () => owner.holdings.isOwn(number) });
    Object.defineProperty(this, "wanted", FileView.#wanted);
    Object.freeze(this);
  }

  get generations(): readonly Generation[] {
    const length = generationCount(this.#owner.layoutOf(this.number));
    this.#generations ??= Object.freeze(
      Array.from({ length }, (_, number) => new GenerationView(this.#owner, this, number)),
    );
    return this.#generations;
  }

  get rank(): number {
    this.#owner.updateRank(this.number);
    const holding = this.#owner.holdings.find(this.number);
    return this.isOwn || holding?.hasWholeCopy || this.#owner.holdings.cached?.has(this.number)
      ? this.blocks
      : (holding?.download?.ranks.rank ?? holding?.heldRank.rank ?? 0);
  }

  get decoded(): boolean {
    this.#owner.assertMayReadRank();
    return this.#owner.holdings.has(this.number);
  }

  // Made when asked for, since a vehicle may hear of thousands of files and encode none.
  get encode(): () => Packet {
    this.#encode ??= () => {
      this.#owner.assertOwn();
      return new SealedPacket(this.#owner.maker.encode(this.number), this.#owner);
    };
    return this.#encode;
  }

  get block(): (index: number) => Packet {
    this.#block ??= (index) => {
      this.#owner.assertOwn();
      return new SealedPacket(this.#owner.maker.block(this.number, index), this.#owner);
    };
    return this.#block;
  }

  get whole(): () => Packet {
    return () => {
      this.#owner.assertOwn();
      if (!this.isOwn)
        throw new TypeError(`"${this.id}" does not start at this node. Pass on the packet that onWhole got`);
      return new SealedPacket(this.#owner.maker.whole(this.number), this.#owner);
    };
  }
}
