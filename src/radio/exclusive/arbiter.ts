// Decides who sends to whom on the exclusive channel, over all the radios that use it. It is a state machine with no I/O.
import { randomStream } from "../../base/random.js";
import { endOfStep, stepAt } from "../../base/time.js";
import type { Bid, Release, Turn, TurnRequest } from "./turns.js";

interface Party {
  readonly number: number;
  /** The bids that it has made, and those that its peers have made for sending to it. */
  wishes: Wish[];
  /** When its last turn ended. It is Infinity during a turn. */
  freeAt: number;
  /** Its last turn as a sender. */
  turn: Wish | undefined;
  /** The step in which it may go on with that turn's link before others. */
  goesOnIn: number;
}

/** One direction of one link. */
interface Wish {
  readonly link: number;
  readonly from: Party;
  readonly to: Party;
  readonly close: number;
  priority: number;
  /** The step of its last turn. */
  servedIn: number;
  /** Breaks ties, and differs from step to step. */
  lot: number;
}

/** Mixes the bits of a 32-bit number, with the constants of MurmurHash3's last stage. */
function scrambled(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

export class Arbiter {
  readonly #stepSeconds: number;
  readonly #salt: number;
  readonly #parties = new Map<number, Party>();
  /** The nodes for which a turn may have become possible. */
  readonly #changed = new Set<Party>();
  /** The nodes whose turn ended with its link in the last step that was run. */
  readonly #freedLast: Party[] = [];
  #lastStep = -Infinity;

  constructor(seed: number, stepSeconds: number) {
    this.#stepSeconds = stepSeconds;
    this.#salt = randomStream(seed, "turns").int32();
  }

  /**
   * Gives the turns that start in a step. A node gets at most one, as a sender or as a receiver. The order of different
   * nodes' requests makes no difference, and a step in which there is none may be left out.
   */
  run(stepIndex: number, requests: readonly TurnRequest[]): Turn[] {
    if (stepIndex <= this.#lastStep && requests.length === 0) return [];
    while (this.#freedLast.length > 0) this.#changed.add(this.#freedLast.pop() as Party);
    this.#lastStep = stepIndex;
    for (const request of requests) {
      if (request[0] === "bid") this.#bid(request);
      else this.#release(request, stepIndex);
    }
    if (this.#changed.size === 0) return [];
    const stepStart = endOfStep(stepIndex - 1, this.#stepSeconds);
    const turns: Turn[] = [];
    for (const wish of this.#possibleWishes(stepIndex, stepStart)) {
      const { link, from, to, close } = wish;
      const start = Math.max(stepStart, from.freeAt, to.freeAt);
      if (start >= close) continue;
      wish.servedIn = stepIndex;
      from.turn = wish;
      from.freeAt = Infinity;
      to.freeAt = Infinity;
      turns.push(["turn", from.number, link, start]);
      if (stepAt(close, this.#stepSeconds) > stepIndex) continue;
      turns.push(["turn", to.number, link, Infinity]);
      this.#freedLast.push(from, to);
    }
    for (const party of this.#freedLast) party.freeAt = endOfStep(stepIndex, this.#stepSeconds);
    return turns;
  }

  #partyOf(number: number): Party {
    let party = this.#parties.get(number);
    if (!party) {
      party = { number, wishes: [], freeAt: -Infinity, turn: undefined, goesOnIn: Number.NaN };
      this.#parties.set(number, party);
    }
    return party;
  }

  #bid([, node, link, peer, priority, close]: Bid): void {
    const from = this.#partyOf(node);
    this.#changed.add(from);
    const known = from.wishes.find((wish) => wish.link === link && wish.from === from);
    if (known) {
      known.priority = priority;
      return;
    }
    const wish: Wish = { link, from, to: this.#partyOf(peer), close, priority, servedIn: -Infinity, lot: 0 };
    from.wishes.push(wish);
    wish.to.wishes.push(wish);
    this.#changed.add(wish.to);
  }

  #release([, node, time, goesOn]: Release, stepIndex: number): void {
    const from = this.#partyOf(node);
    const { to } = from.turn as Wish;
    from.freeAt = time;
    to.freeAt = time;
    if (goesOn) from.goesOnIn = stepIndex;
    this.#changed.add(from).add(to);
  }

  /** The wishes of which both ends are free, the one that goes first first. One may be listed twice. */
  #possibleWishes(stepIndex: number, stepStart: number): Wish[] {
    const possible: Wish[] = [];
    for (const party of this.#changed) {
      if (party.wishes.some(({ close }) => close <= stepStart))
        party.wishes = party.wishes.filter(({ close }) => close > stepStart);
      if (party.freeAt === Infinity) continue;
      for (const wish of party.wishes) {
        if (wish.priority === 0 || wish.from.freeAt === Infinity || wish.to.freeAt === Infinity) continue;
        wish.lot = scrambled(
          scrambled(this.#salt ^ stepIndex) ^ (2 * wish.link + Number(wish.from.number > wish.to.number)),
        );
        possible.push(wish);
      }
    }
    this.#changed.clear();
    const claim = (wish: Wish): number => (wish.from.goesOnIn === stepIndex ? 1 + Number(wish.from.turn === wish) : 0);
    return possible.sort(
      (one, other) =>
        other.priority - one.priority ||
        claim(other) - claim(one) ||
        one.servedIn - other.servedIn ||
        one.lot - other.lot,
    );
  }
}
