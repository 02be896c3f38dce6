// The keys under `content.code`, and the rules between them.
import * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { between, NOT_NEGATIVE, number, POSITIVE, WHOLE } from "../../base/quantity.js";
import { type Code, LT_DEFAULTS, type Variations } from "../../coding/code.js";
import { CODE_NAMES } from "../../coding/codes.js";
import type { Complain } from "../problems.js";

const PATH = ["content", "code"];

const codeName = z.enum(CODE_NAMES);
const weight = number(NOT_NEGATIVE);

const keys = z.strictObject({
  name: codeName.prefault("uniform").describe("uniform: every vector is as likely. lt: robust soliton degrees."),
  field: number([(value) => value === 2 || value === 256, "must be 2 or 256"])
    .optional()
    .describe("2, the default, or 256."),
  generation: number(WHOLE, between(1, LIMITS.blocks))
    .optional()
    .describe("Blocks that are coded together. Default: the whole file."),
  systematic: z.boolean().optional().describe("A source sends each link the plain blocks first."),
  c: number(POSITIVE).optional().describe("LT only: the robust soliton's c. Default: 0.03."),
  delta: number(POSITIVE, [(value) => value < 1, "must be below 1"])
    .optional()
    .describe("LT only: the robust soliton's delta. Default: 0.05."),
  decoder: z
    .enum(["rank", "peeling"])
    .optional()
    .describe("LT only. rank (the default): as soon as the rank is K. peeling: once Luby's decoder finishes."),
  degrees: z
    .union([z.array(weight), z.record(z.string(), weight)], {
      error: "must be weights by degree, such as {1: 0.1, 2: 0.5, 8: 0.4}, or a list of them from degree 1",
    })
    .optional()
    .describe("LT only: weights by degree, in place of the robust soliton."),
});

export const code = z
  .union([codeName, keys], { error: "must be uniform, lt or {name, ...}" })
  .prefault("uniform")
  .describe("The fountain code.");

function completeDegrees(written: number[] | Record<string, number>, complain: Complain): Record<number, number> {
  const path = [...PATH, "degrees"];
  const entries = Array.isArray(written)
    ? written.map((value, index): [string, number] => [String(index + 1), value])
    : Object.entries(written);
  for (const [degree] of entries)
    if (!/^[1-9]\d*$/.test(degree)) complain([...path, degree], "a degree must be a whole number from 1");
  const used = entries.filter(([, value]) => value > 0);
  if (used.length === 0) complain(path, "needs a weight above 0");
  return Object.fromEntries(used);
}

export function completeCode(written: z.output<typeof code>, complain: Complain): Code {
  const { name, field, generation, systematic, ...settings }: z.output<typeof keys> =
    typeof written === "string" ? { name: written } : written;
  const variations: Variations = {
    ...(field === 256 && { field }),
    ...(generation !== undefined && { generation }),
    ...(systematic && { systematic }),
  };
  if (name !== "lt") {
    for (const key of Object.keys(settings)) complain([...PATH, key], "belongs to the LT code. Add name: lt");
    return { name, ...variations };
  }
  if (field === 256) complain([...PATH, "field"], "the LT code sums blocks as they are, over GF(2). Use name: uniform");
  const { degrees, ...soliton } = settings;
  return { ...LT_DEFAULTS, ...soliton, ...(degrees && { degrees: completeDegrees(degrees, complain) }), ...variations };
}
