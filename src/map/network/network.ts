// Roads as a directed graph. Each direction in which a segment may be driven is an edge.
import type { Point } from "../geometry/plane.js";
import { lengthOf, type Roads } from "../geometry/roads.js";

export class Network {
  readonly points: readonly Point[];
  /** The edges that leave point p are those from `firstEdge[p]` up to, but not including, `firstEdge[p + 1]`. */
  readonly firstEdge: Int32Array;
  /** For each edge: the points at its ends, its length in metres, and its speed limit in m/s. */
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly lengths: Float64Array;
  readonly limits: Float64Array;
  readonly #roads: Roads;

  constructor(roads: Roads) {
    const { points, segments } = roads;
    const firstEdge = new Int32Array(points.length + 1);
    for (const { from, to, forward, backward } of segments) {
      if (forward > 0) firstEdge[from + 1]++;
      if (backward > 0) firstEdge[to + 1]++;
    }
    for (let point = 0; point < points.length; point++) firstEdge[point + 1] += firstEdge[point];
    const edges = firstEdge[points.length];
    this.#roads = roads;
    this.points = points;
    this.firstEdge = firstEdge;
    this.sources = new Int32Array(edges);
    this.targets = new Int32Array(edges);
    this.lengths = new Float64Array(edges);
    this.limits = new Float64Array(edges);
    const nextEdge = firstEdge.slice();
    const add = (source: number, target: number, length: number, limit: number): void => {
      if (limit === 0) return;
      const edge = nextEdge[source]++;
      this.sources[edge] = source;
      this.targets[edge] = target;
      this.lengths[edge] = length;
      this.limits[edge] = limit;
    };
    for (const segment of segments) {
      const length = lengthOf(roads, segment);
      add(segment.from, segment.to, length, segment.forward);
      add(segment.to, segment.from, length, segment.backward);
    }
  }

  get isTwoWay(): boolean {
    return this.targets.length === 2 * this.#roads.segments.length;
  }

  /** The numbers of the points from which some edge leaves. */
  usedPoints(): number[] {
    return [...this.points.keys()].filter((point) => this.firstEdge[point + 1] > this.firstEdge[point]);
  }

  /** The same roads with every direction turned round. */
  reversed(): Network {
    const { points, segments } = this.#roads;
    return new Network({ points, segments: segments.map((one) => ({ ...one, from: one.to, to: one.from })) });
  }
}
