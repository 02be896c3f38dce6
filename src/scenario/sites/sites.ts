// Where a scenario's infostations are written: under one of two keys, as a list or in a file.

import { resolve } from "node:path";
import { LIMITS } from "../../base/limits.js";
import { whyUnusable } from "../../system/paths.js";
import { ListFile } from "../../table/list-file.js";
import { shown } from "../../table/source.js";
import type { ListedSite } from "../keys/listed-site.js";
import type { ParsedScenario, SiteEntry } from "../keys/schema.js";
import { alongHighway, checkSpread, type SpreadKeys } from "../keys/spread-sites.js";
import type { Complain, KeyPath, Problem } from "../problems.js";
import { readGeoJsonSites } from "./site-geojson.js";
import { readPoiSites } from "./site-pois.js";
import { isPointList, readPointList, readSiteTable } from "./site-table.js";

export interface Sites {
  /** Undefined if the scenario names none. */
  entries?: SiteEntry[];
  /** Where they are to be spread over a map. There is then no entry. */
  spread?: { count: number; range?: number };
  warnings: string[];
  /** Takes a problem of road.infostations, where a complete scenario has them, to where the user wrote that site. */
  blame(problem: Problem): Problem;
}

function sitesIn(file: ListFile, isHighway: boolean): ListedSite[] {
  if (/^\s*\{/.test(file.text)) return readGeoJsonSites(file);
  if (/^\s*<(\?xml|!|[\w:-]+[\s/>])/.test(file.text)) return readPoiSites(file);
  return isPointList(file) ? readPointList(file) : readSiteTable(file, isHighway);
}

export function readSites(
  path: string,
  isHighway: boolean,
  key = "infostations.at",
): { sites: ListedSite[]; warnings: string[] } {
  const file = new ListFile(path, LIMITS.siteListBytes, key);
  const sites = sitesIn(file, isHighway);
  if (sites.length === 0)
    throw file.refuse(undefined, ["it has no site", ...file.warnings].join(". ").replaceAll(`${path}: `, ""));
  if (sites.length > LIMITS.infostations)
    throw file.refuse(undefined, `has more than ${LIMITS.infostations} infostations, which is the limit`);
  const ids = new Set<string>();
  const twice = sites.find(({ id }) => id !== undefined && ids.size === ids.add(id).size)?.id;
  if (twice === undefined) return { sites, warnings: file.warnings };
  file.warn(`The id ${shown(twice)} stands twice, so the sites are called infostation-0, infostation-1 and so on`);
  return { sites: sites.map(({ id: _, ...site }) => site), warnings: file.warnings };
}

function spreadSites(
  written: SpreadKeys,
  highwayLength: number | undefined,
  key: KeyPath,
  complain: Complain,
): Pick<Sites, "entries" | "spread"> {
  const { count = 0, range } = written;
  checkSpread(written, highwayLength !== undefined, key, complain);
  if (highwayLength === undefined) return { entries: [], spread: { count, range } };
  return { entries: alongHighway(written, highwayLength, key, complain).map((at) => ({ at, range })) };
}

/** A relative path starts from `folder`. */
export function sitesOf(
  { road, infostations }: ParsedScenario,
  isHighway: boolean,
  folder: string,
  complain: Complain,
): Sites {
  const key: KeyPath = infostations?.at === undefined ? ["road", "infostations"] : ["infostations", "at"];
  const written = infostations?.at ?? road.infostations;
  // A run folder's scenario has an empty list beside a count.
  const isListEmpty = Array.isArray(road.infostations) && road.infostations.length === 0;
  if (infostations?.at !== undefined && road.infostations !== undefined && !isListEmpty)
    complain(key, "cannot stand beside road.infostations. Keep one of the two");
  let origins: string[] | undefined;
  const blame: Sites["blame"] = (problem) => {
    const [section, name, ...rest] = problem.path;
    if (section !== "road" || name !== "infostations") return problem;
    const origin = origins?.[rest[0] as number];
    return origin ? { path: key, message: `${origin}: ${problem.message}` } : { ...problem, path: [...key, ...rest] };
  };
  if (typeof written === "object" && !Array.isArray(written))
    return { ...spreadSites(written, isHighway ? road.length : undefined, key, complain), warnings: [], blame };
  // An empty road.infostations leaves a trace the infostations that it names itself, and this list does not.
  if (!isHighway && Array.isArray(infostations?.at) && infostations.at.length === 0)
    return { entries: [], spread: { count: 0 }, warnings: [], blame };
  if (typeof written !== "string") return { entries: written, warnings: [], blame };
  const path = resolve(folder, written);
  const cause = whyUnusable(path, LIMITS.siteListBytes);
  if (cause !== undefined) {
    complain(key, `must be a list, a file of sites, {count} or {every}. Cannot use ${path}: ${cause}`);
    return { entries: [], warnings: [], blame };
  }
  const { sites, warnings } = readSites(path, isHighway, key.join("."));
  origins = sites.map(({ origin }) => origin);
  return { entries: sites.map(({ origin: _, ...site }) => site), warnings, blame };
}
