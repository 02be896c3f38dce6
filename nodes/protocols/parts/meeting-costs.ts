// MaxProp's estimate of how hard it is to reach a node: the least sum, along a path, of the chances that a meeting fails.
import { joinNames, packNumbers, splitNames, unpackNumbers } from "./packed-lists.js";

/** Whom one node is likely to meet next, as it stood at a time. The chances add up to 1. */
export type PackedRow = [id: string, group: string, at: number, names: string, chances: Uint8Array];

interface Row {
  packed: PackedRow;
  /** Unpacked when a search first needs it. */
  chances?: Map<string, number>;
}

function chancesOf(row: Row): Map<string, number> {
  if (!row.chances) {
    const numbers = unpackNumbers(row.packed[4]);
    row.chances = new Map(splitNames(row.packed[3]).map((name, index) => [name, numbers[index]]));
  }
  return row.chances;
}

export class MeetingCosts {
  readonly #rows = new Map<string, Row>();
  /** By the node that a search started from: the cost of each id and group. */
  readonly #costs = new Map<string, Map<string, number>>();

  readonly #mostInARow: number;

  /** A row that would have more than `mostInARow` nodes forgets the least likely. */
  constructor(id: string, group: string, mostInARow: number) {
    this.#mostInARow = mostInARow;
    this.learn([[id, group, -Infinity, "", packNumbers([])]]);
  }

  get rows(): PackedRow[] {
    return Array.from(this.#rows.values(), ({ packed }) => packed);
  }

  /** Keeps each row that is newer than the one that it has. */
  learn(rows: readonly PackedRow[]): void {
    for (const packed of rows) {
      const known = this.#rows.get(packed[0]);
      if (!known || known.packed[2] < packed[2]) this.#rows.set(packed[0], { packed });
    }
    this.#costs.clear();
  }

  /** The node `id` has met another, whose chance grows by `weight` before all are scaled to add up to 1 again. */
  meet(id: string, other: string, weight: number, time: number): void {
    const row = this.#rows.get(id) as Row;
    const before = chancesOf(row);
    const total = before.size > 0 ? 1 + weight : weight;
    const chances = new Map(before).set(other, (before.get(other) ?? 0) + weight);
    for (const [name, chance] of chances) chances.set(name, chance / total);
    if (chances.size > this.#mostInARow)
      chances.delete([...chances].reduce((least, one) => (one[1] < least[1] ? one : least))[0]);
    this.#rows.set(id, {
      packed: [id, row.packed[1], time, joinNames(chances.keys()), packNumbers(chances.values())],
      chances,
    });
    this.#costs.clear();
  }

  /** From one node to the nearest of these ids and groups. It is Infinity if no path is known. */
  between(start: string, names: readonly string[]): number {
    const costs = this.#costs.get(start) ?? this.#search(start);
    this.#costs.set(start, costs);
    return names.reduce((least, name) => Math.min(least, costs.get(name) ?? Infinity), Infinity);
  }

  /** Dijkstra's algorithm. Most nodes have met most others, so a heap would gain nothing. */
  #search(start: string): Map<string, number> {
    const costs = new Map<string, number>();
    const groups = new Map<string, number>();
    const frontier = new Map([[start, 0]]);
    while (frontier.size > 0) {
      let nearest = start;
      let least = Infinity;
      for (const [id, cost] of frontier) {
        if (cost >= least) continue;
        nearest = id;
        least = cost;
      }
      frontier.delete(nearest);
      costs.set(nearest, least);
      const row = this.#rows.get(nearest);
      if (!row) continue;
      if (!groups.has(row.packed[1])) groups.set(row.packed[1], least);
      for (const [id, chance] of chancesOf(row))
        if (!costs.has(id) && least + 1 - chance < (frontier.get(id) ?? Infinity)) frontier.set(id, least + 1 - chance);
    }
    return new Map([...costs, ...groups]);
  }
}
