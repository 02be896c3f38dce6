// A value that is either fixed, or drawn uniformly between two bounds.
import * as z from "zod";
import type { Random } from "../../base/random.js";

/** A list is [min, max]. */
export type Span = number | number[];

export function span(value: z.ZodType<number, number | string>): z.ZodType<Span> {
  const bounds = z
    .array(value)
    .min(2, "must be one value, or [min, max]")
    .max(2)
    .refine(([min, max]) => !(min > max), "must be [min, max], with the lower one first");
  return z.union([bounds, value], { error: "must be one value, or [min, max]" });
}

export function boundsOf(values: Span): [min: number, max: number] {
  return typeof values === "number" ? [values, values] : [values[0], values[1]];
}

export function drawFrom(values: Span, random: Random): number {
  return typeof values === "number" ? values : values[0] + (values[1] - values[0]) * random.double();
}

/** A whole number from 0 up to, but not including, `count`. */
export const drawIndex = (count: number, random: Random): number => Math.floor(count * random.double());

export const drawOne = <Item>(items: ArrayLike<Item>, random: Random): Item => items[drawIndex(items.length, random)];
