import { type Random, randomStream } from "../../src/base/random.js";
import type { Clock } from "../../src/base/time.js";
import { MAIN_RADIO } from "../../src/content/role.js";
import type { BufferChoice } from "../../src/scenario/scenario.js";
import type { CopyEnding, Settings } from "../../src/wire/messages.js";
import type { Behaviour } from "../api/protocol.js";
import type { Holding } from "./holding.js";
import type { Holdings } from "./holdings.js";
import type { HeldPacket } from "./packet.js";
import { DroppedPacket, freeBytes, type Holder, type SealedPacket, unseal } from "./sealed-packet.js";
import { isWhole } from "./whole-packet.js";

export type DropCause = "full" | "expired" | "protocol";

export interface BufferNeeds {
  readonly nodeId: string;
  readonly settings: Pick<Settings, "seed" | "files" | "radios">;
  readonly clock: Clock;
  readonly holder: Holder;
  readonly holdings: Holdings;
  /** The protocol's hooks, and whether the last call went to a program that has yet to answer. */
  readonly hooks: { readonly behaviour: Behaviour; readonly isWaiting: boolean };
  readonly timers: { at(time: number, action: () => void): void };
  /** Is called for each packet that is freed. The `cause` is undefined unless that counts as a drop. */
  onFreed(packet: HeldPacket, cause: DropCause | undefined): void;
  /** Is called for each packet that has left the buffer, and for each whole file that is freed before it went in. */
  onLeft(packet: HeldPacket, ending: CopyEnding): void;
}

const ENDINGS: Record<DropCause, CopyEnding> = { full: "dropped", protocol: "dropped", expired: "expired" };

interface Entry {
  readonly packet: SealedPacket;
  readonly size: number;
  readonly holding: Holding;
  ofFile: FileEntries | undefined;
  /** Its place in the list that random victims are drawn from; -1 once it has been removed. */
  place: number;
}

/** The entries of one file. Removed entries stay in the list until they are more than half of it. */
interface FileEntries {
  entries: Entry[];
  held: number;
}

/** The packets that a vehicle keeps for passing on. It is never over its size. */
export class PacketBuffer {
  readonly size: number;
  readonly policy: BufferChoice["drop"];
  used = 0;
  /** Is told of each packet that goes in, and of each that is freed. */
  onChange: ((packet: SealedPacket, isIn: boolean) => void) | undefined;
  /** The sums that the node has made and not kept. One that is sent before it has gone in is dropped. */
  readonly unkeptSums = new WeakSet<SealedPacket>();
  readonly #needs: BufferNeeds;
  /** By id, the oldest first. */
  readonly #entries = new Map<number, Entry>();
  #byAge = this.#entries.values();
  #oldest: Entry | undefined;
  /** How many entries have been removed since `#byAge` was made. */
  #removed = 0;
  /** The same entries in no order, to draw from. */
  readonly #unordered: Entry[] = [];
  /** It lists the files that expire. Once the buffer has been asked for the packets of a file, it lists every file. */
  readonly #byFile = new Map<number, FileEntries>();
  #listsEveryFile = false;
  /** The packets that have arrived, or been made, in this step. They go in at its end. */
  #offered: SealedPacket[] = [];
  #random: Random | undefined;

  constructor({ size, drop }: BufferChoice, needs: BufferNeeds) {
    this.size = size;
    this.#needs = needs;
    this.policy = drop;
  }

  get packets(): SealedPacket[] {
    return Array.from(this.#entries.values(), ({ packet }) => packet);
  }

  get hasOffers(): boolean {
    return this.#offered.length > 0;
  }

  offer(packet: SealedPacket): void {
    this.#offered.push(packet);
  }

  holds(packet: SealedPacket): boolean {
    return this.#entries.get(packet.id)?.packet === packet;
  }

  /** The packets of one file that it holds, and then those that are about to go in. */
  heldOf(file: number): HeldPacket[] {
    if (!this.#listsEveryFile) for (const entry of this.#entries.values()) if (!entry.ofFile) this.#listByFile(entry);
    this.#listsEveryFile = true;
    const packets = [...(this.#byFile.get(file)?.entries.map(({ packet }) => packet) ?? []), ...this.#offered];
    return packets
      .map((packet) => this.#open(packet))
      .filter((held) => held.file === file && !(held instanceof DroppedPacket || isWhole(held)));
  }

  /** `counts` says whether it is among the drops in the results, if it was in the buffer. */
  drop(packet: SealedPacket, counts = true): void {
    if (this.#open(packet) instanceof DroppedPacket) freeBytes(packet, false);
    else this.#remove(packet, counts && (this.holds(packet) || packet.isWhole) ? "protocol" : undefined);
  }

  /** Takes in the packets that were offered, making room for each in turn. It yields wherever a program has to answer. */
  *admit(): Generator<void, void, void> {
    const { settings, clock, hooks } = this.#needs;
    for (const packet of this.#offered) {
      const held = this.#open(packet);
      const stored = this.#entries.get(packet.id)?.packet;
      if (held instanceof DroppedPacket || stored === packet) continue;
      const size = isWhole(held)
        ? settings.files[held.file].size
        : settings.radios[MAIN_RADIO].uncarriedBytes + held.length;
      if (stored) this.#remove(packet, undefined, stored);
      else if (clock.time >= settings.files[held.file].expires) this.#evict([packet], "expired");
      if (hooks.isWaiting) yield;
      // Any hook may drop the arriving packet itself, after which it opens to something else.
      while (this.#open(packet) === held && this.used + size > this.size) {
        let victim = hooks.behaviour.victim?.(packet);
        if (hooks.isWaiting) {
          yield;
          victim = hooks.behaviour.victim?.(packet);
        }
        const chosen = this.#checkedVictim(victim, packet);
        if (this.#open(packet) === held) this.#evict([chosen ?? this.#victimByPolicy(packet)], "full");
        if (hooks.isWaiting) yield;
      }
      if (this.#open(packet) === held) this.#insert(packet, held.file, size);
    }
    this.#offered = [];
  }

  #open(packet: SealedPacket): HeldPacket {
    return unseal(packet, this.#needs.holder) as HeldPacket;
  }

  #checkedVictim(returned: unknown, arriving: SealedPacket): SealedPacket | undefined {
    const victim = returned as SealedPacket | undefined;
    if (!victim || victim === arriving || (unseal(victim, this.#needs.holder) && this.holds(victim))) return victim;
    throw new TypeError("victim() must return a packet that is in the buffer, the one that is arriving, or nothing");
  }

  #victimByPolicy(arriving: SealedPacket): SealedPacket {
    if (this.policy === "newest" || this.#unordered.length === 0) return arriving;
    if (this.policy === "random") {
      this.#random ??= randomStream(this.#needs.settings.seed, "buffer", this.#needs.nodeId);
      return this.#unordered[Math.floor(this.#random.double() * (this.#unordered.length + 1))]?.packet ?? arriving;
    }
    // One iterator is kept, because a new one would step over every entry that the Map has deleted.
    while (!this.#oldest || this.#oldest.place < 0) this.#oldest = this.#byAge.next().value;
    return this.#oldest.packet;
  }

  #insert(packet: SealedPacket, file: number, size: number): void {
    const { holdings, settings } = this.#needs;
    const entry = { packet, size, holding: holdings.of(file), ofFile: undefined, place: this.#unordered.length };
    if (this.#listsEveryFile || settings.files[file].expires < Infinity) this.#listByFile(entry);
    if (this.#entries.size === 0) this.#byAge = this.#entries.values();
    this.#entries.set(packet.id, entry);
    this.#unordered.push(entry);
    this.used += size;
    this.onChange?.(packet, true);
  }

  #listByFile(entry: Entry): void {
    const { file } = entry.holding;
    entry.ofFile = this.#byFile.get(file) ?? this.#startFile(file);
    entry.ofFile.entries.push(entry);
    entry.ofFile.held++;
  }

  #startFile(file: number): FileEntries {
    const ofFile: FileEntries = { entries: [], held: 0 };
    this.#needs.timers.at(this.#needs.settings.files[file].expires, () => {
      const held = ofFile.entries.flatMap(({ packet, place }) => (place < 0 ? [] : [packet]));
      this.#evict(held, "expired");
    });
    this.#byFile.set(file, ofFile);
    return ofFile;
  }

  #evict(packets: readonly SealedPacket[], cause: Exclude<DropCause, "protocol">): void {
    for (const packet of packets) this.#remove(packet, cause);
    for (const packet of packets) this.#needs.hooks.behaviour.onDrop?.(packet, cause);
  }

  /** If a packet arrives that is already in the buffer, it is stored only once, as the `storedCopy`. */
  #remove(packet: SealedPacket, cause: DropCause | undefined, storedCopy?: SealedPacket): void {
    const held = this.#open(packet);
    const entry = this.#entries.get(packet.id);
    if (entry?.packet === packet) this.#unlist(entry);
    const holding = entry?.holding ?? this.#needs.holdings.of(held.file);
    const packets = isWhole(held) ? this.#needs.settings.files[held.file].blocks : 1;
    if (cause === "expired") holding.expired += packets;
    else if (cause !== undefined) holding.dropped += packets;
    if (entry?.packet === packet || isWhole(held)) this.#needs.onLeft(held, cause ? ENDINGS[cause] : "removed");
    holding.forget(held);
    freeBytes(packet, holding.download?.ranks.settled ?? true, storedCopy);
    this.#needs.onFreed(held, cause);
    this.onChange?.(packet, false);
  }

  #unlist(entry: Entry): void {
    const last = this.#unordered.pop() as Entry;
    if (last !== entry) this.#unordered[entry.place] = last;
    last.place = entry.place;
    entry.place = -1;
    this.#entries.delete(entry.packet.id);
    this.used -= entry.size;
    // An iterator that stands still keeps every entry that the Map has had since in memory, so it is renewed now and then.
    if (++this.#removed > this.#entries.size) {
      this.#byAge = this.#entries.values();
      this.#oldest = undefined;
      this.#removed = 0;
    }
    const { ofFile } = entry;
    if (ofFile && 2 * --ofFile.held < ofFile.entries.length)
      ofFile.entries = ofFile.entries.filter(({ place }) => place >= 0);
  }
}
