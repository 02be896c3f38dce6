// Roads from OpenStreetMap's nodes and ways. The file is read twice, first for its ways and then for the nodes that
// those use. So the order of its elements does not matter, and memory holds nothing but roads.

import { LIMITS } from "../../base/limits.js";
import { counted } from "../../base/numbers.js";
import type { Point } from "../geometry/plane.js";
import { isOnGlobe } from "../geometry/projection.js";
import type { Limits } from "../geometry/roads.js";
import type { MapFile } from "./map-file.js";
import { limitsOfWay, type Tags } from "./osm-tags.js";
import { type RoadFile, TOO_LARGE } from "./road-file.js";

export interface OsmWay {
  id: number;
  nodes: number[];
  tags: Tags;
  /** The position of each node, where the file gives those with the way. */
  points?: (Point | undefined)[];
}

export interface OsmRelation {
  id: number;
  /** Only its members that are ways. */
  ways: { id: number; role: string; points?: Point[] }[];
  tags: Tags;
}

/** An encoding's reader skips the kind of element for which there is no function. */
export interface OsmListener {
  node?(id: number, longitude: number, latitude: number, line?: number): void;
  way?(way: OsmWay): void;
  relation?(relation: OsmRelation): void;
}

export type OsmEncoding = (file: MapFile, listener: OsmListener) => Promise<void>;

/** Returns a function that notes the position of each node that is among the keys of `positions`. */
export function positionTaker(
  file: MapFile,
  positions: Map<number, Point | undefined>,
): NonNullable<OsmListener["node"]> {
  return (id, longitude, latitude, line) => {
    if (!positions.has(id)) return;
    if (!isOnGlobe(longitude, latitude))
      throw file.refuse(line, `node ${id} needs a lat and a lon in degrees, but has ${latitude} and ${longitude}`);
    positions.set(id, [longitude, latitude]);
  };
}

export async function readOsm(file: RoadFile, read: OsmEncoding): Promise<void> {
  const roads: { nodes: number[]; limits: Limits }[] = [];
  /** Each node that a road uses, with its position once that is known. */
  const positions = new Map<number, Point | undefined>();
  const node = positionTaker(file, positions);
  let ways = 0;
  let segments = 0;
  await read(file, {
    way({ nodes, tags, points }) {
      const limits = limitsOfWay(tags);
      ways++;
      if (!limits || nodes.length < 2) return;
      segments += nodes.length - 1;
      if (segments > LIMITS.roadSegments) throw file.refuse(undefined, TOO_LARGE);
      roads.push({ nodes, limits });
      for (const [index, id] of nodes.entries()) {
        if (!positions.has(id)) positions.set(id, undefined);
        if (points?.[index]) node(id, ...points[index]);
      }
    },
  });
  if (roads.length > 0) await read(file, { node });

  // A way that leaves the extract and comes back has a gap, which is no road.
  let cut = 0;
  for (const { nodes, limits } of roads) {
    let line: number[] = [];
    for (const id of nodes) {
      const position = positions.get(id);
      if (position) line.push(file.numberOf(position, id));
      else {
        file.addLine(line, limits);
        line = [];
      }
    }
    file.addLine(line, limits);
    if (line.length < nodes.length) cut++;
  }
  file.units = "degrees";
  file.isFromOsm = true;
  if (cut > 0) file.whyEmpty = "the nodes of its roads are missing. With Overpass, ask for them too, by (._;>;);";
  else if (ways === 0) file.whyEmpty = "it has no way";
  else file.whyEmpty = `cars may use none of its ${counted(ways, "way")}`;
}
