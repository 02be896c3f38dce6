// Buildings from OpenStreetMap: closed ways, and multipolygons whose rings are made of several ways. The file is read three
// times, for its relations, its ways and its nodes, so that memory holds nothing but buildings.
import { type OsmEncoding, type OsmRelation, positionTaker } from "../formats/osm.js";
import type { Tags } from "../formats/osm-tags.js";
import type { Point } from "../geometry/plane.js";
import { isOnGlobe } from "../geometry/projection.js";
import type { BuildingFile } from "./building-file.js";

/** A roof and a carport have no walls. */
const WITHOUT_WALLS = ["", "no", "roof", "carport"];

export function isBuilding(tags: Tags): boolean {
  return !WITHOUT_WALLS.includes(tags.get("building") ?? "") && tags.get("location") !== "underground";
}

const keyOf = (point: Point | undefined): string => `${point}`;

/** Joins lines at their ends. It returns nothing unless all of them close. */
function ringsOf(lines: readonly Point[][]): Point[][] | undefined {
  const unused = [...lines];
  const rings: Point[][] = [];
  for (let ring = unused.pop(); ring; ring = unused.pop()) {
    while (keyOf(ring[0]) !== keyOf(ring.at(-1))) {
      const end = keyOf(ring.at(-1));
      const place = unused.findIndex((line) => keyOf(line[0]) === end || keyOf(line.at(-1)) === end);
      if (place < 0) return undefined;
      const [line] = unused.splice(place, 1);
      ring = ring.concat((keyOf(line[0]) === end ? line : line.toReversed()).slice(1));
    }
    rings.push(ring);
  }
  return rings;
}

function addOutline(
  file: BuildingFile,
  name: string,
  lines: readonly (readonly (Point | undefined)[] | undefined)[],
): void {
  const isWhole = lines.every((line) => line?.every((point) => point && isOnGlobe(...point)));
  const rings = isWhole ? ringsOf(lines as Point[][]) : undefined;
  if (rings) file.add(name, rings, "degrees");
  else file.leaveOut(name, isWhole ? "its outline does not close" : "the file lacks some of its nodes or ways");
}

export async function readOsmBuildings(file: BuildingFile, read: OsmEncoding): Promise<void> {
  const relations: OsmRelation[] = [];
  await read(file, {
    relation(relation) {
      if (relation.tags.get("type") === "multipolygon" && isBuilding(relation.tags)) relations.push(relation);
    },
  });
  const members = relations.flatMap(({ ways }) => ways);
  const memberIds = new Set(members.map(({ id }) => id));
  // An outer way that is tagged as a building too is the same building. An inner one stands in the courtyard.
  const outerIds = new Set(members.flatMap(({ id, role }) => (role === "inner" ? [] : [id])));
  const ownIds: number[] = [];
  const ways = new Map<number, number[]>();
  const positions = new Map<number, Point | undefined>();
  const node = positionTaker(file, positions);
  await read(file, {
    way({ id, nodes, tags, points }) {
      const isOwn = isBuilding(tags) && !outerIds.has(id) && !ways.has(id);
      if (!isOwn && !memberIds.has(id)) return;
      if (isOwn) ownIds.push(id);
      ways.set(id, nodes);
      for (const [index, one] of nodes.entries()) {
        if (!positions.has(one)) positions.set(one, undefined);
        if (points?.[index]) node(one, ...points[index]);
      }
      file.checkCorners(positions.size);
    },
  });
  if (ways.size > 0) await read(file, { node });

  const lineOf = (way: number): (Point | undefined)[] | undefined => ways.get(way)?.map((one) => positions.get(one));
  file.isFromOsm = true;
  file.whyEmpty = "none of its ways or multipolygons has the tag building";
  for (const id of ownIds) addOutline(file, `way ${id}`, [lineOf(id)]);
  for (const { id, ways: parts } of relations)
    addOutline(
      file,
      `relation ${id}`,
      parts.map((part) => part.points ?? lineOf(part.id)),
    );
}
