import { RunError } from "../../src/base/errors.js";
import { firstBlockOf } from "../../src/coding/generations.js";
import { heap } from "../../src/coding/runtime/kernel.js";
import { type Coded, payloadOf, uncodedBlock } from "../../src/coding/vector.js";
import type { FrameRecord } from "../../src/wire/frame.js";
import { bytesInLog, logsPackets } from "../packets/packet-text.js";
import type { LinkEnd } from "../radio/link-end.js";
import { FetchedCopy } from "./fetched-copy.js";
import { blocksIn, type Ranges, rangesOf } from "./messages.js";
import type { NodeParts } from "./parts.js";

export interface FetchPlan {
  /** Default: the link to the server. */
  from?: LinkEnd;
  /** The blocks that a vehicle is waiting for. They are fetched before the others. */
  first?: Ranges;
}

/** Fetches files over an infostation's backhaul. It keeps a copy for as long as that is cached, or sent to a vehicle. */
export class Fetcher {
  /** How many fetches it has started. */
  fetches = 0;
  /** Whether a block has arrived since the last call of `takeCompleted`. */
  hasNews = false;
  /** The link to the server. */
  server: LinkEnd | undefined;
  readonly #needs: NodeParts;
  readonly #copies = new Map<number, FetchedCopy>();
  #completed: FetchedCopy[] = [];

  constructor(needs: NodeParts) {
    this.#needs = needs;
  }

  find(file: number): FetchedCopy | undefined {
    return this.#copies.get(file);
  }

  /** The infostation has this file from the start. */
  preload(file: number): void {
    this.#copies.set(file, new FetchedCopy(file, this.#needs.layouts[file].blocks, true));
  }

  /** Starts a fetch, unless the file is here or on its way. */
  obtain(file: number, { from = this.server, first = [] }: FetchPlan): FetchedCopy {
    const known = this.find(file);
    if (known) return known;
    const copy = new FetchedCopy(file, this.#needs.layouts[file].blocks, false);
    this.#copies.set(file, copy);
    this.fetches++;
    this.#askFor(copy, from, first);
    return copy;
  }

  /** The infostation that was asked does not have the file. */
  onAbsent(file: number, link: LinkEnd): void {
    const copy = this.find(file);
    if (copy?.source === link && !copy.isWhole) this.#askFor(copy, this.server);
  }

  /** Frees a copy, and stops its fetch if that is still going on. */
  drop(copy: FetchedCopy): void {
    this.#copies.delete(copy.file);
    if (!copy.isWhole && copy.source) this.#needs.send(copy.source, { done: copy.file });
  }

  /** Takes a block that answers a fetch. */
  accept(link: LinkEnd, record: FrameRecord): void {
    const { layouts, holdings } = this.#needs;
    const { file, generation } = record;
    const index = uncodedBlock(record as Coded) as number;
    const copy = this.find(file);
    // Blocks may still come from a fetch that was stopped. They count only if the same node has been asked again.
    const isNew = copy?.source === link && copy.add(firstBlockOf(layouts[file], generation) + index);
    this.#check(link, record, index);
    holdings.countFetched();
    link.received++;
    link.innovative += Number(isNew);
    this.#log(link, record, isNew, copy?.source === link ? copy.order.length : 0);
    this.hasNews ||= isNew;
    if (isNew && copy.isWhole) this.#complete(copy, link, record.time);
  }

  /** The files that have become whole since the last call, in order. */
  takeCompleted(): number[] {
    const files = this.#completed.flatMap((copy) => (this.find(copy.file) === copy ? [copy.file] : []));
    this.#completed = [];
    this.hasNews = false;
    return files.sort((one, other) => one - other);
  }

  #askFor(copy: FetchedCopy, link: LinkEnd | undefined, first: Ranges = []): void {
    const { settings, clock, log, send } = this.#needs;
    const { file } = copy;
    const lacking = copy.lacking(blocksIn(first));
    copy.source = link;
    if (!link) return;
    const fields = { file: settings.files[file].id, from: link.peer.id, blocks: lacking.length };
    log.note(clock.time, "fetch", () => fields);
    send(link, { fetch: file, lacks: rangesOf(lacking) });
  }

  #complete(copy: FetchedCopy, link: LinkEnd, time: number): void {
    const { settings, log } = this.#needs;
    this.#completed.push(copy);
    log.note(time, "fetched", () => ({ file: settings.files[copy.file].id, from: link.peer.id }), copy.file);
  }

  /** All the nodes of a host share one copy of a file's bytes, so each block that arrives must be equal to that. */
  #check(link: LinkEnd, record: FrameRecord, index: number): void {
    const { plan, settings, layouts, sources } = this.#needs;
    const { file, generation } = record;
    if (!settings.payloads) return;
    const { blocks, blockSize } = layouts[file];
    const source = sources.original(file, generation);
    source.load?.(blockSize);
    const start = source.address + index * blockSize;
    if (Buffer.compare(heap().subarray(start, start + blockSize), payloadOf(record as Coded, blocks)) === 0) return;
    throw new RunError(
      `${plan.id} got a wrong block of "${settings.files[file].id}" from ${link.peer.id} at ${record.time} s`,
    );
  }

  #log(link: LinkEnd, record: FrameRecord, innovative: boolean, rank: number): void {
    const { settings, log } = this.#needs;
    if (!logsPackets(settings)) return;
    const { id, hops, file, time } = record;
    const bytes = bytesInLog(settings, record as FrameRecord & Coded);
    const fields = { id, from: link.peer.id, hops, innovative, rank, ...bytes, file: settings.files[file].id };
    log.note(time, "packet", () => fields, link.grant.link);
  }
}
