// The keys under `groups`, and the rules between them.
import * as z from "zod";
import { sumOf } from "../../base/arithmetic.js";
import { LIMITS } from "../../base/limits.js";
import { name, names, whyNoId } from "../ids.js";
import { type Complain, DEFAULT_GROUP, DROP_POLICIES, type Group } from "../scenario.js";
import { completeProtocol, protocol } from "./protocol.js";
import { between, POSITIVE, quantity, WHOLE_BYTES } from "./quantity.js";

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
  protocol: protocol.optional().describe("Default: the scenario's."),
  range: quantity("length", POSITIVE)
    .optional()
    .describe("A link has the larger of its ends' ranges. Default: radio.range."),
  relays: z.boolean().prefault(true).describe("With false, its vehicles send their messages, but no packet."),
  wants: z
    .union([z.enum(["all", "none"]), z.int().min(0), z.array(name)], {
      error: "must be all, none, a list of files, or a number of them",
    })
    .prefault("all")
    .describe("all, none, a list of files, or how many files to draw by popularity."),
  buffer: z
    .union([z.number(), z.string(), buffer], { error: "must be a size, or {size, drop}" })
    .optional()
    .describe("Room for the packets that a vehicle keeps for passing on. Default: no limit."),
});

export const groups = z.record(z.string(), group);

function completeGroup(key: string, parsed: z.output<typeof group>, folder: string, complain: Complain): Group {
  const { protocol: written, buffer: room, ...rest } = parsed;
  const path = ["groups", key];
  const choosers = (["share", "ids", "types"] as const).filter((one) => parsed[one] !== undefined);
  const cause = whyNoId(key);
  if (cause !== undefined) complain(path, `a group's name ${cause}`);
  if (key === DEFAULT_GROUP && choosers.length > 0)
    complain(
      [...path, choosers[0]],
      "the default group takes every vehicle that no other has. Give this one another name",
    );
  if (key !== DEFAULT_GROUP && choosers.length === 0)
    complain(path, `needs a share, ids or types. The group of all other vehicles is called ${DEFAULT_GROUP}`);
  if (choosers.length > 1 && choosers[0] === "share")
    complain([...path, "share"], `cannot stand beside ${choosers[1]}`);
  const completed: Group = rest;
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
  folder: string,
  complain: Complain,
): Record<string, Group> {
  const entries = Object.entries(parsed);
  const total = sumOf(entries, ([, { share = 0 }]) => share);
  if (total > 1 + 1e-9)
    complain(["groups"], `the shares come to ${Number((100 * total).toPrecision(9))}%, which is over 100%`);
  if (entries.length > LIMITS.groups) complain(["groups"], `may have at most ${LIMITS.groups} entries`);
  return Object.fromEntries(entries.map(([key, one]) => [key, completeGroup(key, one, folder, complain)]));
}
