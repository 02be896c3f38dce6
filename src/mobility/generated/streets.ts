// The graphs on which groups move. A sweep's replications share them, because they do not depend on the seed.
import { LIMITS } from "../../base/limits.js";
import type { Point } from "../../map/geometry/plane.js";
import type { Roads } from "../../map/geometry/roads.js";
import { Network } from "../../map/network/network.js";
import { ShortestPaths } from "../../map/network/shortest-paths.js";
import { snap } from "../../map/network/snap.js";
import type { Streets } from "../../movement/parts/model.js";

export interface SnappedStreets extends Streets {
  /** How far each place is from its point. */
  distances: number[];
}

const known = new WeakMap<Roads, Map<string, SnappedStreets>>();

function newStreets(usable: Roads, places: readonly Point[]): SnappedStreets {
  const { roads, numbers, distances } = snap(usable, places);
  const network = new Network(roads);
  let paths: ShortestPaths | undefined;
  return {
    network,
    mapPoints: network.usedPoints().filter((point) => point < usable.points.length),
    sitePoints: numbers,
    distances,
    shortest(start, goal) {
      paths ??= new ShortestPaths(network);
      return paths.between(start, goal);
    },
  };
}

export function streetsOf(usable: Roads, places: readonly Point[]): SnappedStreets {
  const byPlaces = known.get(usable) ?? new Map<string, SnappedStreets>();
  const key = places.join(";");
  const streets = byPlaces.get(key) ?? newStreets(usable, places);
  if (byPlaces.size > LIMITS.groups) byPlaces.clear();
  known.set(usable, byPlaces.set(key, streets));
  return streets;
}
