// The keys of a scenario, each with its type, default and description. Rules that span keys are in complete.ts.

import * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { atMost, MOVING, NOT_NEGATIVE, number, POSITIVE, quantity, TIME_LIMIT } from "../../base/quantity.js";
import { mapKeys } from "../../map/map-keys.js";
import { movementKeys } from "../../movement/models.js";
import { name, names } from "../ids.js";
import { content } from "./content-keys.js";
import { groups } from "./groups.js";
import { keyedSite } from "./listed-site.js";
import { nodeCount } from "./movement-keys.js";
import { backhaulKeys, cacheKeys, cellularKeys } from "./network-keys.js";
import { protocol } from "./protocol.js";
import { furtherRadios, radio } from "./radio.js";
import { reportKeys } from "./report-keys.js";
import { spreadKeys } from "./spread-sites.js";
import { site, trace } from "./trace-schema.js";

const velocity = quantity("speed", MOVING).describe("Constant velocity. A negative one is reverse traffic.");

const siteEntry = z.union([...site.options, keyedSite], {
  error: "must be a position or {at, range, id}; or with a trace, [x, y], {latitude, longitude} or a node's id",
});
export type SiteEntry = z.output<typeof siteEntry>;

const sites = z
  .union([z.array(siteEntry).max(LIMITS.infostations), z.string().min(1), spreadKeys], {
    error: "must be a list, a file of sites, {count} or {every}",
  })
  .optional();

const infostations = z.strictObject({
  at: sites.describe(
    "Positions on the highway, [x, y] pairs or ids of nodes; or a file: a table, GeoJSON or SUMO's POIs; or {count} or {every}. Default: both ends of a highway.",
  ),
  radios: names.optional().describe("The names of their radios: main, or any under radios. Default: main."),
  backhaul: backhaulKeys.optional().describe("A wire from each to the server. They then start with no file."),
  cache: cacheKeys.optional().describe("What each keeps of the files that it has fetched. Default: all of them."),
});

const road = z.strictObject({
  length: quantity("length", POSITIVE).prefault("5 km").describe("Length of the highway."),
  rampSpeed: quantity("speed", POSITIVE)
    .prefault("10 m/s")
    .describe("Speed at which a vehicle approaches the infostation at its entrance, over one radio range."),
  infostations: sites.describe("Another name for infostations.at."),
  infostationIds: z
    .array(name)
    .optional()
    .describe("The name of each infostation, in place of writing {at, id} for it."),
  infostationRanges: z
    .array(quantity("length", POSITIVE))
    .optional()
    .describe("The range of each infostation, in place of writing {at, range} for it."),
});

const speeds = z.strictObject({
  distribution: z.enum(["uniform", "normal"]).prefault("uniform").describe("A normal one is truncated to min and max."),
  min: quantity("speed", POSITIVE).prefault("20 m/s").describe("Lowest speed."),
  max: quantity("speed", POSITIVE).prefault("35 m/s").describe("Highest speed."),
  mean: quantity("speed", POSITIVE).optional().describe("Normal only: mean before truncation. Default: halfway."),
  deviation: quantity("speed", POSITIVE)
    .optional()
    .describe("Normal only: standard deviation before truncation. Default: a quarter of max - min."),
  reverseShare: quantity("share", NOT_NEGATIVE, atMost(1)).prefault(0.5).describe("Share that drives in reverse."),
});

const velocityClass = z.strictObject({
  velocity,
  share: quantity("share", NOT_NEGATIVE).optional().describe("Weight of this class. Default: all equal."),
});

const listedVehicle = z.strictObject({
  id: z
    .union([z.string(), z.number()], { error: "must be text" })
    .optional()
    .describe("Default: car-1, car-2 and so on."),
  enter: quantity("time", TIME_LIMIT).prefault(0).describe("When it joins the highway, after the ramp."),
  velocity,
});

const traffic = z.strictObject({
  rate: quantity("rate", POSITIVE)
    .optional()
    .describe("Poisson arrivals a second, both directions together. Default: 0.1."),
  classes: z
    .array(velocityClass)
    .min(1)
    .max(LIMITS.classes)
    .optional()
    .describe("Velocity classes. Default: 20, 25 and 30 m/s each way."),
  speeds: speeds.optional().describe("A continuous distribution of speeds, in place of classes."),
  vehicles: z
    .array(listedVehicle)
    .min(1)
    .max(LIMITS.vehicles)
    .optional()
    .describe("Listed vehicles, in place of arrivals."),
  trace: trace.optional(),
  count: nodeCount
    .optional()
    .describe("Generated nodes, called car-1 and so on. Default: 50, or 0 if a group has a count."),
  movement: movementKeys.optional().describe("How generated nodes move: a model's name, or {model, speed, ...}."),
  warmup: quantity("time", NOT_NEGATIVE, TIME_LIMIT)
    .optional()
    .describe("How long generated nodes move before time 0. Default: they start in the steady state."),
});

const measure = z.strictObject({
  from: quantity("time", TIME_LIMIT)
    .optional()
    .describe("Downloads, messages and own measures count from this time, at every kind of node. Default: the start."),
});

export const scenarioSchema = z.strictObject({
  $schema: z.string().optional().describe("Where editors find this schema, in a JSON scenario."),
  seed: number([Number.isSafeInteger, "must be a whole number"]).prefault(1).describe("One seed gives one result."),
  duration: quantity("time", POSITIVE, TIME_LIMIT)
    .prefault("10 min")
    .describe(
      "On the highway, arrivals from 0 up to this time are measured. Generated nodes move for this long. Listed vehicles and traces ignore it.",
    ),
  step: quantity("time", [(value) => value >= 1e-5, "must be at least 10 us"], TIME_LIMIT)
    .prefault("0.1 s")
    .describe("The protocols' reaction time. Link and packet times do not round to it."),
  road: road.prefault({}),
  map: mapKeys.optional().describe("The roads or the field on which generated nodes move, or the roads under a trace."),
  infostations: infostations.optional().describe("The infostations, or roadside units."),
  traffic: traffic.prefault({}),
  radio: radio.prefault({}),
  radios: furtherRadios.optional().describe("Further radios by name, each with the keys of radio."),
  cellular: cellularKeys.optional().describe("A link from each vehicle to the server."),
  content: content.prefault({}),
  protocol: protocol.prefault("two-hop").describe("What vehicles send to each other."),
  groups: groups.optional().describe("Kinds of vehicle, by name. The group called default takes all the others."),
  measure: measure.optional().describe("What the results cover."),
  reports: reportKeys.optional().describe("Reports in the layout of The ONE, for scripts that read those."),
});

export type ParsedScenario = z.output<typeof scenarioSchema>;

/** The JSON Schema that lets editors complete and explain keys. */
export function jsonSchema(): z.core.JSONSchema.BaseSchema {
  return { title: "twohop scenario", ...z.toJSONSchema(scenarioSchema, { io: "input", target: "draft-7" }) };
}
