// The keys under `content`, and the rules between them.

import { resolve } from "node:path";
import * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import {
  atMost,
  between,
  NOT_NEGATIVE,
  number,
  POSITIVE,
  quantity,
  TIME_LIMIT,
  WHOLE,
  WHOLE_BYTES,
} from "../../base/quantity.js";
import { name, names } from "../ids.js";
import type { Complain } from "../problems.js";
import type { Content, FileChoice } from "../scenario.js";
import { SOLE_FILE } from "../scenario.js";
import { code, completeCode } from "./code-keys.js";
import { addressees, completeMessages, fileSize, lifetime, messageKeys } from "./message-keys.js";
import { completeRequests, deadline, requestKeys } from "./network-keys.js";

export const listedFile = z.strictObject({
  id: name.optional().describe("Default: file-1, file-2 and so on."),
  size: fileSize.optional().describe("This many bytes drawn from the seed."),
  file: z.string().min(1).optional().describe("In place of size: a real file, relative to the scenario."),
  source: names.optional().describe("The ids, patterns or groups of those that have it. Default: every infostation."),
  for: addressees.optional().describe("Those that want it, or {any: ...}. Default: as each group's wants says."),
  at: quantity("time", TIME_LIMIT)
    .optional()
    .describe("When it comes into being. Default: it is there from the start."),
  ttl: lifetime.describe("How long it lasts, from at, or else from time 0. Default: for ever."),
  popularity: number(NOT_NEGATIVE).optional().describe("Its weight where files are drawn. Default: 1."),
});

const catalogue = z.strictObject({
  count: number(WHOLE, between(1, LIMITS.files)).describe("How many files: file-1, file-2 and so on."),
  size: fileSize.describe("Of each."),
  zipf: number(between(0, 10)).prefault(0).describe("The popularity of file n is n to the power of minus this."),
});

export const content = z.strictObject({
  file: z.string().min(1).optional().describe("A file to distribute, relative to the scenario."),
  size: fileSize.optional().describe("In place of file: this many bytes drawn from the seed. Default: 1 MiB."),
  files: z
    .union([z.string().min(1), z.array(listedFile).max(LIMITS.files), catalogue], {
      error: "must be a list of files, {count, size, zipf}, or a path",
    })
    .optional()
    .describe("Several files: a list, a catalogue, or the path of a table or of The ONE's events."),
  messages: messageKeys.optional().describe("Makes messages from the seed: one generator, or a list of them."),
  ttl: lifetime.describe("With files or messages: the ttl of each that has none of its own."),
  requests: requestKeys
    .optional()
    .describe("Each vehicle asks for files by popularity, and wants nothing else. Or a table: time, vehicle, file."),
  deadline: deadline.optional().describe("For whatever is wanted without one of its own, from when it was wanted."),
  blockSize: quantity("size", POSITIVE, WHOLE_BYTES, atMost(LIMITS.blockBytes, `${LIMITS.blockBytes / 2 ** 20} MiB`))
    .prefault("1 KiB")
    .describe("Bytes in a block, and so in a packet's payload."),
  code: code,
});

type ParsedContent = z.output<typeof content>;

function completeFiles(files: z.output<typeof listedFile>[], folder: string, complain: Complain): FileChoice[] {
  return files.map(({ id, file, size: bytes, ...rest }, index) => {
    if ((file === undefined) === (bytes === undefined))
      complain(["content", "files", index], "needs either a size or a file, and not both");
    return {
      id: id ?? `file-${index + 1}`,
      ...(file === undefined ? { size: bytes as number } : { file: resolve(folder, file) }),
      ...rest,
    };
  });
}

export function completeContent(parsed: ParsedContent, folder: string, complain: Complain): Content {
  const { file, size, files, messages, ttl, blockSize, requests } = parsed;
  const common = {
    blockSize,
    code: completeCode(parsed.code, complain),
    ...(requests !== undefined && { requests: completeRequests(requests, folder) }),
    ...(parsed.deadline !== undefined && { deadline: parsed.deadline }),
  };
  const sole = file === undefined ? { size: size ?? 2 ** 20 } : { file: resolve(folder, file) };
  if (files === undefined && messages === undefined) {
    if (ttl !== undefined) complain(["content", "ttl"], "belongs with content.files or content.messages");
    return { ...sole, ...common };
  }
  if (Array.isArray(files) && files.length === 0 && !messages) complain(["content", "files"], "must not be empty");
  // Beside messages there is a file only if the scenario asks for one.
  const listed = files ?? ((file ?? size) === undefined ? [] : [{ id: SOLE_FILE, file, size }]);
  const whole =
    typeof listed === "string"
      ? resolve(folder, listed)
      : Array.isArray(listed)
        ? completeFiles(listed, folder, complain)
        : listed;
  return {
    files: whole,
    ...(messages && { messages: completeMessages(messages, complain) }),
    ...(ttl !== undefined && { ttl }),
    ...common,
  };
}
