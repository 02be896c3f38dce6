import { type Random, randomStream } from "../../src/base/random.js";
import type { BufferChoice } from "../../src/scenario/scenario.js";
import type { Settings } from "../../src/wire/messages.js";
import type { Behaviour } from "../api/protocol.js";
import type { Holding } from "./holding.js";
import type { Holdings } from "./holdings.js";
import type { HeldPacket } from "./packet.js";
import { bury, type Holder, Remains, type SealedPacket, unseal } from "./sealed-packet.js";

export type DropCause = "full" | "expired" | "protocol";

/** An agent, as its buffer sees it. */
export interface Keeper extends Holder {
  readonly plan: { readonly id: string };
  readonly settings: Settings;
  readonly time: number;
  readonly holdings: Holdings;
  readonly behaviour: Behaviour;
  /** Whether the last hook was passed on to a program, which has yet to answer. */
  readonly waits: boolean;
  at(time: number, action: () => void): void;
  /** The buffer has let go of a packet. The `cause` is undefined unless that counts as a drop. */
  letGo(packet: HeldPacket, cause: DropCause | undefined): void;
}

interface Entry {
  readonly packet: SealedPacket;
  readonly size: number;
  readonly holding: Holding;
  shelf: Shelf | undefined;
  /** Its place in the list that random victims are drawn from; -1 once it is gone. */
  slot: number;
}

/** One file's entries, among some that are gone. */
interface Shelf {
  entries: Entry[];
  held: number;
}

/** The packets that a vehicle keeps for passing on. It is never over its size. */
export class PacketBuffer {
  readonly size: number;
  used = 0;
  /** Is told of each packet that goes in, and of each that is let go. */
  onChange: ((packet: SealedPacket, isIn: boolean) => void) | undefined;
  readonly #keeper: Keeper;
  readonly #policy: BufferChoice["drop"];
  /** By id, the oldest first. */
  readonly #entries = new Map<number, Entry>();
  #byAge = this.#entries.values();
  #oldest: Entry | undefined;
  readonly #slots: Entry[] = [];
  /** Of the files that expire; and of all, once it has been asked for the packets of one. */
  readonly #shelves = new Map<number, Shelf>();
  #shelvesAll = false;
  /** What has arrived, or been made, in this step. */
  #coming: SealedPacket[] = [];
  #random: Random | undefined;

  constructor(keeper: Keeper, { size, drop }: BufferChoice) {
    this.size = size;
    this.#keeper = keeper;
    this.#policy = drop;
  }

  get packets(): SealedPacket[] {
    return Array.from(this.#entries.values(), ({ packet }) => packet);
  }

  get isAwaited(): boolean {
    return this.#coming.length > 0;
  }

  offer(packet: SealedPacket): void {
    this.#coming.push(packet);
  }

  holds(packet: SealedPacket): boolean {
    return this.#entries.get(packet.id)?.packet === packet;
  }

  /** Those of one file that it holds, and then those that are about to go in. */
  heldOf(file: number): HeldPacket[] {
    if (!this.#shelvesAll) for (const entry of this.#entries.values()) if (!entry.shelf) this.#shelve(entry);
    this.#shelvesAll = true;
    const packets = [...(this.#shelves.get(file)?.entries.map(({ packet }) => packet) ?? []), ...this.#coming];
    return packets
      .map((packet) => this.#open(packet))
      .filter((held) => held.file === file && !(held instanceof Remains));
  }

  /** `counts` says whether it is among the drops in the results, if it was in the buffer. */
  drop(packet: SealedPacket, counts = true): void {
    const held = this.#open(packet);
    if (held instanceof Remains) bury(packet, false);
    else this.#remove(packet, counts && this.holds(packet) ? "protocol" : undefined);
  }

  /** Takes in what has come, making room for each in turn. It stops wherever a program has to answer. */
  *admit(): Generator<void, void, void> {
    const keeper = this.#keeper;
    const { behaviour, settings } = keeper;
    for (const packet of this.#coming) {
      const held = this.#open(packet);
      const first = this.#entries.get(packet.id)?.packet;
      if (held instanceof Remains || first === packet) continue;
      const size = settings.air.beside + held.length;
      if (first) this.#remove(packet, undefined, first);
      else if (keeper.time >= settings.files[held.file].expires) this.#evict([packet], "expired");
      if (keeper.waits) yield;
      while (this.#open(packet) === held && this.used + size > this.size) {
        let victim = behaviour.victim?.(packet);
        if (keeper.waits) {
          yield;
          victim = behaviour.victim?.(packet);
        }
        if (victim && victim !== packet && !(unseal(victim, keeper) && this.holds(victim as SealedPacket)))
          throw new TypeError(
            "victim() must return a packet that is in the buffer, the one that is arriving, or nothing",
          );
        if (this.#open(packet) === held)
          this.#evict([(victim as SealedPacket | undefined) ?? this.#byRule(packet)], "full");
        if (keeper.waits) yield;
      }
      if (this.#open(packet) === held) this.#insert(packet, held.file, size);
    }
    this.#coming = [];
  }

  #open(packet: SealedPacket): HeldPacket {
    return unseal(packet, this.#keeper) as HeldPacket;
  }

  #byRule(arriving: SealedPacket): SealedPacket {
    if (this.#policy === "newest" || this.#slots.length === 0) return arriving;
    if (this.#policy === "random") {
      this.#random ??= randomStream(this.#keeper.settings.seed, "buffer", this.#keeper.plan.id);
      return this.#slots[Math.floor(this.#random.double() * (this.#slots.length + 1))]?.packet ?? arriving;
    }
    // To start afresh each time would be to step over all that was deleted.
    while (!this.#oldest || this.#oldest.slot < 0) this.#oldest = this.#byAge.next().value;
    return this.#oldest.packet;
  }

  #insert(packet: SealedPacket, file: number, size: number): void {
    const { holdings, settings } = this.#keeper;
    const entry = { packet, size, holding: holdings.of(file), shelf: undefined, slot: this.#slots.length };
    if (this.#shelvesAll || settings.files[file].expires < Infinity) this.#shelve(entry);
    if (this.#entries.size === 0) this.#byAge = this.#entries.values();
    this.#entries.set(packet.id, entry);
    this.#slots.push(entry);
    this.used += size;
    this.onChange?.(packet, true);
  }

  #shelve(entry: Entry): void {
    const { file } = entry.holding;
    entry.shelf = this.#shelves.get(file) ?? this.#addShelf(file);
    entry.shelf.entries.push(entry);
    entry.shelf.held++;
  }

  #addShelf(file: number): Shelf {
    const shelf: Shelf = { entries: [], held: 0 };
    const expire = (): void =>
      this.#evict(
        shelf.entries.flatMap(({ packet, slot }) => (slot < 0 ? [] : [packet])),
        "expired",
      );
    this.#keeper.at(this.#keeper.settings.files[file].expires, expire);
    this.#shelves.set(file, shelf);
    return shelf;
  }

  #evict(packets: readonly SealedPacket[], cause: Exclude<DropCause, "protocol">): void {
    for (const packet of packets) this.#remove(packet, cause);
    for (const packet of packets) this.#keeper.behaviour.onDrop?.(packet, cause);
  }

  /** A second copy takes no room: it stands for the `original`. */
  #remove(packet: SealedPacket, cause: DropCause | undefined, original?: SealedPacket): void {
    const held = this.#open(packet);
    const entry = this.#entries.get(packet.id);
    if (entry?.packet === packet) {
      const [last, shelf] = [this.#slots.pop() as Entry, entry.shelf];
      if (last !== entry) this.#slots[entry.slot] = last;
      last.slot = entry.slot;
      entry.slot = -1;
      this.#entries.delete(packet.id);
      this.used -= entry.size;
      if (shelf && 2 * --shelf.held < shelf.entries.length)
        shelf.entries = shelf.entries.filter(({ slot }) => slot >= 0);
    }
    const holding = entry?.holding ?? this.#keeper.holdings.of(held.file);
    if (cause === "expired") holding.expired++;
    else if (cause !== undefined) holding.dropped++;
    holding.forget(held);
    bury(packet, holding.download?.ranks.settled ?? true, original);
    this.#keeper.letGo(held, cause);
    this.onChange?.(packet, false);
  }
}
