import type { Random } from "../../src/base/random.js";
import type { FileLayout } from "../../src/coding/code.js";
import { combine } from "../../src/coding/encoding/combine.js";
import { Recoder } from "../../src/coding/encoding/recoder.js";
import { GENERATIONS_A_FILE, generationCount, generationOf } from "../../src/coding/generations.js";
import type { Coded } from "../../src/coding/vector.js";
import type { HeldPacket } from "./packet.js";
import { DroppedPacket, type Holder, unseal, withBytes } from "./sealed-packet.js";
import { isWhole } from "./whole-packet.js";

/** A sum of packets. Its `hops` are the most that any of them has. */
export interface Sum extends Pick<HeldPacket, "file" | "generation" | "hops"> {
  coded: Coded;
}

/** Each recoder holds copies of the packets that it has summed, so a node keeps only its latest ones. */
const MOST_RECODERS = 64;

const keyOf = ({ file, generation }: HeldPacket): number => file * GENERATIONS_A_FILE + generation;

/** Sums the packets that one node holds. The lists that it is given are as a protocol wrote them. */
export class PacketSums {
  readonly #layouts: readonly FileLayout[];
  readonly #holder: Holder;
  readonly #newStream: () => Random;
  #stream: Random | undefined;
  /** By file and generation. */
  readonly #recoders = new Map<number, Recoder>();
  /**
   * The last list that was summed, if all of it could be, and for each place in it the most hops up to there. A
   * protocol's next list mostly starts with the same packets, which then need not be looked at again.
   */
  #last: { sealed: unknown[]; mostHops: number[]; first: HeldPacket } | undefined;

  constructor(layouts: readonly FileLayout[], holder: Holder, newStream: () => Random) {
    this.#layouts = layouts;
    this.#holder = holder;
    this.#newStream = newStream;
  }

  /** The sum of exactly these packets. There is none if the list is empty, or if a packet in it has been dropped. */
  exact(sealed: readonly unknown[]): Sum | undefined {
    const packets = sealed.map((one) => withBytes(this.#open(one, "combine"), this.#holder));
    if (packets.length === 0 || !packets.every((packet) => packet !== undefined)) return undefined;
    if (packets.some((packet) => keyOf(packet) !== keyOf(packets[0])))
      throw new TypeError("combine() takes packets of one file and one generation");
    return sumOfPackets(packets, combine(generationOf(this.#layouts[packets[0].file], packets[0].generation), packets));
  }

  /** A random sum. Dropped packets are left out. Of several generations, that of a random packet is taken. */
  random(sealed: readonly unknown[]): Sum | undefined {
    if (sealed.length === 0) return undefined;
    const sum = this.#sumOfAll(sealed);
    if (sum) return sum;
    this.#last = undefined;
    let packets = sealed.map((one) => withBytes(this.#open(one), this.#holder)).filter((one) => one !== undefined);
    if (packets.length === 0) return undefined;
    const first = keyOf(packets[0]);
    if (packets.some((packet) => keyOf(packet) !== first)) {
      const drawn = keyOf(packets[Math.floor(this.#random.double() * packets.length)]);
      packets = packets.filter((packet) => keyOf(packet) === drawn);
    }
    const recoder = this.#recoderOf(packets[0]);
    for (const [index, packet] of packets.entries()) recoder.set(index, packet);
    return sumOfPackets(packets, recoder.sum(packets.length));
  }

  /** Frees any copy of a packet that has been dropped. */
  forget(packet: HeldPacket): void {
    this.#recoders.get(keyOf(packet))?.forget(packet);
    if (this.#last && keyOf(this.#last.first) === keyOf(packet)) this.#last = undefined;
  }

  release(): void {
    for (const recoder of this.#recoders.values()) recoder.release();
  }

  /** Undefined unless all the packets are of one generation, and none has been dropped. */
  #sumOfAll(sealed: readonly unknown[]): Sum | undefined {
    if (!this.#last || this.#last.sealed[0] !== sealed[0])
      this.#last = { sealed: [], mostHops: [], first: this.#open(sealed[0]) };
    const { sealed: known, mostHops, first } = this.#last;
    let index = 0;
    while (index < sealed.length && index < known.length && sealed[index] === known[index]) index++;
    if (index < sealed.length) known.length = index;
    for (; index < sealed.length; index++) {
      const packet = this.#open(sealed[index]);
      if (packet instanceof DroppedPacket || keyOf(packet) !== keyOf(first)) return undefined;
      known[index] = sealed[index];
      mostHops[index] = Math.max(packet.hops, index > 0 ? mostHops[index - 1] : 0);
      this.#recoderOf(first).set(index, packet);
    }
    const coded = this.#recoderOf(first).sum(sealed.length);
    return { coded, file: first.file, generation: first.generation, hops: mostHops[sealed.length - 1] };
  }

  #open(sealed: unknown, call = "recode"): HeldPacket {
    const packet = unseal(sealed, this.#holder);
    if (!packet) throw new TypeError(`${call}() takes only packets that this node holds`);
    if (isWhole(packet)) throw new TypeError(`${call}() cannot take a whole file`);
    return packet;
  }

  get #random(): Random {
    this.#stream ??= this.#newStream();
    return this.#stream;
  }

  #recoderOf(packet: HeldPacket): Recoder {
    let recoder = this.#recoders.get(keyOf(packet));
    if (recoder) return recoder;
    if (this.#recoders.size === MOST_RECODERS) {
      const [[oldestKey, oldest]] = this.#recoders;
      oldest.release();
      this.#recoders.delete(oldestKey);
    }
    const layout = this.#layouts[packet.file];
    const recoderCount = this.#layouts.length * generationCount(layout);
    recoder = new Recoder(generationOf(layout, packet.generation), this.#random, recoderCount === 1);
    this.#recoders.set(keyOf(packet), recoder);
    return recoder;
  }
}

function sumOfPackets(packets: readonly HeldPacket[], coded: Coded): Sum {
  const [{ file, generation }] = packets;
  return { coded, file, generation, hops: packets.reduce((most, { hops }) => Math.max(most, hops), 0) };
}
