import { RunError } from "../../src/base/errors.js";
import { randomStream } from "../../src/base/random.js";
import type { FileLayout } from "../../src/coding/code.js";
import { batchesFor, Encoder, plainBlock } from "../../src/coding/encoding/encoder.js";
import { firstBlockOf, generationOf, generationOfBlock } from "../../src/coding/generations.js";
import type { Coded } from "../../src/coding/vector.js";
import { FIRST_SERVED_ID, type HeldPacket, IDS_A_NODE } from "../packets/packet.js";
import type { SourceStore } from "../packets/source-store.js";

export interface ServedPacketsNeeds {
  readonly node: { readonly id: string; readonly number: number };
  readonly seed: number;
  /** The files as the coding sees them. */
  readonly layouts: readonly FileLayout[];
  readonly sources: SourceStore;
}

/** An encoder serves one vehicle, so its first batch has the packets that the vehicle lacks, up to this many. */
const LARGEST_BATCH = 512;
/** Its later batches are only for the moment until the vehicle says that it is done. */
const LATER_BATCH = 64;

/**
 * Makes the packets with which a node answers requests and fetches. Their ids and their random numbers are apart from
 * those of the protocol's packets. The node must have the blocks that it sends.
 */
export class ServedPackets {
  readonly #needs: ServedPacketsNeeds;
  #made = FIRST_SERVED_ID;
  #encoders = 0;

  constructor(needs: ServedPacketsNeeds) {
    this.#needs = needs;
  }

  block(file: number, index: number, time: number): HeldPacket {
    const { layouts, sources } = this.#needs;
    const layout = layouts[file];
    const generation = generationOfBlock(layout, index);
    const source = sources.original(file, generation);
    const coded = plainBlock(generationOf(layout, generation), source, index - firstBlockOf(layout, generation));
    return this.#issue(coded, file, generation, time);
  }

  /** Returns a function that gives fresh packets of a generation. About `expected` of them will be taken. */
  fountain(file: number, generation: number, expected: number): (time: number) => HeldPacket {
    const { node, seed, layouts, sources } = this.#needs;
    const [, usual] = batchesFor(layouts[file], Infinity, true);
    const most = Math.min(usual, Math.max(LATER_BATCH, Math.min(expected, LARGEST_BATCH)));
    const encoder = new Encoder(
      generationOf(layouts[file], generation),
      sources.original(file, generation),
      randomStream(seed, `serving ${this.#encoders++}`, node.id),
      [Math.max(1, Math.min(expected, most)), most],
    );
    return (time) => this.#issue(encoder.next(), file, generation, time);
  }

  #issue({ form, bytes }: Coded, file: number, generation: number, time: number): HeldPacket {
    const { node } = this.#needs;
    if (this.#made === IDS_A_NODE)
      throw new RunError(`${node.id} has served ${IDS_A_NODE - FIRST_SERVED_ID} packets, which is the limit`);
    const id = node.number * IDS_A_NODE + this.#made++;
    const { length } = bytes;
    return {
      id,
      hops: 0,
      time,
      createdAt: time,
      form,
      bytes,
      length,
      file,
      generation,
      link: undefined,
      innovative: false,
    };
  }
}

export const isServed = (id: number): boolean => id % IDS_A_NODE >= FIRST_SERVED_ID;
