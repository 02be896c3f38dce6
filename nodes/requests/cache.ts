import { randomStream } from "../../src/base/random.js";
import type { CacheChoice } from "../../src/scenario/network.js";
import type { FileDescription } from "../../src/wire/messages.js";
import type { File } from "../api/protocol.js";
import { CacheIndex } from "./cache-index.js";
import type { FetchedCopy } from "./fetched-copy.js";
import { Fetcher, type FetchPlan } from "./fetcher.js";
import type { NodeParts, Work } from "./parts.js";

/** What a cache has of a file. Programs are told these numbers. */
export const Cached = { no: 0, onItsWay: 1, whole: 2 } as const;

/** The most popular of the server's files, as far as they fit. Of two that are equally popular, the first is taken. */
function mostPopular(files: readonly FileDescription[], start: number): number[] {
  const candidates = [...files.keys()].filter((file) => files[file].isCommon && files[file].at <= start);
  return candidates.sort((one, other) => files[other].popularity - files[one].popularity);
}

/** An infostation's cache. A file takes its room as soon as it is admitted, which is before its blocks have arrived. */
export class Cache {
  readonly index: CacheIndex;
  readonly fetcher: Fetcher;
  evictions = 0;
  /** Is told of each change in what the cache has of a file. */
  onChange: ((file: number, state: number) => void) | undefined;
  readonly #needs: NodeParts;
  readonly #cached: Set<number>;
  /** The files for whose expiry a timer is set. */
  readonly #expiring = new Set<number>();

  constructor(choice: CacheChoice, needs: NodeParts) {
    const { plan, settings, holdings } = needs;
    this.#needs = needs;
    this.#cached = holdings.cached as Set<number>;
    this.index = new CacheIndex(choice, randomStream(settings.seed, "cache", plan.id));
    this.fetcher = new Fetcher(needs);
    for (const file of this.isFixed ? mostPopular(settings.files, plan.start) : []) {
      if (!this.index.hasRoomFor(settings.files[file].size)) continue;
      this.fetcher.preload(file);
      this.#add(file);
    }
  }

  /** Whether its files never change. */
  get isFixed(): boolean {
    return this.index.policy === "popular";
  }

  stateOf(file: number): number {
    return this.#cached.has(file) ? Cached.whole : this.index.has(file) ? Cached.onItsWay : Cached.no;
  }

  /** Makes room for a file and fetches it, unless it is in already, or the protocol or the policy keeps it out. */
  *admit(file: number, plan: FetchPlan): Work {
    const { settings, hooks, viewOf } = this.#needs;
    const { index } = this;
    const { size } = settings.files[file];
    if (index.has(file) || this.isFixed || size > index.size) return;
    while (!index.hasRoomFor(size)) {
      let chosen = hooks.behaviour.evict?.(viewOf(file));
      if (hooks.isWaiting) {
        yield;
        chosen = hooks.behaviour.evict?.(viewOf(file));
      }
      if (chosen === viewOf(file)) return;
      // The hook may have made room by itself.
      if (chosen || !index.hasRoomFor(size)) this.evict(chosen ? this.#checkedVictim(chosen) : index.victim, "full");
    }
    this.fetcher.obtain(file, plan);
    this.#add(file);
  }

  evict(file: number, cause: "full" | "expired" | "protocol"): void {
    const { settings, clock, log } = this.#needs;
    if (!this.index.has(file)) return;
    this.index.remove(file);
    this.#cached.delete(file);
    this.evictions++;
    log.note(clock.time, "evict", () => ({ file: settings.files[file].id, cause }));
    this.onChange?.(file, Cached.no);
    this.release(this.fetcher.find(file) as FetchedCopy);
  }

  /** Frees a copy if it is neither cached nor being sent to a vehicle. */
  release(copy: FetchedCopy): void {
    if (copy.users === 0 && !this.index.has(copy.file)) this.fetcher.drop(copy);
  }

  /** Returns the cached files that have become whole since the last call, in order. */
  takeCompleted(): number[] {
    const files = this.fetcher.takeCompleted().filter((file) => this.stateOf(file) === Cached.onItsWay);
    for (const file of files) {
      this.#cached.add(file);
      this.onChange?.(file, Cached.whole);
    }
    return files;
  }

  #add(file: number): void {
    const { settings, timers } = this.#needs;
    const { size, expires } = settings.files[file];
    this.index.add(file, size);
    if (this.fetcher.find(file)?.isWhole) this.#cached.add(file);
    this.onChange?.(file, this.stateOf(file));
    if (expires === Infinity || this.#expiring.has(file)) return;
    this.#expiring.add(file);
    timers.at(expires, () => this.evict(file, "expired"));
  }

  #checkedVictim(chosen: File): number {
    if (this.index.has(chosen.number) && chosen === this.#needs.viewOf(chosen.number)) return chosen.number;
    throw new TypeError("evict() must return a file that is in the cache, the one that is arriving, or nothing");
  }
}
