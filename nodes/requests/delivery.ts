import type { FileLayout } from "../../src/coding/code.js";
import { generationOfBlock } from "../../src/coding/generations.js";
import type { HeldPacket } from "../packets/packet.js";
import type { FetchedCopy } from "./fetched-copy.js";
import { blocksIn, type Ranges } from "./messages.js";
import type { ServedPackets } from "./served-packets.js";

/** A turn has this many packets more than the rank that a vehicle lacks. Over GF(2), that is enough three times in four. */
const SPARE = 2;

interface Part {
  readonly generation: number;
  /** The fresh packets that are still owed. */
  owed: number;
  fountain?: (time: number) => HeldPacket;
}

/** An infostation's sending of one file to one vehicle. */
export class Delivery {
  readonly file: number;
  /** Undefined if the file starts at the infostation. */
  readonly copy: FetchedCopy | undefined;
  /** Whether the vehicle has been told that it has had all that it lacked. */
  isReported = false;
  readonly #layout: FileLayout;
  readonly #packets: ServedPackets;
  /** The plain blocks that are owed. They are sent in this order, as far as that is known yet. */
  #blocks = new Set<number>();
  #order: readonly number[] = [];
  #placeInOrder = 0;
  /** The generations that the vehicle lacks. Those before `#place` are owed nothing more. */
  #parts: Part[] = [];
  #place = 0;
  #extras = 0;

  constructor(file: number, copy: FetchedCopy | undefined, layout: FileLayout, packets: ServedPackets) {
    this.file = file;
    this.copy = copy;
    this.#layout = layout;
    this.#packets = packets;
  }

  /** Whether the vehicle has had as many packets as it lacked. */
  get isPaid(): boolean {
    return this.#blocks.size === 0 && this.#place === this.#parts.length;
  }

  /** A file that is on its way can only be sent as plain blocks. A systematic code starts with those in any case. */
  owe(lacks: Ranges): void {
    const layout = this.#layout;
    const blocks = blocksIn(lacks);
    const arriving = this.copy?.isWhole === false ? this.copy.order : undefined;
    const isPlain = arriving !== undefined || layout.code.systematic === true;
    const spare = layout.code.field === 256 || layout.blocks === 1 ? 0 : SPARE;
    this.#parts = [];
    for (const block of blocks) {
      const generation = generationOfBlock(layout, block);
      if (this.#parts.at(-1)?.generation !== generation) this.#parts.push({ generation, owed: spare });
      this.#parts[this.#parts.length - 1].owed++;
    }
    this.#blocks = new Set(isPlain ? blocks : []);
    this.#order = arriving ?? blocks;
    this.#placeInOrder = 0;
    this.#place = isPlain ? this.#parts.length : 0;
    this.isReported = false;
  }

  /** The next packet that is owed. There is none while all the blocks that are owed have yet to arrive. */
  nextOwed(time: number): HeldPacket | undefined {
    while (this.#blocks.size > 0 && this.#placeInOrder < this.#order.length) {
      const block = this.#order[this.#placeInOrder++];
      if (this.#blocks.delete(block)) return this.#packets.block(this.file, block, time);
    }
    const part = this.#parts[this.#place];
    if (!part) return undefined;
    const packet = this.#fresh(part, time);
    if (--part.owed === 0) this.#place++;
    return packet;
  }

  /** A fresh packet beyond those that were owed, in case some were lost or redundant. */
  nextExtra(time: number): HeldPacket | undefined {
    if (!this.isPaid || this.copy?.isWhole === false || this.#parts.length === 0) return undefined;
    return this.#fresh(this.#parts[this.#extras++ % this.#parts.length], time);
  }

  #fresh(part: Part, time: number): HeldPacket {
    part.fountain ??= this.#packets.fountain(this.file, part.generation, this.isPaid ? 1 : part.owed);
    return part.fountain(time);
  }
}
