import type { FileLayout } from "../../src/coding/code.js";
import type { Solved } from "../../src/coding/decoding/generation-decoder.js";
import type { Blocks } from "../../src/coding/encoding/source-blocks.js";
import { firstBlockOf, generationOf, isDivided } from "../../src/coding/generations.js";
import { helper, type Ticket } from "../../src/coding/runtime/helper.js";
import { heap } from "../../src/coding/runtime/kernel.js";
import { sha256Of } from "../../src/coding/runtime/tasks.js";
import type { DownloadReport } from "../../src/wire/messages.js";
import type { InboundLink } from "./packet.js";
import type { PacketStore } from "./packet-store.js";
import { type Completion, RankTracker } from "./rank-tracker.js";
import type { SourceStore } from "./source-store.js";
import type { WholePacket } from "./whole-packet.js";

export interface DownloadSettings {
  file: number;
  /** The file as the coding sees it: without payloads, its blocks have no bytes. */
  layout: FileLayout;
  /** Whether a protocol may read the rank at any time, and encode from the file, which is then kept among the sources. */
  isRankRead: boolean;
  sources: SourceStore;
  keepFiles: boolean;
  /** Whether the sources can make its bytes again, so that there is no need to keep them. */
  isMadeOnDemand: boolean;
  /** Whether the sources have its blocks in their pool, so that there is no need to keep a solved copy to encode from. */
  isPooled: boolean;
  /** Whether the vehicle may have to say which blocks it lacks. */
  namesLacking: boolean;
}

/** A vehicle's progress on one file, from its first packet to the solved file's digest. */
export class Download {
  readonly file: number;
  readonly ranks: RankTracker;
  onSolved: (completion: Completion, sha256: string | null) => void = () => {};
  readonly #settings: DownloadSettings;
  readonly #store: PacketStore;
  #solved = false;
  #sha256: string | null = null;
  #ticket: Ticket | undefined;
  /** The file as solved, until it is taken. */
  #untaken: Uint8Array | undefined;
  /** Gives the bytes of a file that has arrived whole. */
  #wholeBytes: (() => Uint8Array) | undefined;
  /** The generations that are solved, to encode from. */
  readonly #solvedBlocks = new Map<number, Blocks>();
  /** Of a pooled file: the bytes of those generations, until the file is put together from them. */
  readonly #solvedBytes = new Map<number, Uint8Array>();

  constructor(settings: DownloadSettings, store: PacketStore) {
    const { file, layout, isRankRead, isPooled, namesLacking } = settings;
    const solved: Solved = {
      set: (generation, bytes) => {
        if (isPooled) this.#solvedBytes.set(generation, bytes.slice());
        this.#keep(generation, bytes);
      },
      get: (generation) =>
        this.#solvedBytes.get(generation) ??
        heap().subarray(this.#blocksOf(generation).address).subarray(0, generationOf(layout, generation).size),
    };
    this.file = file;
    this.ranks = new RankTracker(layout, isRankRead ? "often" : "seldom", solved, namesLacking);
    this.#settings = settings;
    this.#store = store;
  }

  get isSolved(): boolean {
    return this.#solved;
  }

  get decoded(): boolean {
    if (this.ranks.mayBeComplete) this.ranks.settle();
    return this.ranks.completion !== undefined;
  }

  /** Whether it has decoded, and has yet to solve for the payloads. */
  get awaitsSolving(): boolean {
    return !this.#solved && this.decoded;
  }

  /** A whole file needs no solving, so it is hashed at once. */
  addWhole(packet: WholePacket<InboundLink>): void {
    if (!this.ranks.addWhole(packet)) return;
    const { layout, keepFiles, sources, isMadeOnDemand } = this.#settings;
    const { bytes } = packet;
    this.#solved = true;
    if (layout.size > 0) this.#sha256 = sha256Of(bytes);
    if (keepFiles) this.#untaken = bytes;
    this.#wholeBytes = isMadeOnDemand ? sources.bytesOf.bind(sources, this.file) : () => bytes;
    this.onSolved(this.ranks.completion as Completion, this.#sha256);
  }

  /** Whether the helper is at work on it. */
  get isAside(): boolean {
    return this.#ticket !== undefined;
  }

  /** Has the helper solve it, if that can be. Says whether the helper is done, so that `solve` takes no time. */
  solveAside(): boolean {
    if (this.#ticket) return this.#ticket.isDone();
    if (this.#settings.layout.size > 0) this.#ticket = this.ranks.solveAside();
    if (this.#ticket) this.#releaseDecoder();
    return false;
  }

  /** Call once it has decoded. */
  solve(): void {
    if (this.#solved) return;
    this.#solved = true;
    const { layout, keepFiles, isRankRead } = this.#settings;
    const outcome = this.#ticket?.collect();
    this.#ticket = undefined;
    const file = outcome?.bytes.subarray(0, layout.size) ?? (layout.size > 0 ? this.ranks.solve() : new Uint8Array(0));
    if (layout.size > 0) this.#sha256 = outcome?.sha256 ?? sha256Of(file);
    if (keepFiles) this.#untaken = file.slice();
    if (isRankRead && !isDivided(layout)) this.#keep(0, file);
    this.#solvedBytes.clear();
    if (outcome) helper.recycle(outcome.bytes);
    else this.#releaseDecoder();
    this.onSolved(this.ranks.completion as Completion, this.#sha256);
  }

  has(generation: number): boolean {
    if (!isDivided(this.#settings.layout) || this.#wholeBytes) return this.decoded;
    if (!this.#solvedBlocks.has(generation)) this.ranks.settle();
    return this.#solvedBlocks.has(generation);
  }

  /** The blocks of a generation that the vehicle has decoded, to encode from. */
  source(generation: number): Blocks {
    const { layout } = this.#settings;
    if (this.#wholeBytes && !this.#solvedBlocks.has(generation)) {
      const start = firstBlockOf(layout, generation) * layout.blockSize;
      const bytes = this.#wholeBytes().subarray(start, start + generationOf(layout, generation).size);
      this.#keep(generation, bytes);
    }
    if (!this.#solvedBlocks.has(generation)) this.solve();
    return this.#blocksOf(generation);
  }

  /** If the run keeps files, this returns the solved file at the first call after solving. */
  takeFile(): Uint8Array | undefined {
    const file = this.#untaken;
    this.#untaken = undefined;
    return file;
  }

  /** Frees the decoder, and returns the counts. The ranks must be settled. */
  close(): DownloadReport {
    const { ranks } = this;
    ranks.release();
    return {
      relayed: ranks.relayed,
      fromCellular: ranks.fromCellular,
      hops: ranks.completion?.hops ?? null,
      afterDecoding: ranks.arrivals - (ranks.completion?.packets ?? ranks.arrivals),
      rank: ranks.rank,
      decodedAt: ranks.completion?.time ?? null,
      sha256: this.#sha256,
    };
  }

  #keep(generation: number, bytes: Uint8Array): void {
    const { sources, isPooled } = this.#settings;
    const blocks = isPooled ? sources.original(this.file, generation) : sources.solved(this.file, generation, bytes);
    this.#solvedBlocks.set(generation, blocks);
  }

  #blocksOf(generation: number): Blocks {
    return this.#solvedBlocks.get(generation) as Blocks;
  }

  #releaseDecoder(): void {
    this.ranks.release();
    this.#store.releaseDecoded();
  }
}
