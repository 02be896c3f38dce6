import { sumOf } from "../../src/base/arithmetic.js";
import { TOLERANCE } from "../../src/base/time.js";
import type { FileLayout } from "../../src/coding/code.js";
import type { Blocks } from "../../src/coding/encoding/source-blocks.js";
import type { Role } from "../../src/content/role.js";
import type { FrameReader, FrameRecord } from "../../src/wire/frame.js";
import type { ReceptionReport, Settings } from "../../src/wire/messages.js";
import { Download } from "./download.js";
import { Holding } from "./holding.js";
import { Inbox } from "./inbox.js";
import type { HeldPacket, InboundLink, ReceivedPacket } from "./packet.js";
import type { PacketStore } from "./packet-store.js";
import type { Completion } from "./rank-tracker.js";
import type { SourceStore } from "./source-store.js";
import { isWhole, WholePacket } from "./whole-packet.js";

type Received = ReceivedPacket | WholePacket<InboundLink>;

export interface HoldingListener {
  /** `order` counts this packet and those before it, of any file. */
  onPacket?(packet: Received, download: Download | undefined, order: number): void;
  onSolved?(file: number, completion: Completion, sha256: string | null): void;
}

export interface HoldingsNeeds {
  readonly role: Role;
  /** When the node's ramp ends. What an infostation has sent by then counts as coming from the ramp. */
  readonly rampEnd: number;
  readonly settings: Pick<Settings, "files" | "keepFiles">;
  /** The files as the coding sees them: without payloads, their blocks have no bytes. */
  readonly layouts: readonly FileLayout[];
  /** Whether the protocol may read a rank at any time, and encode from a file that the node has decoded. */
  readonly isRankRead: boolean;
  /** Whether the node may have to say which blocks of a file it lacks. */
  readonly namesLacking: boolean;
  readonly store: PacketStore;
  readonly sources: SourceStore;
  readonly listener: HoldingListener;
}

const NO_BYTES = new Uint8Array(0);

const ascending = (one: number, other: number): number => one - other;

/** A node's files: those that start at it, those that it wants, and what it has received of any. */
export class Holdings {
  /** The downloads that have packets, and are neither solved nor given up. */
  readonly open = new Set<Download>();
  readonly wants = new Set<number>();
  /** The blocks of all those files together. */
  wantedBlocks = 0;
  /** At a node with a cache: the files in it that have arrived whole. */
  readonly cached: Set<number> | undefined;
  /** The responses that the node has yet to make, by the number of the request that each waits for. */
  readonly toAnswer = new Map<number, number>();
  readonly #needs: HoldingsNeeds;
  readonly #own = new Set<number>();
  readonly #byFile = new Map<number, Holding>();
  readonly #inbox = new Inbox<Received>();
  #taken = 0;
  /** The downloads whose rank may differ from one moment to another, and the sum of the ranks of all the others. */
  #recent: Download[] = [];
  #earlierRank = 0;
  /** The downloads that have had packets since the last call of `takeDecoded`. */
  readonly #advanced = new Set<Download>();
  readonly #counts = { fromRamp: 0, fromInfostations: 0, fromVehicles: 0, fromCellular: 0, fromBackhaul: 0 };
  /** The files that are wanted, and not yet known to be decoded. */
  readonly #incomplete = new Set<number>();

  constructor(needs: HoldingsNeeds) {
    this.#needs = needs;
    for (const file of needs.role.has) {
      const { answers } = needs.settings.files[file];
      if (answers === undefined) this.#own.add(file);
      else this.toAnswer.set(answers, file);
    }
    for (const file of needs.role.wants) this.#addWant(file);
    this.cached = needs.role.cache && new Set();
  }

  /** The node comes to want a file at this time. The packets of it that it has `held` count as if they arrived now. */
  want(file: number, time: number, held: readonly HeldPacket[]): void {
    const holding = this.find(file);
    this.#addWant(file);
    if (!holding && held.length === 0) return;
    const download = this.#startDownload(file);
    if (holding) holding.download = download;
    else this.#byFile.set(file, new Holding(file, this.#needs.layouts[file], download));
    for (const { form, bytes, generation, hops, link } of held) {
      // The counts of the links that they came by stay as they are. A sum that was made here counts as relayed.
      const from = { isToVehicle: link?.isToVehicle ?? true, isWired: link?.isWired ?? false, innovative: 0 };
      download.ranks.add({ form, bytes, generation, hops, time, link: from, innovative: false });
    }
    if (!download.decoded) this.#advanced.add(download);
  }

  /** The plain blocks that would complete a file that the node wants, in order. */
  lacking(file: number): number[] {
    const download = this.find(file)?.download;
    return download?.ranks.lacking() ?? [...Array(this.#needs.layouts[file].blocks).keys()];
  }

  isOwn(file: number): boolean {
    const { role, settings } = this.#needs;
    return this.#own.has(file) || (role.hasCommonFiles && settings.files[file].isCommon);
  }

  /** Makes the response to a request that the node has decoded, and returns its number, if there is one. */
  answer(request: number): number | undefined {
    const response = this.toAnswer.get(request);
    if (this.toAnswer.delete(request)) this.#own.add(response as number);
    return response;
  }

  /** The files that start at the node, besides the common ones. */
  get ownFiles(): number[] {
    return [...this.#own];
  }

  /** The files that start at the node, now or as a response, and those that it wants, in order. */
  get ownOrWanted(): number[] {
    const { role, settings } = this.#needs;
    const common = role.hasCommonFiles ? settings.files.flatMap(({ isCommon }, file) => (isCommon ? file : [])) : [];
    return [...common, ...this.#own, ...this.toAnswer.values(), ...this.wants].sort(ascending);
  }

  find(file: number): Holding | undefined {
    return this.#byFile.get(file);
  }

  of(file: number): Holding {
    return this.#byFile.get(file) ?? this.#start(file);
  }

  /** Whether the node has the whole file, or one generation of it. */
  has(file: number, generation?: number): boolean {
    const download = this.find(file)?.download;
    return (
      (generation === undefined ? download?.decoded : download?.has(generation)) ||
      this.isOwn(file) ||
      this.cached?.has(file) === true
    );
  }

  /** The blocks to encode from. The node must have the generation. */
  sourceOf(file: number, generation: number): Blocks {
    return this.find(file)?.download?.source(generation) ?? this.#needs.sources.original(file, generation);
  }

  /** Counts a packet. If the protocol is to be told of it, this returns a copy that outlasts the frame. */
  receive<Link extends InboundLink>(
    link: Link,
    record: FrameRecord,
    isTold: boolean,
  ): ReceivedPacket<Link> | undefined {
    const { listener, role, store } = this.#needs;
    const holding = this.of(record.file);
    const { download } = holding;
    this.#count(holding, link, record, 1);
    // The rank of an unwanted file is that of the buffer's packets. With no buffer, it is that of all that came.
    const mayRaiseRank = download ? !download.ranks.completion : isTold && !role.buffer;
    const isQueued = mayRaiseRank || listener.onPacket !== undefined;
    if (download && !isQueued) download.ranks.arrivals++;
    if (!isQueued && !isTold) return undefined;
    const packet = store.keep(link, record);
    if (isQueued) this.#inbox.add(packet);
    return isTold ? packet : undefined;
  }

  /** The same for a whole file, which counts as one packet for each of its blocks. */
  receiveWhole<Link extends InboundLink>(link: Link, record: FrameReader): WholePacket<Link> {
    const { layouts, sources, listener } = this.#needs;
    const { id, hops, time, createdAt, file, wholeBytes } = record;
    const { length } = wholeBytes;
    const holding = this.of(file);
    const bytes = length > 0 ? sources.share(file, wholeBytes) : NO_BYTES;
    const packet = new WholePacket({ id, hops, time, createdAt, file, length }, link, bytes);
    this.#count(holding, link, record, layouts[file].blocks);
    if (holding.download || listener.onPacket) this.#inbox.add(packet);
    return packet;
  }

  /** Counts a block that has come for the cache. */
  countFetched(): void {
    this.#counts.fromBackhaul++;
  }

  #count(holding: Holding, link: InboundLink, record: FrameRecord, packets: number): void {
    if (link.isWired && this.cached) {
      this.#counts.fromBackhaul += packets;
      return;
    }
    holding.received += packets;
    if (link.isToVehicle) this.#counts.fromVehicles += packets;
    else if (link.isWired) this.#counts.fromCellular += packets;
    else if (record.time <= this.#needs.rampEnd + TOLERANCE) this.#counts.fromRamp += packets;
    else this.#counts.fromInfostations += packets;
  }

  /** Passes the packets that were received to their downloads. Call it when no earlier packet can still come. */
  takeIn(): void {
    const { settings, listener, role } = this.#needs;
    for (let packet = this.#inbox.take(); packet; packet = this.#inbox.take()) {
      const holding = this.of(packet.file);
      const { download } = holding;
      if (download) {
        if (!download.ranks.completion) this.#advanced.add(download);
        const { expires, blocks } = settings.files[holding.file];
        if (packet.time > expires) download.ranks.skip(isWhole(packet) ? blocks : 1);
        else if (packet instanceof WholePacket) download.addWhole(packet);
        else download.ranks.add(packet);
      } else if (!role.buffer && !this.isOwn(holding.file) && !isWhole(packet)) {
        holding.heldRank.add(packet);
      }
      listener.onPacket?.(packet, download, ++this.#taken);
    }
  }

  /** The files that have been decoded since the last call, in order. */
  takeDecoded(): number[] {
    if (this.#advanced.size === 0) return [];
    const decoded = [...this.#advanced].filter((download) => download.decoded);
    this.#advanced.clear();
    return decoded.map(({ file }) => file).sort(ascending);
  }

  /** Whether the node wants something, and has all of it. */
  get isComplete(): boolean {
    for (const file of this.#incomplete) {
      if (!this.find(file)?.download?.decoded) return false;
      this.#incomplete.delete(file);
    }
    return this.wants.size > 0;
  }

  /** Whether it is known of every packet so far whether it was innovative. */
  get isSettled(): boolean {
    for (const { ranks } of this.open) if (!ranks.settled) return false;
    return true;
  }

  settle(): void {
    for (const { ranks } of this.open) ranks.settle();
  }

  /** The sum of the ranks of all files that the node wants. It is valid once the holdings are settled. */
  rankAt(time: number): number {
    return this.#earlierRank + sumOf(this.#recent, ({ ranks }) => ranks.rankAt(time));
  }

  /** `rankAt` will not be asked about an earlier time again, so it need not look at downloads that were over by then. */
  forgetRanksBefore(time: number): void {
    if (this.#recent.length === this.open.size) return;
    const isOver = (download: Download): boolean =>
      !this.open.has(download) && download.ranks.rankAt(time) === download.ranks.rank;
    this.#earlierRank += sumOf(this.#recent.filter(isOver), ({ ranks }) => ranks.rank);
    this.#recent = this.#recent.filter((download) => !isOver(download));
  }

  get losses(): { dropped: number; expired: number } {
    const all = [...this.#byFile.values()];
    return { dropped: sumOf(all, ({ dropped }) => dropped), expired: sumOf(all, ({ expired }) => expired) };
  }

  /** Frees all that the node holds, and returns its counts. The holdings must be settled. */
  close(): ReceptionReport {
    const holdings = [...this.#byFile.values()]
      .sort((one, other) => one.file - other.file)
      .map((holding) => holding.close());
    this.#needs.store.release();
    return { ...this.#counts, holdings };
  }

  #addWant(file: number): void {
    this.wants.add(file);
    this.#incomplete.add(file);
    this.wantedBlocks += this.#needs.layouts[file].blocks;
  }

  #start(file: number): Holding {
    const download = this.wants.has(file) ? this.#startDownload(file) : undefined;
    const holding = new Holding(file, this.#needs.layouts[file], download);
    this.#byFile.set(file, holding);
    return holding;
  }

  #startDownload(file: number): Download {
    const { settings, layouts, isRankRead, namesLacking, store, sources, listener } = this.#needs;
    const { isMadeOnDemand, isPooled } = settings.files[file];
    const { keepFiles } = settings;
    const download = new Download(
      { file, layout: layouts[file], keepFiles, isRankRead, sources, isMadeOnDemand, isPooled, namesLacking },
      store,
    );
    download.onSolved = (completion, sha256) => listener.onSolved?.(file, completion, sha256);
    this.open.add(download);
    this.#recent.push(download);
    return download;
  }
}
