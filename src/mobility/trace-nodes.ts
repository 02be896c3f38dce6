// The nodes of a run on a trace: which of the trace's are infostations, and where the others stand.

import { suggestion } from "../base/suggestion.js";
import { inMetres } from "../map/geometry/place.js";
import { distanceFrom, type Point } from "../map/geometry/plane.js";
import { infostationId, infostationIds } from "../scenario/ids.js";
import type { LoadedScenario } from "../scenario/loading/load.js";
import type { Problem } from "../scenario/problems.js";
import type { Road, Site } from "../scenario/scenario.js";
import type { Trace, TraceNode } from "../trace/reading/trace.js";
import type { Itinerary, Waypoint } from "./mobility.js";

export interface TraceNodes {
  /** By number. */
  itineraries: Itinerary[];
  /** The number of each of the trace's nodes. */
  numbers: number[];
  /** The infostations that the scenario places, which have no legs in the trace. */
  placed: Itinerary[];
  warnings: string[];
}

/** In metres. */
const NEAR = 1000;

/** Runs of digits compare as numbers, the same in every locale. */
function sortKey(id: string): string {
  return `${id.replace(/\d+/g, (digits) => digits.padStart(20, "0"))}\0${id}`;
}

/** A node's index, a place in metres, or a sentence that says what is wrong. */
function locate(site: Site, trace: Trace): number | Point | string {
  const { nodes, legs, description } = trace;
  const isGenerated = description.format === "generated";
  if (typeof site === "string") {
    const exact = nodes.findIndex(({ id }) => id === site);
    const index = exact >= 0 ? exact : nodes.findIndex(({ aliases }) => aliases.includes(site));
    if (index >= 0) return nodes[index].start < Infinity ? index : `"${site}" is never there in this part of the trace`;
    const ids = nodes.slice(0, 10_000).map(({ id }) => id);
    const cause = `${isGenerated ? "there is" : "the trace has"} no node "${site}"`;
    return `${cause}${legs ? ", and a place is written [x, y]" : ""}. ${suggestion(site, ids)}`;
  }
  if (!legs)
    return `${isGenerated ? "these contacts have" : "a file of contacts has"} no positions. Name one of ${isGenerated ? "the" : "its"} nodes`;
  if (description.format === "sumo" && !Array.isArray(site) && !trace.fromDegrees && !trace.project)
    return "the trace is not in degrees, and its network has no projection that twohop knows. Write [x, y]";
  return inMetres(site, trace, isGenerated ? "the map" : "the trace");
}

/** Whether a pair, which on a SUMO network means metres, would lie among the traffic if it were degrees. */
function looksLikeDegrees(site: Site, { project, fromDegrees, description: { extent } }: Trace): boolean {
  if (project || !fromDegrees || !extent || !Array.isArray(site) || Math.abs(site[0]) > 180 || Math.abs(site[1]) > 90)
    return false;
  return distanceFrom(extent, fromDegrees(...site)) < NEAR;
}

/** `spread` are places in metres, which stand for the infostations of `road`. */
export function traceNodes(
  trace: Trace,
  road: Road<Site>,
  refuse: LoadedScenario["refuse"],
  spread?: Point[],
): TraceNodes {
  const { nodes, description } = trace;
  const given = road.infostations;
  const { start } = description;
  const sites =
    spread ?? (given.length > 0 ? given : nodes.flatMap(({ id, infostation }) => (infostation ? [id] : [])));
  const ids = new Set(nodes.map(({ id }) => id));
  const warnings: string[] = [];
  let names = infostationIds({ infostations: sites, infostationIds: road.infostationIds });
  const taken = road.infostationIds?.find((id, number) => ids.has(id) && typeof given[number] !== "string");
  if (taken !== undefined) {
    names = names.map((id, number) => (id === infostationId(number) ? id : `infostation-${id}`));
    warnings.push(
      `A site and a node of the trace are both called "${taken}", so the sites are called infostation-${taken} and so on`,
    );
  }
  if (given.some((site) => looksLikeDegrees(site, trace)))
    warnings.push(
      "The x and y of an infostation are taken for metres, but look like degrees. Call them longitude and latitude if they are",
    );
  if (trace.hasHeights && sites.some((site) => typeof site !== "string"))
    warnings.push("An infostation at a place has no height, so its distance to a node is horizontal");
  const numbers = nodes.map(() => -1);
  const itineraries: Itinerary[] = [];
  const placed: Itinerary[] = [];
  const trackOf = ({ start: time, origin }: TraceNode): Waypoint[] => (origin ? [[time, ...origin]] : []);
  const problems: Problem[] = [];
  for (const [number, site] of sites.entries()) {
    const complain = (message: string): number => problems.push({ path: ["road", "infostations", number], message });
    const found = spread?.[number] ?? locate(site, trace);
    if (typeof found === "string") complain(found);
    else if (typeof found === "number") {
      if (numbers[found] >= 0) complain("this node is named twice");
      numbers[found] = number;
      itineraries.push({ kind: "infostation", number, id: nodes[found].id, start, track: trackOf(nodes[found]) });
    } else {
      const id = names[number];
      if (ids.has(id)) complain(`the trace has a node called ${id} already. Name that node in place of a position`);
      itineraries.push({ kind: "infostation", number, id, start, track: [[start, ...found]] });
      placed.push(itineraries[itineraries.length - 1]);
    }
  }
  if (problems.length > 0) throw refuse(problems);

  const vehicles = nodes.flatMap((node, index) =>
    numbers[index] < 0 && node.start < Infinity ? [{ index, key: sortKey(node.id), ...node }] : [],
  );
  vehicles.sort((one, other) => one.start - other.start || (one.key < other.key ? -1 : 1));
  for (const { id, index, start: enter, end: leave, metres, seconds } of vehicles) {
    const number = itineraries.length;
    const velocity = Number((metres / seconds || 0).toFixed(6));
    numbers[index] = number;
    itineraries.push({
      kind: "vehicle",
      number,
      id,
      start: enter,
      enter,
      leave,
      velocity,
      measured: true,
      track: trackOf(nodes[index]),
    });
  }
  return { itineraries, numbers, placed, warnings };
}
