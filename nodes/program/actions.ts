// What a program may reply in version 2 of the conversation. docs/program-messages.md describes it.
import * as z from "zod";
import { type Check, checkBy } from "./replies.js";

const packed = z.instanceof(Uint8Array, { error: "must be binary: the value, packed as MessagePack by itself" });
const node = z.string();
const name = z.string();
const handle = z.int();
const index = z.int().nonnegative().nullish();
const made = z.int().negative("must be below 0, since the host's own handles are above it");
/** The node checks these itself, as it does for any protocol. */
const number = z.unknown().transform((value) => value as number);

const action = z.discriminatedUnion("do", [
  z.strictObject({
    do: z.literal("choose"),
    node,
    packet: handle,
    header: packed.nullish(),
    broadcast: z.boolean().optional(),
  }),
  z.strictObject({ do: z.literal("send"), node, link: z.int(), message: packed }),
  z.strictObject({ do: z.literal("broadcast"), node, message: packed }),
  z.strictObject({ do: z.enum(["after", "every"]), node, timer: z.int(), seconds: number }),
  z.strictObject({ do: z.literal("cancel"), node, timer: z.int() }),
  z.strictObject({ do: z.enum(["count", "observe"]), node, name, value: number }),
  z.strictObject({ do: z.literal("log"), node, name, details: z.unknown().optional() }),
  z.strictObject({ do: z.literal("encode"), node, packet: made, file: index, generation: index }),
  z.strictObject({ do: z.literal("block"), node, packet: made, index: number, file: index }),
  z.strictObject({ do: z.literal("whole"), node, packet: made, file: z.int().nonnegative() }),
  z.strictObject({ do: z.literal("priority"), node, link: z.int(), priority: z.literal([0, 1, 2]).nullish() }),
  z.strictObject({ do: z.enum(["recode", "combine"]), node, packet: made, of: z.array(handle).min(1) }),
  z.strictObject({ do: z.enum(["drop", "free", "keep", "discard"]), node, packet: handle }),
  z.strictObject({ do: z.literal("want"), node, file: z.int().nonnegative(), deadline: number.optional() }),
  z.strictObject({ do: z.literal("fetch"), node, file: z.int().nonnegative(), link: z.int().nullish() }),
  z.strictObject({ do: z.enum(["evict", "uncache"]), node, file: z.int().nonnegative() }),
  z.strictObject({ do: z.literal("push"), node, link: z.int(), packet: handle.nullish(), file: index }),
  z.strictObject({ do: z.literal("fail"), node, message: z.string() }),
]);

const schema = z.strictObject({ actions: z.array(action).default([]), release: z.array(handle).default([]) });

export type Action = z.output<typeof action>;

export const checkActions: Check<z.output<typeof schema>> = (value) => checkBy(schema, value);
