// What a router knows of one peer, and which of its own messages that peer lacks.
import { IdSet } from "./id-set.js";
import type { Copy } from "./router-store.js";
import type { Router } from "./router-types.js";
import type { Link } from "./types.js";

/** The first message on a link. */
export interface Summary {
  /** The numbers of the messages that the sender has, and the runs of those that it was delivered. */
  holds: number[];
  delivered?: number[];
  /** The size of its buffer, if that has a limit. */
  room?: number;
  /** Whether it says which messages it will take. */
  chooses?: true;
  /** The router's own. */
  own?: unknown;
}

/**
 * What has changed since the last control message: the messages that the sender has gained and lost, and those that it
 * will take. With `yields`, it relays nothing until it is answered by `passes` with the same number.
 */
export interface News {
  gained?: number[];
  lost?: number[];
  takes?: number[];
  yields?: number;
  passes?: number;
}

export class RouterPeer {
  readonly link: Link;
  /** Whether its summary has come. A peer of another protocol sends none, and is not waited for. */
  isReady: boolean;
  /** The messages that are on their way to it, by number. */
  readonly outgoing = new Map<number, Copy>();
  /** The messages that it has begun to send. */
  readonly incoming = new Set<number>();
  /** What it is yet to be told. */
  news: News | undefined;
  /** If it has yielded: the number to answer with, once this node has nothing more for it. */
  owedPass: number | undefined;
  #timesYielded = 0;
  #isYieldedTo = false;
  #has = new Set<number>();
  #delivered: IdSet | undefined;
  #room = Infinity;
  /** If it chooses: the messages that it will take. */
  #takes: Set<number> | undefined;
  /** Of this node's messages, those that it lacks: the ones that are for it, and the ones that it might pass on. */
  readonly #forIt = new Set<Copy>();
  readonly #toRelay = new Set<Copy>();

  constructor(link: Link) {
    this.link = link;
    this.isReady = link.foreign;
  }

  hear({ holds, delivered, room = Infinity, chooses }: Summary): void {
    this.isReady = true;
    this.#has = new Set(holds);
    this.#room = room;
    if (chooses) this.#takes = new Set();
    if (!delivered) return;
    this.#delivered = new IdSet();
    this.#delivered.addRuns(delivered);
  }

  /** `copy` is this node's own of that message, if it has one. */
  gains(number: number, copy: Copy | undefined): void {
    this.#has.add(number);
    if (copy) this.withdraw(copy);
  }

  loses(number: number, copy: Copy | undefined): void {
    this.#has.delete(number);
    if (copy) this.consider(copy);
  }

  takes(number: number, copy: Copy | undefined): void {
    this.#takes?.add(number);
    if (copy) this.consider(copy);
  }

  /** Infostations, and peers of another protocol, get only what is for them. */
  consider(copy: Copy): void {
    const { link } = this;
    const { number, size } = copy.file;
    if (!this.isReady || !link.takesPackets || this.#has.has(number) || this.#delivered?.has(number)) return;
    if (copy.isFor(link)) this.#forIt.add(copy);
    else if (link.foreign || link.peer.kind !== "vehicle") return;
    else if (size <= this.#room && (this.#takes?.has(number) ?? true)) this.#toRelay.add(copy);
  }

  /**
   * Call when a transfer from this peer has pushed out a message. If the peer has that one, it will send it back, and
   * goes on first. Two full buffers that took turns would swap their contents for as long as their link lasts.
   */
  yieldIfItHas(number: number): void {
    if (!this.#has.has(number)) return;
    this.#isYieldedTo = true;
    this.news ??= {};
    this.news.yields = ++this.#timesYielded;
  }

  /** A pass that has crossed a later yield counts for nothing. */
  hearPass(number: number): void {
    if (number === this.#timesYielded) this.#isYieldedTo = false;
  }

  withdraw(copy: Copy): void {
    if (!this.#toRelay.delete(copy)) this.#forIt.delete(copy);
  }

  /** What `link.setPriority` is to be told. */
  priority(router: Router, isFree: (copy: Copy) => boolean): 0 | 1 | 2 {
    for (const copy of this.#forIt) if (isFree(copy)) return 2;
    if (this.#isYieldedTo) return 0;
    for (const copy of this.#toRelay) if (isFree(copy) && (router.forwards?.(copy, this.link) ?? true)) return 1;
    return 0;
  }

  /** The offers that are equally good to send next. */
  bestOffers(router: Router, isFree: (copy: Copy) => boolean): Copy[] {
    let best: Copy[] = [];
    for (const copy of this.#forIt) if (isFree(copy)) best.push(copy);
    if (best.length > 0 || this.#isYieldedTo) return best;
    let highest = -Infinity;
    for (const copy of this.#toRelay) {
      if (!isFree(copy) || !(router.forwards?.(copy, this.link) ?? true)) continue;
      const priority = router.priority ? router.priority(copy, this.link) : 0;
      if (typeof priority !== "number" || Number.isNaN(priority))
        throw new TypeError(`priority() must return a number, but returned ${String(priority)}`);
      if (priority > highest) best = [copy];
      else if (priority === highest) best.push(copy);
      highest = Math.max(highest, priority);
    }
    return best;
  }
}
