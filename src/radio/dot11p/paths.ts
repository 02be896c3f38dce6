import type { Attempts } from "../air/frames.js";
import { attemptsOf, type Fate } from "./channel-tally.js";

/** One direction of a link. Times are in microseconds. */
export interface Path<Peer> {
  readonly link: number;
  readonly peer: Peer;
  readonly open: number;
  readonly close: number;
  /** The sender's busy time as the link opened. */
  busyBefore: number;
  /** Whether a message has been too long for the time left. No later one may then arrive. */
  isCut: boolean;
  /** Its place in the sender's lists, while it is open. */
  index: number;
}

/** One station's open paths. A broadcast visits them all, so what it needs of them lies in lists, side by side. */
export class Paths<Peer> {
  readonly peers: Peer[] = [];
  readonly links: number[] = [];
  readonly opens: number[] = [];
  /** How many attempts came to each fate. */
  readonly #counts: number[][] = [[], [], []];
  readonly #byLink = new Map<number, Path<Peer>>();

  get(link: number): Path<Peer> | undefined {
    return this.#byLink.get(link);
  }

  add(path: Path<Peer>): void {
    this.#byLink.set(path.link, path);
    path.index = this.peers.push(path.peer) - 1;
    this.links.push(path.link);
    this.opens.push(path.open);
    for (const list of this.#counts) list.push(0);
  }

  count(index: number, fate: Fate): void {
    this.#counts[fate][index]++;
  }

  /** Removes a path, whose place in the lists the last path then takes. */
  remove({ link, index }: Path<Peer>): Attempts {
    const counts = this.#counts;
    const attempts = attemptsOf(counts.map((list) => list[index]));
    (this.#byLink.get(this.links[this.links.length - 1]) as Path<Peer>).index = index;
    this.#byLink.delete(link);
    for (const list of [this.peers, this.links, this.opens, ...counts] as unknown[][]) {
      const last = list.pop();
      if (index < list.length) list[index] = last;
    }
    return attempts;
  }
}
