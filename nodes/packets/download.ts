import { createHash } from "node:crypto";
import { TOLERANCE } from "../../src/base/time.js";
import type { FileLayout } from "../../src/coding/code.js";
import { SourceBlocks } from "../../src/coding/source-blocks.js";
import type { VehicleReport } from "../../src/wire/messages.js";
import { Inbox } from "./inbox.js";
import type { ReceivedPacket } from "./packet.js";
import type { PacketStore } from "./packet-store.js";
import { type Completion, RankTracker } from "./rank-tracker.js";

export interface DownloadSettings {
  /** The file as the coding sees it: without payloads, its blocks have no bytes. */
  coded: FileLayout;
  /** Whether a protocol may read the rank at any time, and encode from the file. */
  watched: boolean;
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
  /** The file as solved: to encode from, and until it is taken. */
  #file: Uint8Array | undefined;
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

  /** In place of `add`, for a vehicle's packet that nothing will look at. */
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

  /** Call once it has decoded. */
  solve(): void {
    if (this.#solved) return;
    this.#solved = true;
    const { coded, keepFiles, watched } = this.#settings;
    const file = coded.size > 0 ? this.ranks.solve() : new Uint8Array(0);
    if (coded.size > 0) this.#sha256 = createHash("sha256").update(file).digest("hex");
    if (watched) this.#file = file.slice();
    if (keepFiles) this.#untaken = this.#file ?? file.slice();
    this.ranks.release();
    this.#store.releaseDecoded();
    this.listener.onSolved?.(this.ranks.completion as Completion, this.#sha256);
  }

  /** The file to encode from, once it has decoded. */
  source(): SourceBlocks {
    this.solve();
    this.#source ??= new SourceBlocks(this.#settings.coded, this.#file as Uint8Array);
    return this.#source;
  }

  /** Where files are kept: the file, once, after it is solved. */
  takeFile(): Uint8Array | undefined {
    const file = this.#untaken;
    this.#untaken = undefined;
    return file;
  }

  /** Its last act, once the ranks are settled. */
  close(): Omit<VehicleReport, "node"> {
    const { ranks } = this;
    ranks.release();
    this.#store.release();
    this.#source?.release();
    return {
      ...this.#counts,
      afterDecoding: ranks.arrivals - (ranks.completion?.packets ?? ranks.arrivals),
      rank: ranks.rank,
      decodedAt: ranks.completion?.time ?? null,
      sha256: this.#sha256,
    };
  }
}
