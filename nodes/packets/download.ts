import type { FileLayout } from "../../src/coding/code.js";
import { sha256Of } from "../../src/coding/errands.js";
import { helper, type Ticket } from "../../src/coding/helper.js";
import type { SourceBlocks } from "../../src/coding/source-blocks.js";
import type { DownloadReport } from "../../src/wire/messages.js";
import type { Library } from "./library.js";
import type { PacketStore } from "./packet-store.js";
import { type Completion, RankTracker } from "./rank-tracker.js";

export interface DownloadSettings {
  file: number;
  /** The file as the coding sees it: without payloads, its blocks have no bytes. */
  coded: FileLayout;
  /** Whether a protocol may read the rank at any time, and encode from the file, which is then kept in the library. */
  watched: boolean;
  library: Library;
  keepFiles: boolean;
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
  /** The file as solved: until it is taken, and to encode from. */
  #untaken: Uint8Array | undefined;
  #source: SourceBlocks | undefined;

  constructor(settings: DownloadSettings, store: PacketStore) {
    this.file = settings.file;
    this.ranks = new RankTracker(settings.coded, settings.watched ? "often" : "seldom");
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

  /** Whether the helper is at work on it. */
  get isAside(): boolean {
    return this.#ticket !== undefined;
  }

  /** Has the helper solve it, if that can be. Says whether the helper is done, so that `solve` takes no time. */
  solveAside(): boolean {
    if (this.#ticket) return this.#ticket.isDone();
    if (this.#settings.coded.size > 0) this.#ticket = this.ranks.solveAside();
    if (this.#ticket) this.#releaseDecoder();
    return false;
  }

  /** Call once it has decoded. */
  solve(): void {
    if (this.#solved) return;
    this.#solved = true;
    const { coded, keepFiles, watched, library } = this.#settings;
    const outcome = this.#ticket?.collect();
    this.#ticket = undefined;
    const file = outcome?.bytes.subarray(0, coded.size) ?? (coded.size > 0 ? this.ranks.solve() : new Uint8Array(0));
    if (coded.size > 0) this.#sha256 = outcome?.sha256 ?? sha256Of(file);
    if (keepFiles) this.#untaken = file.slice();
    if (watched) this.#source = library.solved(this.file, file, this.#sha256);
    if (outcome) helper.recycle(outcome.bytes);
    else this.#releaseDecoder();
    this.onSolved(this.ranks.completion as Completion, this.#sha256);
  }

  /** The file to encode from, once it has decoded. */
  source(): SourceBlocks {
    this.solve();
    return this.#source as SourceBlocks;
  }

  /** Where files are kept: the file, once, after it is solved. */
  takeFile(): Uint8Array | undefined {
    const file = this.#untaken;
    this.#untaken = undefined;
    return file;
  }

  /** Its last act, once the ranks are settled. */
  close(): DownloadReport {
    const { ranks } = this;
    ranks.release();
    return {
      relayed: ranks.relayed,
      hops: ranks.completion?.hops ?? null,
      afterDecoding: ranks.arrivals - (ranks.completion?.packets ?? ranks.arrivals),
      rank: ranks.rank,
      decodedAt: ranks.completion?.time ?? null,
      sha256: this.#sha256,
    };
  }

  #releaseDecoder(): void {
    this.ranks.release();
    this.#store.releaseDecoded();
  }
}
