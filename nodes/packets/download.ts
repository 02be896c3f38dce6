import { TOLERANCE } from "../../src/base/time.js";
import type { FileLayout } from "../../src/coding/code.js";
import { sha256Of } from "../../src/coding/errands.js";
import { helper, type Ticket } from "../../src/coding/helper.js";
import type { SourceBlocks } from "../../src/coding/source-blocks.js";
import type { NodeReport, VehicleReport } from "../../src/wire/messages.js";
import { Inbox } from "./inbox.js";
import type { ReceivedPacket } from "./packet.js";
import type { PacketStore } from "./packet-store.js";
import { type Completion, RankTracker } from "./rank-tracker.js";
import type { SolvedFiles } from "./solved-files.js";

export interface DownloadSettings {
  /** The file as the coding sees it: without payloads, its blocks have no bytes. */
  coded: FileLayout;
  /** Whether a protocol may read the rank at any time, and encode from the file, which is then kept in `solved`. */
  watched: boolean;
  solved: SolvedFiles;
  keepFiles: boolean;
}

export interface DownloadListener {
  /** `arrivals` counts this packet and those before it. */
  onPacket?(packet: ReceivedPacket, arrivals: number): void;
  onSolved?(completion: Completion, sha256: string | null): void;
}

/** A vehicle's progress on one file, from its first packet to the solved file's digest. */
export class Download {
  readonly ranks: RankTracker;
  listener: DownloadListener = {};
  readonly #settings: DownloadSettings;
  readonly #store: PacketStore;
  readonly #enter: number;
  readonly #inbox = new Inbox<ReceivedPacket>();
  readonly #counts = { fromRamp: 0, fromInfostations: 0, fromVehicles: 0 };
  #solved = false;
  #sha256: string | null = null;
  #ticket: Ticket | undefined;
  /** The file as solved: until it is taken, and to encode from. */
  #untaken: Uint8Array | undefined;
  #source: SourceBlocks | undefined;

  /** What an infostation sends by the time `enter` comes on the ramp. */
  constructor(settings: DownloadSettings, store: PacketStore, enter: number) {
    this.ranks = new RankTracker(settings.coded, settings.watched ? "often" : "seldom");
    this.#settings = settings;
    this.#store = store;
    this.#enter = enter;
  }

  get decoded(): boolean {
    if (this.ranks.mayBeComplete) this.ranks.settle();
    return this.ranks.completion !== undefined;
  }

  /** Whether it has decoded, and has yet to solve for the payloads. */
  get awaitsSolving(): boolean {
    return !this.#solved && this.decoded;
  }

  /** Whether a further packet would only be counted. */
  get isSated(): boolean {
    return this.ranks.completion !== undefined && this.listener.onPacket === undefined;
  }

  /** In place of `add`, for a packet from a vehicle, once it is sated. */
  countRelayed(): void {
    this.#counts.fromVehicles++;
    this.ranks.arrivals++;
  }

  add(packet: ReceivedPacket): void {
    this.#inbox.add(packet);
  }

  /** Takes in the packets that were added. Call when no earlier one can come. */
  takeIn(): void {
    for (let packet = this.#inbox.take(); packet; packet = this.#inbox.take()) {
      if (packet.link.towardsVehicle) this.#counts.fromVehicles++;
      else if (packet.time <= this.#enter + TOLERANCE) this.#counts.fromRamp++;
      else this.#counts.fromInfostations++;
      this.ranks.add(packet);
      this.listener.onPacket?.(packet, this.ranks.arrivals);
    }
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
    const { coded, keepFiles, watched, solved } = this.#settings;
    const outcome = this.#ticket?.collect();
    this.#ticket = undefined;
    const file = outcome?.bytes.subarray(0, coded.size) ?? (coded.size > 0 ? this.ranks.solve() : new Uint8Array(0));
    if (coded.size > 0) this.#sha256 = outcome?.sha256 ?? sha256Of(file);
    if (keepFiles) this.#untaken = file.slice();
    if (watched) this.#source = solved.keep(coded, file, this.#sha256);
    if (outcome) helper.recycle(outcome.bytes);
    else this.#releaseDecoder();
    this.listener.onSolved?.(this.ranks.completion as Completion, this.#sha256);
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
  close(): Omit<VehicleReport, keyof NodeReport> {
    const { ranks } = this;
    ranks.release();
    this.#store.release();
    return {
      ...this.#counts,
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
