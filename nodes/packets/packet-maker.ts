import { RunError } from "../../src/base/errors.js";
import { type Random, randomStream } from "../../src/base/random.js";
import type { Clock } from "../../src/base/time.js";
import type { FileLayout } from "../../src/coding/code.js";
import { batchesFor, Encoder } from "../../src/coding/encoding/encoder.js";
import {
  firstBlockOf,
  GENERATIONS_A_FILE,
  generationCount,
  generationOf,
  generationOfBlock,
  isDivided,
} from "../../src/coding/generations.js";
import { type Coded, Form } from "../../src/coding/vector.js";
import type { Settings } from "../../src/wire/messages.js";
import type { Holdings } from "./holdings.js";
import { FIRST_SERVED_ID, type HeldPacket, IDS_A_NODE } from "./packet.js";
import { PacketSums, type Sum } from "./packet-sums.js";
import { PlainBlocks } from "./plain-blocks.js";
import { DroppedPacket, type Holder } from "./sealed-packet.js";
import type { SourceStore } from "./source-store.js";
import { WholePacket } from "./whole-packet.js";

export interface MakerNeeds {
  readonly node: { readonly id: string; readonly number: number };
  readonly settings: Pick<Settings, "seed" | "files" | "onDemand" | "radios">;
  /** The files as the coding sees them. */
  readonly layouts: readonly FileLayout[];
  readonly clock: Clock;
  readonly holder: Holder;
  readonly holdings: Holdings;
  readonly sources: SourceStore;
  /** Throws unless the node has the file, or that generation of it. */
  assertHas(file: number, generation?: number): void;
}

/** The packets that one node makes: from a file that it has, or from packets that it holds. */
export class PacketMaker {
  /** With a systematic code: how far the node has come through the plain blocks of the files that start at it. */
  readonly plainBlocks: PlainBlocks | undefined;
  readonly #needs: MakerNeeds;
  /** By file and generation. */
  readonly #encoders = new Map<number, Encoder>();
  readonly #sums: PacketSums;
  #generationStream: Random | undefined;
  #made = 0;
  readonly #mostMade: number;

  constructor(needs: MakerNeeds) {
    const { node, settings, layouts, holder } = needs;
    this.#needs = needs;
    const mayServe = settings.onDemand || settings.radios.some(({ isWired }) => isWired);
    this.#mostMade = mayServe ? FIRST_SERVED_ID : IDS_A_NODE;
    this.#sums = new PacketSums(layouts, holder, () => randomStream(settings.seed, "recoding", node.id));
    this.plainBlocks = layouts[0].code.systematic ? new PlainBlocks(layouts) : undefined;
  }

  /** A fresh packet of the `chosen` generation, or by default of a random one. */
  encode(file: number, chosen?: number): HeldPacket {
    const { holdings, clock, layouts } = this.#needs;
    const block =
      this.plainBlocks && holdings.isOwn(file) ? this.plainBlocks.next(clock.time, file, chosen) : undefined;
    if (block !== undefined) return this.block(file, block);
    const generation = chosen ?? (isDivided(layouts[file]) ? this.#drawGeneration(file) : 0);
    return this.#issue(this.#encoderOf(file, generation).next(), file, generation, 0);
  }

  /** What a node makes when it is asked to encode and has no file: a packet that cannot be sent. */
  unsendable(): HeldPacket {
    return new DroppedPacket(this.#issue({ form: Form.bitmap, bytes: new Uint8Array(0) }, 0, 0, 0), true, undefined);
  }

  block(file: number, index: number): HeldPacket {
    const layout = this.#needs.layouts[file];
    const { blocks } = layout;
    if (!(Number.isInteger(index) && index >= 0 && index < blocks)) {
      throw new RangeError(`there is no block ${index}: they are numbered 0 to ${blocks - 1}`);
    }
    const generation = generationOfBlock(layout, index);
    const coded = this.#encoderOf(file, generation).uncoded(index - firstBlockOf(layout, generation));
    return this.#issue(coded, file, generation, 0);
  }

  /** The file must start at this node. */
  whole(file: number): HeldPacket {
    const { clock, layouts, sources } = this.#needs;
    const { time } = clock;
    const fields = { id: this.#newId(), hops: 0, time, createdAt: time, file, length: layouts[file].size };
    return new WholePacket(fields, undefined, () => sources.bytesOf(file));
  }

  /** `sealed` is the list that the protocol gave. */
  recode(sealed: readonly unknown[]): HeldPacket | undefined {
    return this.#issueSum(this.#sums.random(sealed));
  }

  combine(sealed: readonly unknown[]): HeldPacket | undefined {
    return this.#issueSum(this.#sums.exact(sealed));
  }

  /** Frees any copy of a packet that has been dropped. */
  forget(packet: HeldPacket): void {
    this.#sums.forget(packet);
  }

  release(): void {
    this.#sums.release();
  }

  #drawGeneration(file: number): number {
    const { settings, node, layouts } = this.#needs;
    this.#needs.assertHas(file);
    this.#generationStream ??= randomStream(settings.seed, "generations", node.id);
    return Math.floor(this.#generationStream.double() * generationCount(layouts[file]));
  }

  #encoderOf(file: number, generation: number): Encoder {
    const key = file * GENERATIONS_A_FILE + generation;
    let encoder = this.#encoders.get(key);
    const { settings, node, layouts, holdings } = this.#needs;
    // A cache may have evicted the file since its encoder was made.
    if (!encoder || holdings.cached) this.#needs.assertHas(file, generation);
    if (encoder) return encoder;
    const { encodingStream } = settings.files[file];
    const purpose = generation === 0 ? encodingStream : `generation ${generation} ${encodingStream}`;
    encoder = new Encoder(
      generationOf(layouts[file], generation),
      holdings.sourceOf(file, generation),
      randomStream(settings.seed, purpose, node.id),
      batchesFor(layouts[file], layouts.length, holdings.isOwn(file)),
    );
    this.#encoders.set(key, encoder);
    return encoder;
  }

  #issueSum(sum: Sum | undefined): HeldPacket | undefined {
    return sum && this.#issue(sum.coded, sum.file, sum.generation, sum.hops);
  }

  #newId(): number {
    const { node } = this.#needs;
    if (this.#made === this.#mostMade)
      throw new RunError(`${node.id} has made ${this.#made} packets, which is the limit`);
    return node.number * IDS_A_NODE + this.#made++;
  }

  #issue({ form, bytes }: Coded, file: number, generation: number, hops: number): HeldPacket {
    const { clock } = this.#needs;
    return {
      id: this.#newId(),
      hops,
      time: clock.time,
      createdAt: clock.time,
      form,
      bytes,
      length: bytes.length,
      file,
      generation,
      link: undefined,
      innovative: false,
    };
  }
}
