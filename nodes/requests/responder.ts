import type { CacheReport } from "../../src/wire/messages.js";
import type { HeldPacket } from "../packets/packet.js";
import type { LinkEnd } from "../radio/link-end.js";
import { Cache, Cached } from "./cache.js";
import { Delivery } from "./delivery.js";
import type { Ask, NodeMessage } from "./messages.js";
import type { NodeParts, Work } from "./parts.js";
import type { ServedPackets } from "./served-packets.js";

/** Above the number of any request of one vehicle. */
const REQUESTS_A_VEHICLE = 2 ** 24;

/** What the log calls it, by what the cache had of the file. */
const FINDINGS = ["miss", "delayed hit", "hit"] as const;

/** An infostation's answers to the requests of vehicles. It takes them up at the end of the step in which they come. */
export class Responder {
  readonly cache: Cache | undefined;
  readonly #needs: NodeParts;
  readonly #packets: ServedPackets;
  /** By link and file, in the order in which they were asked for. */
  readonly #deliveries = new Map<LinkEnd, Map<number, Delivery>>();
  /** The requests that have been counted. A vehicle asks again if it comes back with the same one. */
  readonly #counted = new Set<number>();
  readonly #counts = { hits: 0, delayedHits: 0, misses: 0 };
  #tasks: (() => Iterable<void>)[] = [];
  /** The other infostations from which the protocol has asked to fetch files in this step. */
  readonly #chosenSources = new Map<number, LinkEnd>();

  constructor(needs: NodeParts, packets: ServedPackets) {
    const { cache } = needs.plan.role;
    this.#needs = needs;
    this.#packets = packets;
    this.cache = cache && new Cache(cache, needs);
  }

  get hasWork(): boolean {
    return this.#tasks.length > 0 || this.cache?.fetcher.hasNews === true;
  }

  get report(): CacheReport | undefined {
    const { cache } = this;
    return cache && { ...this.#counts, fetches: cache.fetcher.fetches, evictions: cache.evictions };
  }

  onLinkUp(link: LinkEnd): void {
    if (link.carriesPackets) this.#deliveries.set(link, new Map());
    if (link.peer.kind === "server" && this.cache) this.cache.fetcher.server = link;
  }

  onLinkDown(link: LinkEnd): void {
    for (const file of this.#deliveries.get(link)?.keys() ?? []) this.#end(link, file);
    this.#deliveries.delete(link);
  }

  onMessage(message: NodeMessage, link: LinkEnd): void {
    if ("ask" in message) for (const ask of message.ask) this.#tasks.push(() => this.#answer(ask, link));
    else if ("absent" in message) this.cache?.fetcher.onAbsent(message.absent, link);
    else if ("more" in message) this.#later(() => this.#deliveries.get(link)?.get(message.more)?.owe(message.lacks));
    else if ("done" in message) this.#later(() => this.#end(link, message.done));
  }

  /** The protocol wants this file in the cache. `from` is a link to another infostation, or by default the server. */
  fetch(file: number, from: LinkEnd | undefined): void {
    const cache = this.cache as Cache;
    if (from) this.#chosenSources.set(file, from);
    this.#tasks.push(() => {
      cache.index.use(file, false);
      return this.#isFetched(file) ? cache.admit(file, { from: this.#chosenSources.get(file) }) : [];
    });
  }

  /** Call at the end of a step. The protocol's hooks may add to the work as it goes on. */
  *work(): Work {
    const { hooks, viewOf } = this.#needs;
    for (const file of this.cache?.takeCompleted() ?? []) hooks.behaviour.onDecoded?.(viewOf(file));
    if (hooks.isWaiting) yield;
    for (const task of this.#tasks) yield* task();
    this.#tasks = [];
    this.#chosenSources.clear();
  }

  /** The packet for a slot. What is owed comes first, in the order of the requests. */
  next(link: LinkEnd): HeldPacket | undefined {
    const { settings, clock, send } = this.#needs;
    const deliveries = this.#deliveries.get(link);
    if (!deliveries || deliveries.size === 0) return undefined;
    for (const delivery of deliveries.values()) {
      const { file } = delivery;
      if (clock.time >= settings.files[file].expires) {
        this.#end(link, file);
        continue;
      }
      const packet = delivery.nextOwed(clock.time);
      if (delivery.isPaid && !delivery.isReported) send(link, { served: file });
      delivery.isReported = delivery.isPaid;
      if (packet) return packet;
    }
    for (const delivery of deliveries.values()) {
      const packet = delivery.nextExtra(clock.time);
      if (packet) return packet;
    }
    return undefined;
  }

  #later(action: () => void): void {
    this.#tasks.push(() => {
      action();
      return [];
    });
  }

  /** Whether the infostation gets this file over its backhaul. */
  #isFetched(file: number): boolean {
    const { settings, clock } = this.#needs;
    return this.cache !== undefined && settings.files[file].isCommon && clock.time < settings.files[file].expires;
  }

  *#answer(ask: Ask, link: LinkEnd): Work {
    const { layouts, holdings } = this.#needs;
    const [number, file, , lacks] = ask;
    const cache = this.#isFetched(file) ? this.cache : undefined;
    if (!cache && !holdings.isOwn(file)) return;
    const key = link.peer.number * REQUESTS_A_VEHICLE + number;
    const isNew = !this.#counted.has(key);
    this.#counted.add(key);
    if (isNew) yield* this.#count(ask, link, cache);
    const plan = { from: this.#chosenSources.get(file), first: lacks };
    if (cache) yield* cache.admit(file, plan);
    if (isNew) cache?.index.use(file, true);
    const deliveries = this.#deliveries.get(link);
    if (!deliveries || deliveries.has(file)) return;
    const copy = cache?.fetcher.obtain(file, plan);
    const delivery = new Delivery(file, copy, layouts[file], this.#packets);
    if (copy) copy.users++;
    delivery.owe(lacks);
    deliveries.set(file, delivery);
  }

  /** A file that does not go through the cache is always there, and is in neither the hits nor the misses. */
  *#count([, file, isMeasured]: Ask, link: LinkEnd, cache: Cache | undefined): Work {
    const { settings, clock, hooks, log, viewOf } = this.#needs;
    const state = cache?.stateOf(file) ?? Cached.whole;
    const vehicle = link.peer.id;
    const isHit = state !== Cached.no;
    const found = FINDINGS[state];
    if (cache && isMeasured) {
      this.#counts[isHit ? "hits" : "misses"]++;
      this.#counts.delayedHits += Number(state === Cached.onItsWay);
    }
    log.note(clock.time, "asked", () => ({ peer: vehicle, file: settings.files[file].id, found }));
    hooks.behaviour.onRequest?.(viewOf(file), { vehicle, isHit });
    if (hooks.isWaiting) yield;
  }

  #end(link: LinkEnd, file: number): void {
    const deliveries = this.#deliveries.get(link);
    const copy = deliveries?.get(file)?.copy;
    deliveries?.delete(file);
    if (!copy) return;
    copy.users--;
    this.cache?.release(copy);
  }
}
