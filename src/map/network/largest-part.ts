// The largest part of some roads in which every place can reach every other: a strongly connected component.
import { lengthOf, type Roads } from "../geometry/roads.js";
import { Network } from "./network.js";

const NONE = -1;

/** Searches depth first from `start`, and gives `mark` to each point that had none. Returns those, deepest first. */
function search({ firstEdge, targets }: Network, start: number, marks: Int32Array, mark: number): number[] {
  if (marks[start] !== NONE) return [];
  const finished: number[] = [];
  const stack = [{ point: start, edge: firstEdge[start] }];
  marks[start] = mark;
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    if (top.edge === firstEdge[top.point + 1]) {
      finished.push(top.point);
      stack.pop();
      continue;
    }
    const point = targets[top.edge++];
    if (marks[point] !== NONE) continue;
    marks[point] = mark;
    stack.push({ point, edge: firstEdge[point] });
  }
  return finished;
}

/** Kosaraju's algorithm. For each point, it gives the number of one point that stands for its whole part. */
function partsOf(network: Network): Int32Array {
  const seen = new Int32Array(network.points.length).fill(NONE);
  const order = network.points.flatMap((_, point) => search(network, point, seen, 0));
  const reversed = network.reversed();
  const parts = new Int32Array(network.points.length).fill(NONE);
  for (const point of order.reverse()) search(reversed, point, parts, point);
  return parts;
}

/** The largest part is the one with the most road. It has no segment if no road can be driven a second time. */
export function largestPart(roads: Roads): Roads {
  const parts = partsOf(new Network(roads));
  const inner = roads.segments.filter(({ from, to }) => parts[from] === parts[to]);
  const lengths = new Float64Array(roads.points.length);
  for (const segment of inner) lengths[parts[segment.from]] += lengthOf(roads, segment);
  const largest = lengths.reduce((best, length, part) => (length > lengths[best] ? part : best), 0);
  const segments = lengths[largest] > 0 ? inner.filter(({ from }) => parts[from] === largest) : [];
  return { points: roads.points, segments };
}
