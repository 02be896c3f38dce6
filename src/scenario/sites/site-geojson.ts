// Infostations as the points of a GeoJSON file.
import { causeOf } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { counted } from "../../base/numbers.js";
import type { ListFile } from "../../table/list-file.js";
import { shown } from "../../table/source.js";
import { type ListedSite, listedSiteOf } from "../keys/listed-site.js";

/** Any object of the format. Nothing in it can be trusted to have its type. */
interface GeoJson {
  type?: unknown;
  id?: unknown;
  features?: unknown;
  geometry?: GeoJson | null;
  coordinates?: unknown;
  properties?: Record<string, unknown> | null;
  crs?: { properties?: { name?: unknown } };
}

const IN_DEGREES = /CRS:?84|EPSG:+(4326|4258|4269)$/i;

function parsed(file: ListFile): GeoJson {
  try {
    return JSON.parse(file.text);
  } catch (error) {
    const position = Number(/at position (\d+)/.exec(causeOf(error))?.[1] ?? file.text.trimEnd().length);
    throw file.refuse(file.text.slice(0, position).split("\n").length, "the JSON is cut short or damaged");
  }
}

/** The value of the first of these properties that the feature has, in any letter case. */
function propertyOf({ properties }: GeoJson, ...names: string[]): unknown {
  const entries = Object.entries(properties ?? {}).filter(([, value]) => value !== null && value !== "");
  return names
    .map((name) => entries.find(([key]) => key.toLowerCase() === name)?.[1])
    .find((value) => value !== undefined);
}

export function readGeoJsonSites(file: ListFile): ListedSite[] {
  const root = parsed(file);
  const features =
    root.type === "FeatureCollection" ? root.features : [root.type === "Feature" ? root : { geometry: root }];
  if (typeof root.type !== "string" || !Array.isArray(features))
    throw file.refuse(
      undefined,
      'it is JSON, but not GeoJSON, which has a "type" such as FeatureCollection, and "features"',
    );
  const system = root.crs?.properties?.name;
  const isFlat = typeof system === "string" && !IN_DEGREES.test(system);
  if (isFlat) file.warn(`Its crs is ${shown(system)}, so its coordinates are taken for the trace's x and y`);
  const sites: ListedSite[] = [];
  let others = 0;
  for (const [index, feature] of (features as (GeoJson | null)[]).entries()) {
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
