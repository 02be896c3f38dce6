import type { FileLayout } from "../src/coding/code.js";
import { Decoder } from "../src/coding/decoder.js";
import type { HeldPacket } from "./packet.js";

/** What counts the innovative packets of one source. */
interface Source {
  innovative: number;
}

/**
 * A vehicle's way to rank K. Arrivals wait in a queue until someone needs their verdicts, since eliminating many
 * at once is several times faster than one at a time. The verdicts, and the moment of decoding, are the same.
 */
export class Reception {
  arrivals = 0;
  /** The time of the packet that completed the file, and how many had arrived with it. */
  completion: { time: number; packets: number } | undefined;
  readonly #file: FileLayout;
  #decoder: Decoder | undefined;
  #waiting: HeldPacket[] = [];
  #sources: Source[] = [];
  /** Entry n is the rank after n arrivals, up to the completion. */
  readonly #ranks: number[] = [0];

  constructor(file: FileLayout) {
    this.#file = file;
  }

  get settled(): boolean {
    return this.#waiting.length === 0;
  }

  /** Whether the packets so far would do if all those waiting were innovative. */
  get mayBeComplete(): boolean {
    return this.#ranks[this.#ranks.length - 1] + this.#waiting.length >= this.#file.blocks;
  }

  add(packet: HeldPacket, source: Source): void {
    this.arrivals++;
    if (this.completion) return;
    this.#waiting.push(packet);
    this.#sources.push(source);
  }

  /** Valid when settled. */
  rankAfter(arrivals: number): number {
    return this.#ranks[Math.min(arrivals, this.#ranks.length - 1)];
  }

  settle(): void {
    if (this.settled) return;
    this.#decoder ??= new Decoder(this.#file);
    let rank = this.#decoder.rank;
    const verdicts = this.#decoder.add(this.#waiting);
    for (let i = 0; i < verdicts.length; i++) {
      if (verdicts[i]) {
        this.#waiting[i].innovative = true;
        this.#sources[i].innovative++;
        rank++;
      }
      this.#ranks.push(rank);
    }
    if (this.#decoder.complete) {
      this.completion = { time: this.#waiting[verdicts.length - 1].time, packets: this.#ranks.length - 1 };
    }
    this.#waiting = [];
    this.#sources = [];
  }

  /** The file, once there is a completion. Copy it to keep it. */
  solve(): Uint8Array {
    return (this.#decoder as Decoder).solve();
  }

  release(): void {
    this.#decoder?.release();
    this.#decoder = undefined;
  }
}
