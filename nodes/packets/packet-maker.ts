import { RunError } from "../../src/base/errors.js";
import { randomStream } from "../../src/base/random.js";
import type { FileLayout } from "../../src/coding/code.js";
import { Encoder } from "../../src/coding/encoder.js";
import { Recoder } from "../../src/coding/recoder.js";
import type { SourceBlocks } from "../../src/coding/source-blocks.js";
import type { Coded } from "../../src/coding/vector.js";
import { type HeldPacket, IDS_A_NODE } from "./packet.js";
import { type Holder, unseal } from "./sealed-packet.js";

/** An agent, as the maker of its packets sees it. */
export interface Author extends Holder {
  readonly plan: { readonly id: string; readonly number: number };
  readonly settings: { readonly seed: number; readonly coded: FileLayout };
  readonly time: number;
  /** The file. It throws if this node does not have it. */
  source(): SourceBlocks;
}

/** The packets that one node makes: from the file, if it has it, or from packets that it holds. */
export class PacketMaker {
  readonly #agent: Author;
  #encoder: Encoder | undefined;
  #recoder: Recoder | undefined;
  /** The last list to be recoded, which is most often the start of the next, and the hops of its packets. */
  readonly #given: unknown[] = [];
  readonly #hops: number[] = [];
  #made = 0;

  constructor(agent: Author) {
    this.#agent = agent;
  }

  /** A packet that is only `lent` must be sent before the next is made. */
  encode(lent = false): HeldPacket {
    return this.#issue(this.#fountain().next(lent), 0);
  }

  block(index: number): HeldPacket {
    const { blocks } = this.#agent.settings.coded;
    if (!(Number.isInteger(index) && index >= 0 && index < blocks)) {
      throw new RangeError(`there is no block ${index}: they are numbered 0 to ${blocks - 1}`);
    }
    return this.#issue(this.#fountain().uncoded(index), 0);
  }

  /** `sealed` is what the protocol gave. */
  recode(sealed: readonly unknown[]): HeldPacket | undefined {
    const { settings, plan } = this.#agent;
    this.#recoder ??= new Recoder(settings.coded, randomStream(settings.seed, "recoding", plan.id));
    if (sealed.length === 0) return undefined;
    let hops = 0;
    for (let index = 0; index < sealed.length; index++) {
      if (index >= this.#given.length || sealed[index] !== this.#given[index]) {
        const packet = unseal(sealed[index], this.#agent);
        if (!packet) throw new TypeError("recode() takes only packets that this node holds");
        this.#given[index] = sealed[index];
        this.#hops[index] = packet.hops;
        this.#recoder.set(index, packet);
      }
      if (this.#hops[index] > hops) hops = this.#hops[index];
    }
    return this.#issue(this.#recoder.sum(sealed.length), hops);
  }

  release(): void {
    this.#recoder?.release();
  }

  #fountain(): Encoder {
    const { settings, plan } = this.#agent;
    this.#encoder ??= new Encoder(
      settings.coded,
      this.#agent.source(),
      randomStream(settings.seed, "encoding", plan.id),
    );
    return this.#encoder;
  }

  #issue({ form, bytes }: Coded, hops: number): HeldPacket {
    const { plan, time } = this.#agent;
    if (this.#made === IDS_A_NODE) throw new RunError(`${plan.id} has made ${IDS_A_NODE} packets, which is the limit`);
    const id = plan.number * IDS_A_NODE + this.#made++;
    return { id, hops, time, createdAt: time, form, bytes, link: undefined, innovative: false };
  }
}
