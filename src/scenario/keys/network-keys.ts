// The keys of requests, caches, the backhaul and cellular.
import { resolve } from "node:path";
import * as z from "zod";
import { NOT_NEGATIVE, POSITIVE, quantity, TIME_LIMIT, WHOLE_BYTES } from "../../base/quantity.js";
import { CACHE_POLICIES, type Requests } from "../network.js";

export const deadline = quantity("time", NOT_NEGATIVE, TIME_LIMIT);

const poissonRequests = z.strictObject({
  rate: quantity("rate", NOT_NEGATIVE).describe("Requests of each vehicle a second, such as 1/min."),
  deadline: deadline.optional().describe("How long each may take. Default: content.deadline."),
});

export const requestKeys = z.union([z.string().min(1), poissonRequests], {
  error: "must be {rate, deadline}, or the path of a table",
});

export const completeRequests = (parsed: z.output<typeof requestKeys>, folder: string): Requests =>
  typeof parsed === "string" ? resolve(folder, parsed) : parsed;

const bitRate = quantity("bit rate", POSITIVE);
const delay = quantity("time", NOT_NEGATIVE, TIME_LIMIT);

export const backhaulKeys = z.strictObject({
  bitRate: bitRate.prefault("100 Mb/s").describe("Of each infostation's wire, in each direction."),
  delay: delay.prefault("10 ms").describe("One way."),
  mesh: z
    .boolean()
    .optional()
    .describe("Whether infostations have links to each other too. Default: only under a protocol of your own."),
});

export const cacheKeys = z.strictObject({
  size: quantity("size", NOT_NEGATIVE, WHOLE_BYTES).describe("Counted in whole files' sizes. 0 stands for no cache."),
  policy: z.enum(CACHE_POLICIES).prefault("lru").describe("Which file makes room. popular never changes its files."),
});

export const cellularKeys = z.strictObject({
  bitRate: bitRate.prefault("10 Mb/s").describe("Of each vehicle's link, in each direction."),
  delay: delay.prefault("50 ms").describe("One way."),
  capacity: bitRate.optional().describe("What the server can send to all vehicles together. Default: no limit."),
  fallback: z.boolean().prefault(true).describe("Whether a vehicle fetches what it still lacks at a deadline."),
});
