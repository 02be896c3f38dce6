// A key whose value is a number, with or without a unit.
import * as z from "zod";
import { InputError } from "./errors.js";
import { LIMITS } from "./limits.js";
import { type Dimension, EXAMPLES, parseQuantity } from "./units.js";

type Rule = [holds: (value: number) => boolean, otherwise: string];

export const POSITIVE: Rule = [(value) => value > 0, "must be above 0"];
export const NOT_NEGATIVE: Rule = [(value) => value >= 0, "must not be negative"];
export const WHOLE_BYTES: Rule = [Number.isInteger, "must be a whole number of bytes"];
export const WHOLE: Rule = [Number.isInteger, "must be a whole number"];
export const MOVING: Rule = [
  (value) => value !== 0,
  "must not be 0: a vehicle that stands still never leaves the road",
];
export const TIME_LIMIT: Rule = [
  (value) => Math.abs(value) <= LIMITS.seconds,
  `must be within ${LIMITS.seconds} s of 0`,
];

export function atMost(limit: number, shown = String(limit)): Rule {
  return [(value) => value <= limit, `must be at most ${shown}`];
}

export function between(least: number, most: number): Rule {
  return [(value) => value >= least && value <= most, `must be from ${least} to ${most}`];
}

export function quantity(dimension: Dimension, ...rules: Rule[]): z.ZodType<number, number | string> {
  const error = `must be a ${dimension}, such as ${EXAMPLES[dimension]}`;
  return z.union([z.number(), z.string()], { error }).transform((input, context) => {
    try {
      const value = typeof input === "number" ? input : parseQuantity(input, dimension);
      const broken = rules.find(([holds]) => !holds(value));
      if (broken) throw new InputError(`${broken[1]}, but is ${input}`);
      return value;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.issues.push({ code: "custom", message: error.message, input });
      return z.NEVER;
    }
  });
}

export const number = (...rules: Rule[]): z.ZodType<number, number | string> => quantity("number", ...rules);
