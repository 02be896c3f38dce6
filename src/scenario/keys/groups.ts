// The keys under `groups`, and the rules between them.

import * as z from "zod";
import { sumOf } from "../../base/arithmetic.js";
import { LIMITS } from "../../base/limits.js";
import { between, POSITIVE, quantity, WHOLE_BYTES } from "../../base/quantity.js";
import type { MapOptions } from "../../map/map-keys.js";
import { movementKeys } from "../../movement/models.js";
import { name, names, whyNoId } from "../ids.js";
import type { Complain } from "../problems.js";
import { ACCESS_CLASSES, DEFAULT_GROUP, DROP_POLICIES, type Group } from "../scenario.js";
import { completeMovement, nodeCount } from "./movement-keys.js";
import { completeRequests, requestKeys } from "./network-keys.js";
import { completeProtocol, protocol } from "./protocol.js";

const bufferSize = quantity("size", POSITIVE, WHOLE_BYTES);

const buffer = z.strictObject({
  size: bufferSize.describe("Bytes of packets, with their vectors and headers."),
  drop: z.enum(DROP_POLICIES).prefault("oldest").describe("Which packet makes room when it is full."),
});

const group = z.strictObject({
  share: quantity("share", between(0, 1))
    .optional()
    .describe("The chance that a vehicle is in it, unless ids or types place it."),
  ids: names.optional().describe("Its vehicles' ids. In a pattern, * stands for any characters and ? for one."),
  types: names.optional().describe("Its vehicles' types in SUMO, or patterns of them."),
  count: nodeCount.optional().describe("Generated nodes of its own, called NAME-1 and so on."),
  prefix: name.optional().describe("With count: its nodes are hosts as in The ONE, called this and their number."),
  movement: movementKeys.optional().describe("How those move. Default: traffic.movement."),
  protocol: protocol.optional().describe("Default: the scenario's."),
  range: quantity("length", POSITIVE).optional().describe("That of its main radio. Default: radio.range."),
  access: z.enum(ACCESS_CLASSES).optional().describe("802.11p only: that of its main radio. Default: radio.access."),
  radios: names.optional().describe("The names of its radios: main, or any under radios. Default: main."),
  relays: z.boolean().prefault(true).describe("With false, its vehicles send their messages, but no packet."),
  wants: z
    .union([z.enum(["all", "none", "requests"]), z.int().min(0), z.array(name)], {
      error: "must be all, none, requests, a list of files, or a number of them",
    })
    .optional()
    .describe(
      "all, none, requests, a list of files, or how many files to draw by popularity. Default: requests if there are any, or else all.",
    ),
  requests: requestKeys.optional().describe("Its vehicles' requests, in place of content.requests."),
  cellular: z.boolean().optional().describe("With false, its vehicles have no cellular link."),
  buffer: z
    .union([z.number(), z.string(), buffer], { error: "must be a size, or {size, drop}" })
    .optional()
    .describe("Room for the packets that a vehicle keeps for passing on. Default: no limit."),
});

export const groups = z.record(z.string(), group);

/** Relative paths start from `folder`. */
interface Context {
  folder: string;
  map?: MapOptions;
  /** Whether the scenario has `content.requests`. */
  hasRequests: boolean;
}

function completeGroup(key: string, parsed: z.output<typeof group>, context: Context, complain: Complain): Group {
  const { protocol: written, buffer: room, count, movement, requests, ...rest } = parsed;
  const { folder } = context;
  const path = ["groups", key];
  const choosers = (["share", "ids", "types"] as const).filter((one) => parsed[one] !== undefined);
  const cause = whyNoId(key);
  if (cause !== undefined) complain(path, `a group's name ${cause}`);
  if (key === DEFAULT_GROUP && choosers.length > 0)
    complain(
      [...path, choosers[0]],
      "the default group takes every vehicle that no other has. Give this one another name",
    );
  if (key !== DEFAULT_GROUP && choosers.length === 0 && count === undefined)
    complain(path, `needs a share, ids, types or a count. The group of all other vehicles is called ${DEFAULT_GROUP}`);
  if (choosers.length > 1 && choosers[0] === "share")
    complain([...path, "share"], `cannot stand beside ${choosers[1]}`);
  if (count !== undefined && choosers.length > 0) complain([...path, "count"], `cannot stand beside ${choosers[0]}`);
  if (movement !== undefined && count === undefined && choosers.length > 0)
    complain([...path, "movement"], `needs a count in place of ${choosers[0]}, so that the group has nodes of its own`);
  if (parsed.prefix !== undefined && (count === undefined || key === DEFAULT_GROUP))
    complain([...path, "prefix"], `needs a count, in a group that is not called ${DEFAULT_GROUP}`);
  const hasRequests = context.hasRequests || requests !== undefined;
  const completed: Group = { ...rest, wants: rest.wants ?? (hasRequests ? "requests" : "all") };
  if (requests !== undefined) completed.requests = completeRequests(requests, folder);
  if (rest.wants === "requests" && !hasRequests)
    complain([...path, "wants"], "needs content.requests, or requests of this group");
  // Those of the default group become traffic.count and traffic.movement.
  if (key !== DEFAULT_GROUP && count !== undefined) completed.count = count;
  if (key !== DEFAULT_GROUP && movement !== undefined)
    completed.movement = completeMovement(movement, context, [...path, "movement"], complain);
  if (written !== undefined) completed.protocol = completeProtocol(written, [...path, "protocol"], folder, complain);
  if (typeof room === "object") completed.buffer = room;
  else if (room !== undefined) {
    const { data, error } = bufferSize.safeParse(room);
    if (error) complain([...path, "buffer"], error.issues[0].message);
    else completed.buffer = { size: data, drop: "oldest" };
  }
  return completed;
}

export function completeGroups(
  parsed: z.output<typeof groups>,
  context: Context,
  complain: Complain,
): Record<string, Group> {
  const entries = Object.entries(parsed);
  const total = sumOf(entries, ([, { share = 0 }]) => share);
  if (total > 1 + 1e-9)
    complain(["groups"], `the shares come to ${Number((100 * total).toPrecision(9))}%, which is over 100%`);
  if (entries.length > LIMITS.groups) complain(["groups"], `may have at most ${LIMITS.groups} entries`);
  return Object.fromEntries(entries.map(([key, one]) => [key, completeGroup(key, one, context, complain)]));
}
