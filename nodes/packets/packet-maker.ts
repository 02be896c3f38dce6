import { RunError } from "../../src/base/errors.js";
import { type Random, randomStream } from "../../src/base/random.js";
import type { FileLayout } from "../../src/coding/code.js";
import { combine } from "../../src/coding/encoding/combine.js";
import { batchesFor, Encoder } from "../../src/coding/encoding/encoder.js";
import { Recoder } from "../../src/coding/encoding/recoder.js";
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
import { Carousel } from "./carousel.js";
import type { Holdings } from "./holdings.js";
import { type HeldPacket, IDS_A_NODE } from "./packet.js";
import { PlainBlocks } from "./plain-blocks.js";
import { type Holder, living, Remains, unseal } from "./sealed-packet.js";

/** An agent, as the maker of its packets sees it. */
export interface Author extends Holder {
  readonly plan: { readonly id: string; readonly number: number };
  readonly settings: Settings & { readonly coded: readonly FileLayout[] };
  readonly time: number;
  readonly holdings: Holdings;
  /** It throws unless this node has the file, or that generation of it. */
  assertHas(file: number, generation?: number): void;
}

/** Each holds copies of the packets that it has summed, so only the latest of a node's are kept. */
const MOST_RECODERS = 64;

const mostHops = (packets: readonly HeldPacket[]): number =>
  packets.reduce((most, { hops }) => Math.max(most, hops), 0);

const keyOf = ({ file, generation }: HeldPacket): number => file * GENERATIONS_A_FILE + generation;

/** The packets that one node makes: from a file that it has, or from packets that it holds. */
export class PacketMaker {
  /** With a systematic code: the link whose slot is being filled. */
  link: object | undefined;
  readonly #agent: Author;
  /** By file and generation. */
  readonly #encoders = new Map<number, Encoder>();
  readonly #recoders = new Map<number, Recoder>();
  #plain: PlainBlocks | undefined;
  #generations: Random | undefined;
  #recoding: Random | undefined;
  #carousel: Carousel | undefined;
  #own: number[] | undefined;
  /** The last list to be recoded, which is most often the start of the next; each one's hops, and the most so far. */
  readonly #given: unknown[] = [];
  readonly #hops: number[] = [];
  readonly #mostHops: number[] = [];
  #made = 0;

  constructor(agent: Author) {
    this.#agent = agent;
  }

  /** With a systematic code: how far it has come through the plain blocks of the files that start here. */
  get plainBlocks(): PlainBlocks {
    this.#plain ??= new PlainBlocks(this.#agent.settings.coded);
    return this.#plain;
  }

  /** By default, of a random generation. A packet that is only `lent` must be sent before the next is made. */
  encode(file: number, chosen?: number, lent = false): HeldPacket {
    const { holdings, time } = this.#agent;
    const block = this.link && holdings.isOwn(file) ? this.plainBlocks.next(this.link, time, file, chosen) : undefined;
    if (block !== undefined) return this.block(file, block);
    const generation = chosen ?? (isDivided(this.#agent.settings.coded[file]) ? this.#drawGeneration(file) : 0);
    return this.#issue(this.#fountain(file, generation).next(lent), file, generation, 0);
  }

  /** Of one of the files that the node has. If it has none now, the packet is one that cannot be sent. */
  encodeAny(lent = false): HeldPacket {
    const { settings, plan, holdings, time } = this.#agent;
    if (!settings.catalogue) return this.encode(0, undefined, lent);
    this.#carousel ??= new Carousel(settings.files, randomStream(settings.seed, "carousel", plan.id));
    this.#own ??= holdings.concerns;
    const had = holdings.wants.size > 0 ? this.#own.filter((file) => holdings.has(file)) : this.#own;
    const file = this.#carousel.draw(had, time);
    if (file !== undefined) return this.encode(file, undefined, lent);
    return new Remains(this.#issue({ form: Form.bitmap, bytes: new Uint8Array(0) }, 0, 0, 0), true, undefined);
  }

  block(file: number, index: number): HeldPacket {
    const layout = this.#agent.settings.coded[file];
    const { blocks } = layout;
    if (!(Number.isInteger(index) && index >= 0 && index < blocks)) {
      throw new RangeError(`there is no block ${index}: they are numbered 0 to ${blocks - 1}`);
    }
    const generation = generationOfBlock(layout, index);
    const coded = this.#fountain(file, generation).uncoded(index - firstBlockOf(layout, generation));
    return this.#issue(coded, file, generation, 0);
  }

  /** `sealed` is what the protocol gave. */
  recode(sealed: readonly unknown[]): HeldPacket | undefined {
    const { groups, coded } = this.#agent.settings;
    if (groups.length > 0 || isDivided(coded[0])) return this.#recodeSome(sealed);
    if (sealed.length === 0) return undefined;
    const [recoder, given, hops, most] = [this.#recoderOf(0, 0, true), this.#given, this.#hops, this.#mostHops];
    const known = Math.min(sealed.length, most.length);
    let index = 0;
    while (index < known && sealed[index] === given[index]) index++;
    if (index < known) most.length = index;
    for (; index < sealed.length; index++) {
      if (index >= given.length || sealed[index] !== given[index]) {
        const packet = this.#open(sealed[index]);
        given[index] = sealed[index];
        hops[index] = packet.hops;
        recoder.set(index, packet);
      }
      most[index] = Math.max(hops[index], index > 0 ? most[index - 1] : 0);
    }
    return this.#issue(recoder.sum(sealed.length), 0, 0, most[sealed.length - 1]);
  }

  /** Nothing if there are no packets, or one is dropped. */
  combine(sealed: readonly unknown[]): HeldPacket | undefined {
    const packets = sealed.map((one) => living(this.#open(one, "combine"), this.#agent));
    if (packets.length === 0 || !packets.every((packet) => packet !== undefined)) return undefined;
    const [{ file, generation }] = packets;
    if (packets.some((packet) => keyOf(packet) !== keyOf(packets[0])))
      throw new TypeError("combine() takes packets of one file and one generation");
    const layout = generationOf(this.#agent.settings.coded[file], generation);
    return this.#issue(combine(layout, packets), file, generation, mostHops(packets));
  }

  /** Frees any copy of a packet that is dropped. */
  forget(packet: HeldPacket): void {
    this.#recoders.get(keyOf(packet))?.forget(packet);
  }

  release(): void {
    for (const recoder of this.#recoders.values()) recoder.release();
  }

  /** Where some may have been dropped, and they may be of several files or generations. */
  #recodeSome(sealed: readonly unknown[]): HeldPacket | undefined {
    let packets = sealed.map((one) => living(this.#open(one), this.#agent)).filter((packet) => packet !== undefined);
    if (packets.length === 0) return undefined;
    const first = keyOf(packets[0]);
    if (packets.some((packet) => keyOf(packet) !== first)) {
      const drawn = keyOf(packets[Math.floor(this.#recodingStream.double() * packets.length)]);
      packets = packets.filter((packet) => keyOf(packet) === drawn);
    }
    const [{ file, generation }] = packets;
    const recoder = this.#recoderOf(file, generation);
    for (const [index, packet] of packets.entries()) recoder.set(index, packet);
    return this.#issue(recoder.sum(packets.length), file, generation, mostHops(packets));
  }

  #open(sealed: unknown, call = "recode"): HeldPacket {
    const packet = unseal(sealed, this.#agent);
    if (!packet) throw new TypeError(`${call}() takes only packets that this node holds`);
    return packet;
  }

  get #recodingStream(): Random {
    this.#recoding ??= randomStream(this.#agent.settings.seed, "recoding", this.#agent.plan.id);
    return this.#recoding;
  }

  #recoderOf(file: number, generation: number, isOnly = false): Recoder {
    const key = file * GENERATIONS_A_FILE + generation;
    let recoder = this.#recoders.get(key);
    if (recoder) return recoder;
    if (this.#recoders.size === MOST_RECODERS) {
      const [[oldestKey, oldest]] = this.#recoders;
      oldest.release();
      this.#recoders.delete(oldestKey);
    }
    recoder = new Recoder(generationOf(this.#agent.settings.coded[file], generation), this.#recodingStream, isOnly);
    this.#recoders.set(key, recoder);
    return recoder;
  }

  #drawGeneration(file: number): number {
    const { settings, plan } = this.#agent;
    this.#agent.assertHas(file);
    this.#generations ??= randomStream(settings.seed, "generations", plan.id);
    return Math.floor(this.#generations.double() * generationCount(settings.coded[file]));
  }

  #fountain(file: number, generation: number): Encoder {
    const key = file * GENERATIONS_A_FILE + generation;
    let encoder = this.#encoders.get(key);
    if (encoder) return encoder;
    const { settings, plan, holdings } = this.#agent;
    const layout = settings.coded[file];
    const ofFile = settings.catalogue ? `encoding ${settings.files[file].id}` : "encoding";
    const random = randomStream(
      settings.seed,
      generation === 0 ? ofFile : `generation ${generation} ${ofFile}`,
      plan.id,
    );
    const batches = batchesFor(layout, settings.files.length > 1, holdings.isOwn(file));
    this.#agent.assertHas(file, generation);
    encoder = new Encoder(generationOf(layout, generation), holdings.sourceOf(file, generation), random, batches);
    this.#encoders.set(key, encoder);
    return encoder;
  }

  #issue({ form, bytes }: Coded, file: number, generation: number, hops: number): HeldPacket {
    const { plan, time } = this.#agent;
    if (this.#made === IDS_A_NODE) throw new RunError(`${plan.id} has made ${IDS_A_NODE} packets, which is the limit`);
    const id = plan.number * IDS_A_NODE + this.#made++;
    const { length } = bytes;
    return {
      id,
      hops,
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
