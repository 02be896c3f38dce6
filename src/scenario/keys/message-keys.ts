// The keys of `content.messages`, and the rules between them.
import * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { atMost, NOT_NEGATIVE, POSITIVE, quantity, TIME_LIMIT, WHOLE_BYTES } from "../../base/quantity.js";
import { boundsOf, span } from "../../movement/parts/span.js";
import { name, names } from "../ids.js";
import type { Complain } from "../problems.js";
import type { MessageGenerator } from "../scenario.js";

export const fileSize = quantity(
  "size",
  POSITIVE,
  WHOLE_BYTES,
  atMost(LIMITS.contentBytes, `${LIMITS.contentBytes / 2 ** 20} MiB`),
);

export const lifetime = quantity("time", POSITIVE, TIME_LIMIT).optional();

export const addressees = z.union(
  [names, z.strictObject({ any: names.describe("It is delivered when the first of these has it.") })],
  { error: "must be a name, a list of names, or {any: ...}" },
);

const USUAL_SECONDS_BETWEEN = 30;

const generator = z.strictObject({
  every: span(quantity("time", NOT_NEGATIVE, TIME_LIMIT))
    .optional()
    .describe("The time from one message to the next, or [min, max]. Default: 30 s."),
  rate: quantity("rate", POSITIVE).optional().describe("In place of every: the rate of a Poisson process."),
  size: span(fileSize).prefault("100 kB").describe("The size of a message, or [min, max]."),
  from: names.optional().describe("The ids, patterns or groups from which a source is drawn. Default: all vehicles."),
  to: addressees.optional().describe("The same for the addressee; or {any: ...}. Default: all vehicles."),
  start: quantity("time", TIME_LIMIT).optional().describe("Default: 0, or the start of a trace."),
  end: quantity("time", TIME_LIMIT).optional().describe("No message is made later. Default: the end of the traffic."),
  each: z.boolean().prefault(false).describe("With true, every source makes messages of its own."),
  ttl: lifetime.describe("How long each message lasts. Default: content.ttl."),
  prefix: name.prefault("M").describe("The ids are this and a number: M1, M2 and so on."),
});

export const messageKeys = z.union([generator, z.array(generator).min(1).max(LIMITS.groups)], {
  error: "must be {every, size, from, to, ...}, or a list of those",
});

export function completeMessages(written: z.output<typeof messageKeys>, complain: Complain): MessageGenerator[] {
  return [written].flat().map(({ every, rate, ...rest }, index) => {
    const path = ["content", "messages", ...(Array.isArray(written) ? [index] : [])];
    const { start = -Infinity, end = Infinity } = rest;
    if (every !== undefined && rate !== undefined)
      complain([...path, "rate"], "cannot stand beside every. Keep one of the two");
    if (every !== undefined && boundsOf(every)[1] === 0) complain([...path, "every"], "must allow a time above 0");
    if (end <= start) complain([...path, "end"], `must be after start (${start} s), but is ${end} s`);
    return { ...(rate === undefined ? { every: every ?? USUAL_SECONDS_BETWEEN } : { rate }), ...rest };
  });
}
