// The places of infostations that a scenario gives by their count.
import type { Point } from "../map/geometry/plane.js";
import { spreadOverField, spreadOverRoads } from "../map/network/spread.js";
import type { TownMap } from "../map/town-map.js";
import type { Trace } from "../trace/reading/trace.js";

/** Returns the places in metres, or a sentence that says why there are none. */
export function spreadSites(count: number, trace: Trace, map: TownMap | undefined): Point[] | string {
  if (count === 0) return [];
  if (!trace.legs) return "these contacts have no positions. List the ids of the nodes that are infostations";
  if (!map) return "a count is spread over a map. Set map.roads, map.grid or map.size, or list the places";
  if (!map.hasRoads) return spreadOverField(map.field, count);
  // The vehicles of a trace also use roads that lead out of the map.
  const { all, usable } = map.roadsOf();
  const isGenerated = trace.description.format === "generated";
  return spreadOverRoads(isGenerated && usable.segments.length > 0 ? usable : all, count);
}
