// The messages of one node: those that it carries, those on their way to it, and those that it was delivered.
import { IdSet } from "./id-set.js";
import type { Message, Router } from "./router-types.js";
import type { File, Link, Node, Packet } from "./types.js";

/** The name in a file's `for` that stands for every infostation. */
const ALL_INFOSTATIONS = "infostations";

export class Copy implements Message {
  readonly file: File;
  readonly path: readonly string[];
  readonly receivedAt: number;
  data: unknown;
  readonly packet: Packet;
  /** Counts the node's copies in the order in which they came. */
  order = 0;
  /** On how many links it is being sent. */
  transfers = 0;

  constructor(file: File, packet: Packet, path: readonly string[], data: unknown) {
    this.file = file;
    this.packet = packet;
    this.path = path;
    this.receivedAt = packet.arrivedAt;
    this.data = data;
  }

  get hops(): number {
    return this.packet.hops;
  }

  get isSending(): boolean {
    return this.transfers > 0;
  }

  isFor({ peer, peerGroup = ALL_INFOSTATIONS }: Link): boolean {
    for (const name of this.file.for) if (name === peer.id || name === peerGroup) return true;
    return false;
  }
}

export class RouterStore {
  /** By the number of the file, in the order in which they came. */
  readonly held = new Map<number, Copy>();
  readonly size: number;
  readonly #node: Node<unknown>;
  /** The bytes of the messages that are held or expected. */
  #used = 0;
  #added = 0;
  /** The messages that have begun to arrive: on how many links, and the room that is kept for each. */
  readonly #expected = new Map<number, { links: number; room: number }>();
  #delivered: File[] = [];
  readonly #deliveredNumbers = new IdSet();
  /** The list of delivered messages is cleared of the expired ones when it has grown to this length. */
  #clearAt = 8;
  #random: (() => number) | undefined;

  constructor(node: Node<unknown>) {
    this.#node = node;
    this.size = node.buffer?.size ?? Infinity;
  }

  /** The numbers of the messages that no peer need send: it holds them, or they are on their way. */
  get numbers(): number[] {
    return [...this.held.keys(), ...this.#expected.keys()];
  }

  /** As the runs of an `IdSet`. */
  get deliveredRuns(): number[] {
    return this.#delivered.length > 0 ? this.#deliveredNumbers.toRuns() : [];
  }

  has(number: number): boolean {
    return this.held.has(number) || this.#expected.has(number) || this.wasDelivered(number);
  }

  wasDelivered(number: number): boolean {
    return this.#deliveredNumbers.has(number);
  }

  add(copy: Copy): void {
    copy.order = this.#added++;
    this.held.set(copy.file.number, copy);
    this.#used += copy.file.size;
  }

  /** Says whether it was held. */
  delete(copy: Copy): boolean {
    if (this.held.get(copy.file.number) !== copy) return false;
    this.held.delete(copy.file.number);
    this.#used -= copy.file.size;
    return true;
  }

  expect(number: number, room: number): void {
    const expected = this.#expected.get(number);
    if (expected) {
      expected.links++;
      return;
    }
    this.#expected.set(number, { links: 1, room });
    this.#used += room;
  }

  /** One transfer of the message has ended. If it `hasArrived`, any others need no room. */
  stopExpecting(number: number, hasArrived: boolean): void {
    const expected = this.#expected.get(number);
    if (!expected) return;
    if (--expected.links === 0) this.#expected.delete(number);
    else if (!hasArrived) return;
    this.#used -= expected.room;
    expected.room = 0;
  }

  deliver(file: File): void {
    this.#delivered.push(file);
    this.#deliveredNumbers.add(file.number);
    if (this.#delivered.length < this.#clearAt) return;
    this.#delivered = this.#delivered.filter(({ expiresAt }) => expiresAt > this.#node.time);
    this.#clearAt = 2 * this.#delivered.length + 8;
    this.#deliveredNumbers.clear();
    for (const { number } of this.#delivered) this.#deliveredNumbers.add(number);
  }

  /**
   * Has `drop` remove messages until there is room for this many bytes, and says whether there is. A message that is
   * being sent stays. If the others would not make enough room, none is dropped.
   */
  makeRoom(bytes: number, router: Router, drop: (copy: Copy) => void): boolean {
    if (this.#used + bytes <= this.size) return true;
    if (!router.victim && this.#node.buffer?.policy === "oldest") return this.#dropOldest(bytes, drop);
    let candidates = [...this.held.values()].filter((copy) => !copy.isSending);
    if (candidates.reduce((left, { file }) => left - file.size, this.#used) + bytes > this.size) return false;
    while (this.#used + bytes > this.size) {
      const victim = (router.victim?.(candidates) as Copy | undefined) ?? this.#victimByPolicy(candidates);
      if (victim === undefined) return false;
      if (!candidates.includes(victim))
        throw new TypeError("victim() must return one of the messages that it is given");
      drop(victim);
      candidates = candidates.filter((copy) => this.held.get(copy.file.number) === copy);
    }
    return true;
  }

  /** The usual rule, which need not look at the messages that stay. */
  #dropOldest(bytes: number, drop: (copy: Copy) => void): boolean {
    const victims: Copy[] = [];
    let excess = this.#used + bytes - this.size;
    for (const copy of this.held.values()) {
      if (copy.isSending) continue;
      victims.push(copy);
      excess -= copy.file.size;
      if (excess <= 0) break;
    }
    if (excess <= 0) for (const victim of victims) drop(victim);
    return excess <= 0;
  }

  /** Undefined stands for the message that is arriving. */
  #victimByPolicy(candidates: readonly Copy[]): Copy | undefined {
    const policy = this.#node.buffer?.policy;
    if (policy !== "random") return policy === "newest" ? undefined : candidates[0];
    this.#random ??= this.#node.randomStream("victims");
    return candidates[Math.floor(this.#random() * (candidates.length + 1))];
  }
}
