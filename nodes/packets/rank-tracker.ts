import { countUpTo } from "../../src/base/sorted.js";
import type { FileLayout } from "../../src/coding/code.js";
import type { Decoder } from "../../src/coding/decoding/decoder.js";
import { decoderFor } from "../../src/coding/decoding/decoder-choice.js";
import type { Solved } from "../../src/coding/decoding/generation-decoder.js";
import { lackingBlocks } from "../../src/coding/decoding/lacking.js";
import { generationCount, generationOf, isDivided } from "../../src/coding/generations.js";
import type { Ticket } from "../../src/coding/runtime/helper.js";
import type { Coded } from "../../src/coding/vector.js";
import type { InboundLink } from "./packet.js";
import type { WholePacket } from "./whole-packet.js";

/** The most packets that wait, of a file that is in generations or very small. What is complete is then soon freed. */
const MOST_WAITING = 256;

/** The time and hops of the packet that completed the file, and how many had arrived with it. */
export interface Completion {
  time: number;
  hops: number;
  packets: number;
}

/** What a download needs to know of a packet. */
export interface Contribution extends Coded {
  readonly time: number;
  readonly hops: number;
  readonly generation: number;
  readonly link: Pick<InboundLink, "isToVehicle" | "isWired" | "innovative">;
  innovative: boolean;
}

/**
 * A vehicle's way to rank K. Arrivals wait in a queue until someone needs to know which were innovative. `settle`
 * then eliminates them all at once, which is several times faster than one at a time, and gives the same answers.
 */
export class RankTracker {
  arrivals = 0;
  /** The innovative packets that came from vehicles. */
  relayed = 0;
  /** Those that came by cellular. */
  fromCellular = 0;
  completion: Completion | undefined;
  readonly #file: FileLayout;
  readonly #asked: "seldom" | "often";
  readonly #solved: Solved | undefined;
  /** The rank of each generation, if the file has several. */
  readonly #byGeneration: Map<number, number> | undefined;
  #decoder: Decoder | undefined;
  #waiting: Contribution[] = [];
  /** The innovative packets, until the file is complete. They are kept only if `lacking` may be called. */
  #basis: Contribution[] | undefined;
  /** For each rank that was reached: the time, and how many packets had arrived by then. */
  readonly #times: number[] = [];
  readonly #counts: number[] = [];
  /** The same for the whole file, if that has brought the rest of the rank at once. */
  #wholeAt: { time: number; arrivals: number } | undefined;

  constructor(file: FileLayout, asked: "seldom" | "often", solved?: Solved, namesLacking = false) {
    this.#basis = namesLacking ? [] : undefined;
    this.#solved = solved;
    this.#byGeneration = isDivided(file) ? new Map() : undefined;
    this.#asked = asked;
    this.#file = file;
  }

  get settled(): boolean {
    return this.#waiting.length === 0;
  }

  /** The rank, and the functions of it below, count only what is settled. */
  get rank(): number {
    return this.#wholeAt ? this.#file.blocks : this.#times.length;
  }

  rankIn(generation: number): number {
    return this.#byGeneration ? (this.#byGeneration.get(generation) ?? 0) : this.rank;
  }

  rankAt(time: number): number {
    return this.#wholeAt && time >= this.#wholeAt.time ? this.#file.blocks : countUpTo(this.#times, time);
  }

  rankAfter(arrivals: number): number {
    return this.#wholeAt && arrivals >= this.#wholeAt.arrivals ? this.#file.blocks : countUpTo(this.#counts, arrivals);
  }

  /** Whether the packets so far would do if all those waiting were innovative. */
  get mayBeComplete(): boolean {
    return this.rank + this.#waiting.length >= this.#file.blocks;
  }

  /** The plain blocks that would complete the file, in order. */
  lacking(): number[] {
    this.settle();
    return this.completion ? [] : lackingBlocks(this.#file, this.#basis as Contribution[]);
  }

  add(packet: Contribution): void {
    this.arrivals++;
    if (this.completion || this.#waiting.push(packet) < MOST_WAITING) return;
    if (this.#byGeneration || this.#waiting.length > 2 * this.#file.blocks) this.settle();
  }

  /** A whole file counts as one packet for each of its blocks. Says whether it completed the download. */
  addWhole(packet: WholePacket<InboundLink>): boolean {
    const { blocks } = this.#file;
    const { time, hops, link } = packet;
    this.skip(blocks);
    if (this.completion) return false;
    const gained = blocks - this.rank;
    packet.innovative = true;
    link.innovative += gained;
    if (link.isToVehicle) this.relayed += gained;
    if (link.isWired) this.fromCellular += gained;
    for (let generation = 0; generation < generationCount(this.#file); generation++)
      this.#byGeneration?.set(generation, generationOf(this.#file, generation).blocks);
    this.completion = { time, hops, packets: this.arrivals };
    this.#wholeAt = { time, arrivals: this.arrivals };
    this.release();
    return true;
  }

  /** Counts packets that have come too late. */
  skip(packets = 1): void {
    this.settle();
    this.arrivals += packets;
  }

  settle(): void {
    if (this.settled) return;
    const waiting = this.#waiting;
    const before = this.arrivals - waiting.length;
    this.#waiting = [];
    this.#decoder ??= decoderFor(this.#file, this.#asked, true, this.#solved);
    const verdicts = this.#decoder.add(waiting);
    for (let i = 0; i < verdicts.length; i++) {
      if (!verdicts[i]) continue;
      waiting[i].innovative = true;
      waiting[i].link.innovative++;
      if (waiting[i].link.isToVehicle) this.relayed++;
      else if (waiting[i].link.isWired) this.fromCellular++;
      this.#basis?.push(waiting[i]);
      this.#byGeneration?.set(waiting[i].generation, this.rankIn(waiting[i].generation) + 1);
      this.#times.push(waiting[i].time);
      this.#counts.push(before + i + 1);
    }
    if (!this.#decoder.complete) return;
    const { time, hops } = waiting[verdicts.length - 1];
    this.completion = { time, hops, packets: before + verdicts.length };
  }

  /** The file, once there is a completion. Copy it to keep it. */
  solve(): Uint8Array {
    return (this.#decoder as Decoder).solve();
  }

  solveAside(): Ticket | undefined {
    return this.#decoder?.solveAside?.();
  }

  release(): void {
    this.#decoder?.release();
    this.#decoder = undefined;
    this.#basis &&= [];
  }
}
