import { sumOf } from "../../src/base/arithmetic.js";
import { TOLERANCE } from "../../src/base/time.js";
import type { FileLayout } from "../../src/coding/code.js";
import type { Blocks } from "../../src/coding/encoding/source-blocks.js";
import type { NodePlan } from "../../src/mobility/mobility.js";
import type { FrameRecord } from "../../src/wire/frame.js";
import type { NodeReport, Settings, VehicleReport } from "../../src/wire/messages.js";
import { Download } from "./download.js";
import { Holding } from "./holding.js";
import { Inbox } from "./inbox.js";
import type { Library } from "./library.js";
import type { InboundLink, ReceivedPacket } from "./packet.js";
import type { PacketStore } from "./packet-store.js";
import type { Completion } from "./rank-tracker.js";

export interface HoldingSettings extends Pick<Settings, "files" | "keepFiles"> {
  /** The files as the coding sees them: without payloads, their blocks have no bytes. */
  coded: FileLayout[];
  openLoop: boolean;
}

export interface HoldingListener {
  /** `order` counts this packet and those before it, of any file. */
  onPacket?(packet: ReceivedPacket, download: Download | undefined, order: number): void;
  onSolved?(file: number, completion: Completion, sha256: string | null): void;
}

/** A node's files: those that start at it, those that it wants, and what it has heard of any. */
export class Holdings {
  listener: HoldingListener = {};
  /** Whether it finds the rank of unwanted files from all that comes, as it must where there is no buffer. */
  keepsAll = true;
  /** The downloads that have packets, and are neither solved nor given up. */
  readonly open = new Set<Download>();
  readonly wants: ReadonlySet<number>;
  /** The responses that it has yet to make, by the number of the request that each waits for. */
  readonly toAnswer = new Map<number, number>();
  readonly #plan: NodePlan;
  readonly #settings: HoldingSettings;
  readonly #store: PacketStore;
  readonly #library: Library;
  readonly #own = new Set<number>();
  readonly #byFile = new Map<number, Holding>();
  #last: Holding | undefined;
  readonly #inbox = new Inbox<ReceivedPacket>();
  #taken = 0;
  /** Those that may have been completed since `takeDecoded`. */
  readonly #advanced = new Set<Download>();
  readonly #counts = { fromRamp: 0, fromInfostations: 0, fromVehicles: 0 };
  /** What an infostation sends by this time comes on the ramp. */
  readonly #enter: number;

  constructor(plan: NodePlan, settings: HoldingSettings, store: PacketStore, library: Library) {
    this.#plan = plan;
    this.#settings = settings;
    this.#store = store;
    this.#library = library;
    this.#enter = plan.kind === "vehicle" ? plan.enter : -Infinity;
    for (const file of plan.role?.has ?? []) {
      const { answers } = settings.files[file];
      if (answers === undefined) this.#own.add(file);
      else this.toAnswer.set(answers, file);
    }
    this.wants = new Set(plan.role?.wants ?? (plan.kind === "vehicle" ? [0] : []));
  }

  isOwn(file: number): boolean {
    return this.#own.has(file) || (this.#plan.kind === "infostation" && this.#settings.files[file].isEverywhere);
  }

  /** Makes the response to a request that it has decoded, and returns its number, if there is one. */
  answer(request: number): number | undefined {
    const response = this.toAnswer.get(request);
    if (this.toAnswer.delete(request)) this.#own.add(response as number);
    return response;
  }

  /** The files that start at it, now or as a response, or that it wants, in order. */
  get concerns(): number[] {
    if (this.#plan.kind === "infostation") return [...this.#settings.files.keys()].filter((file) => this.isOwn(file));
    return [...this.#own, ...this.toAnswer.values(), ...this.wants].sort((one, other) => one - other);
  }

  find(file: number): Holding | undefined {
    return this.#last?.file === file ? this.#last : this.#byFile.get(file);
  }

  of(file: number): Holding {
    this.#last = this.find(file) ?? this.#start(file);
    return this.#last;
  }

  /** The whole file, or one generation. */
  has(file: number, generation?: number): boolean {
    const download = this.find(file)?.download;
    return (generation === undefined ? download?.decoded : download?.has(generation)) || this.isOwn(file);
  }

  /** To encode from. The node must have the generation. */
  sourceOf(file: number, generation: number): Blocks {
    return this.find(file)?.download?.source(generation) ?? this.#library.original(file, generation);
  }

  /** Counts a packet. Returns a copy of it, if the protocol `isTold` of it. */
  receive<Link extends InboundLink>(
    link: Link,
    record: FrameRecord,
    isTold: boolean,
  ): ReceivedPacket<Link> | undefined {
    const holding = this.of(record.file);
    const { download } = holding;
    holding.received++;
    if (link.towardsVehicle) this.#counts.fromVehicles++;
    else if (record.time <= this.#enter + TOLERANCE) this.#counts.fromRamp++;
    else this.#counts.fromInfostations++;
    const isNeeded =
      this.listener.onPacket !== undefined || (download ? !download.ranks.completion : isTold && this.keepsAll);
    if (download && !isNeeded) download.ranks.arrivals++;
    if (!isNeeded && !isTold) return undefined;
    const packet = this.#store.keep(link, record);
    if (isNeeded) this.#inbox.add(packet);
    return isTold ? packet : undefined;
  }

  /** Takes in the packets that were received. Call when no earlier one can come. */
  takeIn(): void {
    let last: Download | undefined;
    for (let packet = this.#inbox.take(); packet; packet = this.#inbox.take()) {
      const holding = this.of(packet.file);
      const { download } = holding;
      if (download && download !== last && !download.ranks.completion) this.#advanced.add(download);
      if (download && packet.time > this.#settings.files[holding.file].expires) download.ranks.skip();
      else if (download) download.ranks.add(packet);
      else if (this.keepsAll && !this.isOwn(holding.file)) holding.heldRank.add(packet);
      this.listener.onPacket?.(packet, download, ++this.#taken);
      last = download;
    }
  }

  /** The files that have been decoded since the last call, in order. */
  takeDecoded(): number[] {
    if (this.#advanced.size === 0) return [];
    const decoded = [...this.#advanced].filter((download) => download.decoded);
    this.#advanced.clear();
    return decoded.map(({ file }) => file).sort((one, other) => one - other);
  }

  /** Whether it wants something, and has all of it. */
  get isComplete(): boolean {
    if (this.#byFile.size < this.wants.size) return false;
    for (const file of this.wants) if (!this.find(file)?.download?.decoded) return false;
    return this.wants.size > 0;
  }

  get isSettled(): boolean {
    for (const { ranks } of this.open) if (!ranks.settled) return false;
    return true;
  }

  settle(): void {
    for (const { ranks } of this.open) ranks.settle();
  }

  /** Of all that it wants. Valid once it is settled. */
  rankAt(time: number): number {
    return sumOf([...this.#byFile.values()], ({ download }) => download?.ranks.rankAt(time) ?? 0);
  }

  get losses(): { dropped: number; expired: number } {
    const all = [...this.#byFile.values()];
    return { dropped: sumOf(all, ({ dropped }) => dropped), expired: sumOf(all, ({ expired }) => expired) };
  }

  /** Its last act, once it is settled. */
  close(): Omit<VehicleReport, keyof NodeReport | "sent"> {
    const holdings = [...this.#byFile.values()]
      .sort((one, other) => one.file - other.file)
      .map((holding) => holding.close());
    this.#store.release();
    return { ...this.#counts, holdings };
  }

  #start(file: number): Holding {
    const { coded, keepFiles, openLoop } = this.#settings;
    const settings = { file, coded: coded[file], keepFiles, watched: !openLoop, library: this.#library };
    const download = this.wants.has(file) ? new Download(settings, this.#store) : undefined;
    if (download) {
      download.onSolved = (completion, sha256) => this.listener.onSolved?.(file, completion, sha256);
      this.open.add(download);
    }
    const holding = new Holding(file, coded[file], download);
    this.#byFile.set(file, holding);
    return holding;
  }
}
