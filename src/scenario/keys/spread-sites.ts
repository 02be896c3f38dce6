// Infostations that are given by their count or their spacing, and not one by one.
import * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { atMost, NOT_NEGATIVE, number, POSITIVE, quantity, WHOLE } from "../../base/quantity.js";
import type { Complain, KeyPath } from "../problems.js";

export const spreadKeys = z.strictObject({
  count: number(WHOLE, NOT_NEGATIVE, atMost(LIMITS.infostations))
    .optional()
    .describe("This many, spread evenly over the roads, the field or the highway."),
  every: quantity("length", POSITIVE).optional().describe("On the highway: one at 0, and then at this spacing."),
  range: quantity("length", POSITIVE).optional().describe("Their own range. Default: radio.range."),
});

export type SpreadKeys = z.output<typeof spreadKeys>;

/** Lets the last infostation stand at the end of the road, though the division is not exact. */
const ROUNDING = 1e-9;

export function checkSpread({ count, every }: SpreadKeys, isHighway: boolean, key: KeyPath, complain: Complain): void {
  if (count === undefined && every === undefined)
    complain(key, "needs a count, or every. One infostation is a list of one");
  else if (count !== undefined && every !== undefined) complain([...key, "every"], "cannot stand beside count");
  else if (every !== undefined && !isHighway) complain([...key, "every"], "is for the highway. On a map, give a count");
}

/** The positions on a highway. Two or more of a count reach from one end to the other, and one stands in the middle. */
export function alongHighway(
  { count = 0, every }: SpreadKeys,
  length: number,
  key: KeyPath,
  complain: Complain,
): number[] {
  if (every === undefined)
    return Array.from({ length: count }, (_, index) => length * (count === 1 ? 0.5 : index / (count - 1)));
  const total = Math.floor(length / every + ROUNDING) + 1;
  if (total <= LIMITS.infostations)
    return Array.from({ length: total }, (_, index) => (length / every - index < ROUNDING ? length : index * every));
  complain([...key, "every"], `gives ${total} infostations, and the limit is ${LIMITS.infostations}`);
  return [];
}
