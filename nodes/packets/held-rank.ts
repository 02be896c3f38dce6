import type { FileLayout } from "../../src/coding/code.js";
import type { Decoder } from "../../src/coding/decoding/decoder.js";
import { decoderFor } from "../../src/coding/decoding/decoder-choice.js";
import type { HeldPacket } from "./packet.js";

/** The rank of the packets that a vehicle holds of a file that it does not want. Nothing is done until it is asked for. */
export class HeldRank {
  rank = 0;
  readonly #file: FileLayout;
  readonly #byGeneration = new Map<number, number>();
  #decoder: Decoder | undefined;
  /** With no buffer, nothing is ever taken away, and these have yet to be looked at. */
  readonly #waiting: HeldPacket[] = [];
  /** With no buffer: those that were innovative. They count if the vehicle comes to want the file. */
  readonly #kept = new Set<HeldPacket>();
  readonly #discarded = new WeakSet<HeldPacket>();
  /** With a buffer: the packets that the decoder has been given, and those of them that raised its rank. */
  #given = new WeakSet<HeldPacket>();
  readonly #basis = new Set<HeldPacket>();
  /** The packets whose `innovative` has been set. */
  readonly #judged = new WeakSet<HeldPacket>();

  constructor(file: FileLayout) {
    this.#file = file;
  }

  rankIn(generation: number): number {
    return this.#byGeneration.get(generation) ?? 0;
  }

  /** For a vehicle with no buffer. */
  add(packet: HeldPacket): void {
    if (this.rank < this.#file.blocks && this.#waiting.push(packet) > 2 * this.#file.blocks) this.settle();
  }

  settle(): void {
    const waiting = this.#waiting.splice(0);
    for (const [index, verdict] of this.#judge(waiting).entries()) {
      waiting[index].innovative = verdict;
      if (verdict && !this.#discarded.has(waiting[index])) this.#kept.add(waiting[index]);
    }
  }

  /** For a vehicle with no buffer: packets that have the rank of all that it has not discarded. */
  get kept(): HeldPacket[] {
    this.settle();
    return [...this.#kept];
  }

  /** For a vehicle with a buffer: `held` is all that it has. Whether a packet was innovative is decided only once. */
  settleOver(held: readonly HeldPacket[]): void {
    const fresh = held.filter((packet) => !this.#given.has(packet));
    const verdicts = this.#judge(fresh);
    for (const [index, packet] of fresh.entries()) {
      if (verdicts[index]) this.#basis.add(packet);
      if (packet.link && !this.#judged.has(packet)) packet.innovative = verdicts[index] ?? false;
      this.#given.add(packet);
      this.#judged.add(packet);
    }
  }

  forget(packet: HeldPacket): void {
    if (this.#waiting.length > 0) this.#discarded.add(packet);
    this.#kept.delete(packet);
    if (!this.#basis.has(packet)) return;
    this.release();
    this.#basis.clear();
    this.#byGeneration.clear();
    this.#given = new WeakSet();
    this.rank = 0;
  }

  release(): void {
    this.#decoder?.release();
    this.#decoder = undefined;
  }

  #judge(packets: readonly HeldPacket[]): boolean[] {
    if (packets.length === 0 || this.rank === this.#file.blocks) return [];
    this.#decoder ??= decoderFor(this.#file, "often", false);
    const verdicts = this.#decoder.add(packets);
    for (const [index, { generation }] of packets.entries())
      if (verdicts[index]) this.#byGeneration.set(generation, this.rankIn(generation) + 1);
    this.rank = this.#decoder.rank;
    if (this.rank === this.#file.blocks) this.release();
    return verdicts;
  }
}
