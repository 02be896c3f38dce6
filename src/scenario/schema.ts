// The keys of a scenario, each with its type, default and description. Rules that span keys are in complete.ts.

import * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { CODE_NAMES } from "../coding/codes.js";
import { atMost, MOVING, NOT_NEGATIVE, number, POSITIVE, quantity, TIME_LIMIT, WHOLE_BYTES } from "./quantity.js";
import { radio } from "./radio.js";
import { site, trace } from "./trace-schema.js";

const velocity = quantity("speed", MOVING).describe("Constant velocity. A negative one is reverse traffic.");

const road = z.strictObject({
  length: quantity("length", POSITIVE).prefault("5 km").describe("Length of the highway."),
  rampSpeed: quantity("speed", POSITIVE)
    .prefault("10 m/s")
    .describe("Speed at which a vehicle approaches the infostation at its entrance, over one radio range."),
  infostations: z
    .array(site)
    .max(LIMITS.infostations)
    .optional()
    .describe(
      "Positions, named infostation-0, infostation-1 and so on in this order. Default: both ends. With a trace: [x, y] pairs, or ids of its nodes.",
    ),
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
});

const codeName = z.enum(CODE_NAMES);

const code = z.strictObject({
  name: codeName.prefault("uniform").describe("uniform: every vector is as likely. lt: robust soliton degrees."),
  c: number(POSITIVE).optional().describe("LT only: the robust soliton's c. Default: 0.03."),
  delta: number(POSITIVE, [(value) => value < 1, "must be below 1"])
    .optional()
    .describe("LT only: the robust soliton's delta. Default: 0.05."),
  decoder: z
    .enum(["rank", "peeling"])
    .optional()
    .describe("LT only. rank (the default): as soon as the rank is K. peeling: once Luby's decoder finishes."),
});

const content = z.strictObject({
  file: z.string().min(1).optional().describe("A file to distribute, relative to the scenario."),
  size: quantity("size", POSITIVE, WHOLE_BYTES, atMost(LIMITS.contentBytes, `${LIMITS.contentBytes / 2 ** 20} MiB`))
    .optional()
    .describe("In place of file: this many bytes drawn from the seed. Default: 1 MiB."),
  blockSize: quantity("size", POSITIVE, WHOLE_BYTES, atMost(LIMITS.blockBytes, `${LIMITS.blockBytes / 2 ** 20} MiB`))
    .prefault("1 KiB")
    .describe("Bytes in a block, and so in a packet's payload."),
  code: z
    .union([codeName, code], { error: "must be uniform, lt or {name, ...}" })
    .prefault("uniform")
    .describe("The fountain code."),
});

const protocol = z.strictObject({
  name: z
    .string()
    .min(1)
    .optional()
    .describe("A built-in protocol, or the path of a .ts, .js or .py file. Default: two-hop."),
  command: z
    .union([z.string().min(1), z.array(z.string().min(1)).min(1)], {
      error: "must be a command line, or a list of words",
    })
    .optional()
    .describe("In place of name: a program that makes the decisions."),
  folder: z.string().min(1).optional().describe("Where the command starts. Default: the scenario's folder."),
  files: z
    .array(z.string().min(1))
    .optional()
    .describe("Other files, folders or patterns that the protocol reads, to be treated as inputs."),
  options: z.record(z.string(), z.unknown()).prefault({}).describe("The protocol's own options."),
});

export const scenarioSchema = z.strictObject({
  $schema: z.string().optional().describe("Where editors find this schema, in a JSON scenario."),
  seed: number([Number.isSafeInteger, "must be a whole number"]).prefault(1).describe("One seed gives one result."),
  duration: quantity("time", POSITIVE, TIME_LIMIT)
    .prefault("10 min")
    .describe("Arrivals from 0 up to this time are measured. Listed vehicles and traces ignore it."),
  step: quantity("time", [(value) => value >= 1e-5, "must be at least 10 us"], TIME_LIMIT)
    .prefault("0.1 s")
    .describe("The protocols' reaction time. Link and packet times do not round to it."),
  road: road.prefault({}),
  traffic: traffic.prefault({}),
  radio: radio.prefault({}),
  content: content.prefault({}),
  protocol: z
    .union([z.string().min(1), protocol], { error: "must be a name, a path, {name, options} or {command, options}" })
    .prefault("two-hop")
    .describe("What vehicles send to each other."),
});

export type ParsedScenario = z.output<typeof scenarioSchema>;

/** The JSON Schema that lets editors complete and explain keys. */
export function jsonSchema(): z.core.JSONSchema.BaseSchema {
  return { title: "twohop scenario", ...z.toJSONSchema(scenarioSchema, { io: "input", target: "draft-7" }) };
}
