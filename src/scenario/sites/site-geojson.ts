// Infostations as the points of a GeoJSON file.

import { LIMITS } from "../../base/limits.js";
import { counted } from "../../base/numbers.js";
import { featuresOf, type GeoJson } from "../../map/formats/geojson.js";
import { isSystemOfDegrees } from "../../map/formats/shapes.js";
import type { ListFile } from "../../table/list-file.js";
import { shown } from "../../table/source.js";
import { type ListedSite, listedSiteOf } from "../keys/listed-site.js";

/** The value of the first of these properties that the feature has, in any letter case. */
function propertyOf({ properties }: GeoJson, ...names: string[]): unknown {
  const entries = Object.entries(properties ?? {}).filter(([, value]) => value !== null && value !== "");
  return names
    .map((name) => entries.find(([key]) => key.toLowerCase() === name)?.[1])
    .find((value) => value !== undefined);
}

export function readGeoJsonSites(file: ListFile): ListedSite[] {
  const { features, system } = featuresOf(file);
  const isFlat = system !== undefined && !isSystemOfDegrees(system);
  if (isFlat)
    file.warn(`Its crs is ${shown(system)}, so its coordinates are taken for the x and y of the trace or the map`);
  const sites: ListedSite[] = [];
  let others = 0;
  for (const [index, feature] of features.entries()) {
    const { type, coordinates } = feature?.geometry ?? {};
    const points =
      type === "Point" ? [coordinates] : type === "MultiPoint" && Array.isArray(coordinates) ? coordinates : [];
    if (!feature || points.length === 0) others++;
    const refuse = (cause: string): ReturnType<ListFile["refuse"]> =>
      file.refuse(undefined, `feature ${index + 1}: ${cause}`);
    for (const point of points) {
      if (!Array.isArray(point) || point.length < 2)
        throw refuse("the coordinates of a point are [longitude, latitude]");
      const keys = {
        at: isFlat ? point.slice(0, 2) : { longitude: point[0], latitude: point[1] },
        range: propertyOf(feature as GeoJson, "range", "radius"),
        id: propertyOf(feature as GeoJson, "id", "name") ?? feature?.id ?? undefined,
      };
      if (sites.push(listedSiteOf(keys, `${file.path}: feature ${index + 1}`, refuse)) > LIMITS.infostations)
        return sites;
    }
  }
  if (others > 0) file.warn(`Only points are sites, which leaves out ${counted(others, "feature")}`);
  return sites;
}
