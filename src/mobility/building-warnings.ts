// What may be amiss in how the buildings and the nodes lie to each other.
import { decimal, firstFew } from "../base/numbers.js";
import { type Extent, overlap } from "../map/geometry/plane.js";
import type { TownMap } from "../map/town-map.js";
import { type Itinerary, tripOf } from "./mobility.js";

function extentText({ x, y }: Extent): string {
  return [0, 1].map((end) => `(${decimal(x[end], 0)}, ${decimal(y[end], 0)})`).join(" to ");
}

/** `extent` is that of the traffic. */
export function buildingWarnings(
  { obstacles, description }: TownMap,
  nodes: readonly Itinerary[],
  extent: Extent,
): string[] {
  if (!obstacles || !description.buildings) return [];
  const built = description.buildings.extent;
  const indoors = nodes.flatMap((node) => {
    const [place] = node.track;
    const building = place && !tripOf(node)?.velocity && obstacles.buildingAt(place[1], place[2]);
    return building ? [`${node.id} in ${building.name}`] : [];
  });
  const apart =
    "The buildings and the traffic do not overlap. Check that both have the same coordinates: in metres, the buildings " +
    `run from ${extentText(built)}, and the traffic from ${extentText(extent)}`;
  return [
    ...(overlap(built, extent) ? [] : [apart]),
    ...(indoors.length > 0
      ? [`A node that stands inside a building has its walls on every side: ${firstFew(indoors)}`]
      : []),
  ];
}
