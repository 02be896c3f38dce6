import { RunError } from "../../src/base/errors.js";
import { type Random, randomStream } from "../../src/base/random.js";
import type { FileLayout } from "../../src/coding/code.js";
import { Encoder } from "../../src/coding/encoder.js";
import { Recoder } from "../../src/coding/recoder.js";
import type { SourceBlocks } from "../../src/coding/source-blocks.js";
import { type Coded, Form } from "../../src/coding/vector.js";
import type { Settings } from "../../src/wire/messages.js";
import { Carousel } from "./carousel.js";
import type { Holdings } from "./holdings.js";
import { type HeldPacket, IDS_A_NODE } from "./packet.js";
import { type Holder, living, Remains, unseal } from "./sealed-packet.js";

/** An agent, as the maker of its packets sees it. */
export interface Author extends Holder {
  readonly plan: { readonly id: string; readonly number: number };
  readonly settings: Settings & { readonly coded: readonly FileLayout[] };
  readonly time: number;
  readonly holdings: Holdings;
  /** It throws if this node does not have the file. */
  source(file: number): SourceBlocks;
}

/** The packets that one node makes: from a file that it has, or from packets that it holds. */
export class PacketMaker {
  readonly #agent: Author;
  readonly #encoders = new Map<number, Encoder>();
  readonly #recoders = new Map<number, Recoder>();
  #recoding: Random | undefined;
  #carousel: Carousel | undefined;
  #own: number[] | undefined;
  /** The last list to be recoded, which is most often the start of the next, and its packets. */
  readonly #given: unknown[] = [];
  readonly #hops: number[] = [];
  #made = 0;

  constructor(agent: Author) {
    this.#agent = agent;
  }

  /** A packet that is only `lent` must be sent before the next is made. */
  encode(file: number, lent = false): HeldPacket {
    return this.#issue(this.#fountain(file).next(lent), file, 0);
  }

  /** Of one of the files that the node has. If it has none now, the packet is one that cannot be sent. */
  encodeAny(lent = false): HeldPacket {
    const { settings, plan, holdings, time } = this.#agent;
    if (!settings.catalogue) return this.encode(0, lent);
    this.#carousel ??= new Carousel(settings.files, randomStream(settings.seed, "carousel", plan.id));
    this.#own ??= holdings.concerns;
    const had = holdings.wants.size > 0 ? this.#own.filter((file) => holdings.has(file)) : this.#own;
    const file = this.#carousel.draw(had, time);
    if (file !== undefined) return this.encode(file, lent);
    return new Remains(this.#issue({ form: Form.bitmap, bytes: new Uint8Array(0) }, 0, 0), true, undefined);
  }

  block(file: number, index: number): HeldPacket {
    const { blocks } = this.#agent.settings.coded[file];
    if (!(Number.isInteger(index) && index >= 0 && index < blocks)) {
      throw new RangeError(`there is no block ${index}: they are numbered 0 to ${blocks - 1}`);
    }
    return this.#issue(this.#fountain(file).uncoded(index), file, 0);
  }

  /** `sealed` is what the protocol gave. */
  recode(sealed: readonly unknown[]): HeldPacket | undefined {
    if (this.#agent.settings.groups.length > 0) return this.#recodeSome(sealed);
    if (sealed.length === 0) return undefined;
    const recoder = this.#recoderOf(0);
    let hops = 0;
    for (let index = 0; index < sealed.length; index++) {
      if (index >= this.#given.length || sealed[index] !== this.#given[index]) {
        const packet = this.#open(sealed[index]);
        this.#given[index] = sealed[index];
        this.#hops[index] = packet.hops;
        recoder.set(index, packet);
      }
      if (this.#hops[index] > hops) hops = this.#hops[index];
    }
    return this.#issue(recoder.sum(sealed.length), 0, hops);
  }

  /** Frees any copy of a packet that is dropped. */
  forget(packet: HeldPacket): void {
    this.#recoders.get(packet.file)?.forget(packet);
  }

  release(): void {
    for (const recoder of this.#recoders.values()) recoder.release();
  }

  /** Where some may have been dropped, and they may be of several files. */
  #recodeSome(sealed: readonly unknown[]): HeldPacket | undefined {
    let packets = sealed.map((one) => living(this.#open(one), this.#agent)).filter((packet) => packet !== undefined);
    if (packets.length === 0) return undefined;
    if (packets.some(({ file }) => file !== packets[0].file)) {
      const { file } = packets[Math.floor(this.#recodingStream.double() * packets.length)];
      packets = packets.filter((packet) => packet.file === file);
    }
    const recoder = this.#recoderOf(packets[0].file);
    for (const [index, packet] of packets.entries()) recoder.set(index, packet);
    const hops = packets.reduce((most, packet) => Math.max(most, packet.hops), 0);
    return this.#issue(recoder.sum(packets.length), packets[0].file, hops);
  }

  #open(sealed: unknown): HeldPacket {
    const packet = unseal(sealed, this.#agent);
    if (!packet) throw new TypeError("recode() takes only packets that this node holds");
    return packet;
  }

  get #recodingStream(): Random {
    this.#recoding ??= randomStream(this.#agent.settings.seed, "recoding", this.#agent.plan.id);
    return this.#recoding;
  }

  #recoderOf(file: number): Recoder {
    if (!this.#recoders.has(file))
      this.#recoders.set(file, new Recoder(this.#agent.settings.coded[file], this.#recodingStream));
    return this.#recoders.get(file) as Recoder;
  }

  #fountain(file: number): Encoder {
    let encoder = this.#encoders.get(file);
    if (encoder) return encoder;
    const { settings, plan } = this.#agent;
    const random = randomStream(
      settings.seed,
      settings.catalogue ? `encoding ${settings.files[file].id}` : "encoding",
      plan.id,
    );
    encoder = new Encoder(settings.coded[file], this.#agent.source(file), random, settings.files.length > 1);
    this.#encoders.set(file, encoder);
    return encoder;
  }

  #issue({ form, bytes }: Coded, file: number, hops: number): HeldPacket {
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
      generation: 0,
      link: undefined,
      innovative: false,
    };
  }
}
