// Each trip follows a random number of road segments, and takes a random road at each junction. Within a trip, a
// node turns back only at a dead end.
import { atMost, number, POSITIVE, WHOLE } from "../../base/quantity.js";
import type { Random } from "../../base/random.js";
import type { Network } from "../../map/network/network.js";
import { type Layers, ROAD_KEYS, TRIP_KEYS, type TripKeys } from "../parts/keys.js";
import type { Model } from "../parts/model.js";
import { pathAlong } from "../parts/paths.js";
import { boundsOf, drawIndex, drawOne, type Span, span } from "../parts/span.js";

const MOST_SEGMENTS = 100_000;

/** The length, in segments, of the walk that shows where trips start on a map with one-way streets. */
const LONG_WALK = { anEdge: 1000, most: 30_000_000, startsKept: 100_000 };

/** The edges of one trip. */
function walk({ firstEdge, targets }: Network, start: number, segments: Span, random: Random): number[] {
  const [min, max] = boundsOf(segments);
  const count = min + drawIndex(max - min + 1, random);
  const edges: number[] = [];
  let previous = -1;
  let point = start;
  while (edges.length < count) {
    const choices = firstEdge[point + 1] - firstEdge[point];
    const edge = firstEdge[point] + drawIndex(choices, random);
    if (targets[edge] === previous && choices > 1) continue;
    edges.push(edge);
    previous = point;
    point = targets[edge];
  }
  return edges;
}

/** A list in which each point stands as often as trips start there in the long run. */
function startsOf(network: Network, segments: Span, random: Random): ArrayLike<number> {
  // On two-way roads, every edge is driven equally often.
  if (network.isTwoWay) return network.sources;
  const [min, max] = boundsOf(segments);
  const trips = Math.ceil(Math.min(LONG_WALK.most, LONG_WALK.anEdge * network.sources.length) / ((min + max) / 2));
  const starts: number[] = [];
  let point = drawOne(network.sources, random);
  for (let trip = 0; trip < trips; trip++) {
    point = network.targets[walk(network, point, segments, random).at(-1) as number];
    if (random.double() * trips < LONG_WALK.startsKept) starts.push(point);
  }
  return starts;
}

export const mapWalk: Model<TripKeys & { layers?: Layers; segments: Span }> = {
  keys: {
    ...TRIP_KEYS,
    ...ROAD_KEYS,
    segments: span(number(WHOLE, POSITIVE, atMost(MOST_SEGMENTS))).describe(
      "map-walk: how many road segments a trip follows, or [min, max]. Default: [10, 99].",
    ),
  },
  defaults: { pause: 0, segments: [10, 99] },
  prepare({ speed, pause, layers, segments }, setting) {
    const { network } = setting.streets(layers);
    const starts = startsOf(network, segments, setting.random);
    return {
      speed,
      pause,
      *paths(random) {
        for (let point = drawOne(starts, random); ; ) {
          const edges = walk(network, point, segments, random);
          yield pathAlong(network, point, edges);
          point = network.targets[edges.at(-1) as number];
        }
      },
    };
  },
};
