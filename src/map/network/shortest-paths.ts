// Shortest paths by A* with landmarks (Goldberg and Harrelson, 2005). The distances to and from a few far points give
// a lower bound on the way that is left, so a search keeps close to the path that it will find.
import TinyQueue from "tinyqueue";
import type { Network } from "./network.js";

const LANDMARKS = 16;
/** A search uses only the bounds that are highest for its own two ends. */
const BOUNDS_USED = 4;

/** Lengths are whole micrometres here, so that sums are exact and equal paths are seen to be equal. */
const micrometres = ({ lengths }: Network): Float64Array => lengths.map((length) => Math.round(1e6 * length));

interface Entry {
  point: number;
  /** The length of the way to the point, and that plus the least that may be left. */
  sofar: number;
  whole: number;
}

/** Of equal paths, the search follows the one that has come furthest. */
const byPromise = (one: Entry, other: Entry): number =>
  one.whole - other.whole || other.sofar - one.sofar || one.point - other.point;

/** Dijkstra's algorithm. A point that cannot be reached gets Infinity. */
function distancesFrom(network: Network, start: number): Float64Array {
  const { firstEdge, targets } = network;
  const lengths = micrometres(network);
  const distances = new Float64Array(network.points.length).fill(Infinity);
  const queue = new TinyQueue<Entry>([{ point: start, sofar: 0, whole: 0 }], byPromise);
  distances[start] = 0;
  for (let entry = queue.pop(); entry; entry = queue.pop()) {
    if (entry.sofar > distances[entry.point]) continue;
    for (let edge = firstEdge[entry.point]; edge < firstEdge[entry.point + 1]; edge++) {
      const point = targets[edge];
      const sofar = entry.sofar + lengths[edge];
      if (sofar >= distances[point]) continue;
      distances[point] = sofar;
      queue.push({ point, sofar, whole: sofar });
    }
  }
  return distances;
}

/**
 * Each result gives every point a value, such that the way from p to q is at least value[q] - value[p] long. Each
 * landmark is the point that is furthest from all those before it.
 */
function boundsOf(network: Network): Float64Array[] {
  const used = network.usedPoints();
  const reversed = network.isTwoWay ? undefined : network.reversed();
  const bounds: Float64Array[] = [];
  let nearest = distancesFrom(network, used[0]);
  for (let count = 0; count < LANDMARKS; count++) {
    const landmark = used.reduce((far, point) => (nearest[point] > nearest[far] ? point : far));
    const from = distancesFrom(network, landmark);
    const to = reversed ? distancesFrom(reversed, landmark) : from;
    bounds.push(
      from,
      to.map((distance) => -distance),
    );
    nearest = count === 0 ? from : nearest.map((distance, point) => Math.min(distance, from[point]));
  }
  return bounds;
}

export class ShortestPaths {
  readonly #network: Network;
  readonly #lengths: Float64Array;
  readonly #bounds: Float64Array[];
  /** For each point: the last search that reached it, the length of that search's way there, and its last edge. */
  readonly #reachedIn: Float64Array;
  readonly #distances: Float64Array;
  readonly #lastEdges: Int32Array;
  #searches = 0;

  /** Every used point of `network` must be able to reach every other. */
  constructor(network: Network) {
    this.#network = network;
    this.#lengths = micrometres(network);
    this.#bounds = boundsOf(network);
    this.#reachedIn = new Float64Array(network.points.length);
    this.#distances = new Float64Array(network.points.length);
    this.#lastEdges = new Int32Array(network.points.length);
  }

  /** The edges of a shortest path, in order. */
  between(start: number, goal: number): number[] {
    this.#search(start, goal);
    const edges: number[] = [];
    for (let point = goal; point !== start; point = this.#network.sources[this.#lastEdges[point]])
      edges.push(this.#lastEdges[point]);
    return edges.reverse();
  }

  #search(start: number, goal: number): void {
    const { firstEdge, targets } = this.#network;
    const distances = this.#distances;
    const reachedIn = this.#reachedIn;
    const search = ++this.#searches;
    const bounds = this.#bounds
      .toSorted((one, other) => other[goal] - other[start] - (one[goal] - one[start]))
      .slice(0, BOUNDS_USED);
    const queue = new TinyQueue<Entry>([{ point: start, sofar: 0, whole: 0 }], byPromise);
    reachedIn[start] = search;
    distances[start] = 0;
    for (let entry = queue.pop(); entry && entry.point !== goal; entry = queue.pop()) {
      if (entry.sofar > distances[entry.point]) continue;
      for (let edge = firstEdge[entry.point]; edge < firstEdge[entry.point + 1]; edge++) {
        const point = targets[edge];
        const sofar = entry.sofar + this.#lengths[edge];
        if (reachedIn[point] === search && sofar >= distances[point]) continue;
        reachedIn[point] = search;
        distances[point] = sofar;
        this.#lastEdges[point] = edge;
        let left = 0;
        for (const values of bounds) left = Math.max(left, values[goal] - values[point]);
        queue.push({ point, sofar, whole: sofar + left });
      }
    }
  }
}
