import type { Link } from "../../api/protocol.js";

interface Gain {
  id: number;
  source: Link;
}

/** The packets that a node has gained, as far as some peer has yet to be told of them. One list serves all its peers. */
export class News {
  #gains: Gain[] = [];
  /** For each peer, how many of the gains it has been told of, or came too late for. */
  readonly #told = new Map<Link, number>();
  /** The gains from one place to another, in order of their ids. Most peers are told of the same ones. */
  #sorted: { from: number; to: number; gains: Gain[] } | undefined;
  /** The list is cleared of what every peer knows when it has grown to this length. */
  #clearAt = 64;

  open(link: Link): void {
    this.#told.set(link, this.#gains.length);
  }

  close(link: Link): void {
    this.#told.delete(link);
  }

  /** No id may be added twice. */
  add(id: number, source: Link): void {
    if (this.#told.size === 0 || this.#gains.push({ id, source }) < this.#clearAt) return;
    let known = Infinity;
    for (const told of this.#told.values()) known = Math.min(known, told);
    for (const [link, told] of this.#told) this.#told.set(link, told - known);
    this.#gains = this.#gains.slice(known);
    this.#sorted = undefined;
    this.#clearAt = 2 * this.#gains.length + 64;
  }

  /** What has come from others since the last call for this link, as the runs of an `IdSet`. */
  takeRuns(link: Link): number[] | undefined {
    const from = this.#told.get(link) as number;
    const to = this.#gains.length;
    if (from === to) return undefined;
    this.#told.set(link, to);
    if (this.#sorted?.from !== from || this.#sorted.to !== to)
      this.#sorted = { from, to, gains: this.#gains.slice(from).sort((one, other) => one.id - other.id) };
    const runs: number[] = [];
    let end = 0;
    for (const { id, source } of this.#sorted.gains) {
      if (source === link) continue;
      if (id === end && runs.length > 0) runs[runs.length - 1]++;
      else runs.push(id - end, 1);
      end = id + 1;
    }
    return runs.length > 0 ? runs : undefined;
  }
}
