// What a protocol's program may say. docs/program-messages.md describes it.

import { Unpackr } from "msgpackr";
import * as z from "zod";
import { causeOf } from "../../src/base/errors.js";
import { HOOKS } from "../api/hooks.js";

const option = z.union([
  z.number(),
  z.string(),
  z.boolean(),
  z.strictObject({
    default: z.number(),
    min: z.number().optional(),
    max: z.number().optional(),
    whole: z.boolean().optional(),
  }),
  z.strictObject({ default: z.string(), choices: z.array(z.string()).optional() }),
]);

const identity = { name: z.string().min(1), options: z.record(z.string(), option).optional() };
const hooks = z.array(z.enum(HOOKS));

const helloSchema = z.discriminatedUnion(
  "version",
  [
    z.strictObject({ version: z.literal(1), ...identity, infostations: z.boolean().default(false) }),
    z.strictObject({
      version: z.literal(2),
      ...identity,
      vehicle: hooks,
      infostation: hooks.nullish(),
      server: hooks.nullish(),
      blocks: z.boolean().default(false),
      reactive: z.boolean().default(false),
    }),
  ],
  {
    error: ({ input }) =>
      typeof input === "object" && input ? "this twohop speaks version 1 and version 2" : undefined,
  },
);

const id = z.int().nonnegative();
const packet = z.union([
  id,
  z.literal("encode"),
  z.strictObject({ block: id }),
  z.strictObject({ recode: z.array(id) }),
]);
const choice = z.union(
  [z.null(), packet, z.strictObject({ broadcast: packet })],
  'must be a packet\'s id, nil, "encode", {block}, {recode} or {broadcast}',
);

const replySchema = z.strictObject({
  send: z.array(z.strictObject({ link: id, packets: z.array(choice) })).default([]),
  messages: z.array(z.strictObject({ link: id, message: z.unknown() })).default([]),
  logs: z.array(z.strictObject({ node: z.string(), name: z.string(), details: z.unknown().optional() })).default([]),
});

export type Hello = z.output<typeof helloSchema>;
export type PacketChoice = z.output<typeof packet>;
export type Choice = z.output<typeof choice>;
export type Reply = z.output<typeof replySchema>;

export const replyUnpackr = new Unpackr({ useRecords: false, structuredClone: false, int64AsType: "number" });

/** Returns the message, or a sentence that says what is wrong with it. */
export type Check<Output> = (value: unknown) => Output | string;

export function checkBy<Output>(schema: z.ZodType<Output>, value: unknown): Output | string {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  return `${path.join(".") || "the message"}: ${message}`;
}

export const checkHello: Check<Hello> = (value) => checkBy(helloSchema, value);

const isId = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

function isPlainSend(send: Partial<Reply["send"][number]> | null): boolean {
  return (
    isId(send?.link) &&
    Array.isArray(send?.packets) &&
    send.packets.every((choice) => isId(choice) || choice === null || choice === "encode") &&
    Object.keys(send).length === 2
  );
}

/** Most of a reply is lists of ids, and the schema takes longer over them than the program did. */
export const checkReply: Check<Reply> = (value) => {
  const send = (value as Partial<Reply> | null)?.send;
  if (!(Array.isArray(send) && send.every(isPlainSend))) return checkBy(replySchema, value);
  if (Object.keys(value as object).length === 1) return { send, messages: [], logs: [] };
  const rest = checkBy(replySchema, { ...(value as object), send: [] });
  return typeof rest === "string" ? rest : { ...rest, send };
};

export function parseReply<Output extends object>(bytes: Uint8Array, check: Check<Output>): Output | string {
  let value: unknown;
  try {
    value = replyUnpackr.unpack(bytes);
  } catch (error) {
    return `it is not MessagePack (${causeOf(error)})`;
  }
  return check(value);
}
