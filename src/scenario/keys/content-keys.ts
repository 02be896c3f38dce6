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
import type { Complain, Content, FileChoice } from "../scenario.js";
import { code, completeCode } from "./code-keys.js";

const size = quantity(
  "size",
  POSITIVE,
  WHOLE_BYTES,
  atMost(LIMITS.contentBytes, `${LIMITS.contentBytes / 2 ** 20} MiB`),
);
const ttl = quantity("time", POSITIVE, TIME_LIMIT).optional();

export const listedFile = z.strictObject({
  id: name.optional().describe("Default: file-1, file-2 and so on."),
  size: size.optional().describe("This many bytes drawn from the seed."),
  file: z.string().min(1).optional().describe("In place of size: a real file, relative to the scenario."),
  source: names.optional().describe("The ids, patterns or groups of those that have it. Default: every infostation."),
  for: names.optional().describe("Those that want it. Default: as each group's wants says."),
  at: quantity("time", TIME_LIMIT)
    .optional()
    .describe("When it comes into being. Default: it is there from the start."),
  ttl: ttl.describe("How long it lasts, from at, or else from time 0. Default: for ever."),
  popularity: number(NOT_NEGATIVE).optional().describe("Its weight where files are drawn. Default: 1."),
});

const catalogue = z.strictObject({
  count: number(WHOLE, between(1, LIMITS.files)).describe("How many files: file-1, file-2 and so on."),
  size: size.describe("Of each."),
  zipf: number(between(0, 10)).prefault(0).describe("The popularity of file n is n to the power of minus this."),
});

export const content = z.strictObject({
  file: z.string().min(1).optional().describe("A file to distribute, relative to the scenario."),
  size: size.optional().describe("In place of file: this many bytes drawn from the seed. Default: 1 MiB."),
  files: z
    .union([z.string().min(1), z.array(listedFile).min(1).max(LIMITS.files), catalogue], {
      error: "must be a list of files, {count, size, zipf}, or a path",
    })
    .optional()
    .describe("Several files: a list, a catalogue, or the path of a table or of The ONE's events."),
  ttl: ttl.describe("With files: the ttl of each that has none of its own."),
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
  const { file, files, size: bytes = 2 ** 20, ttl: lifetime, blockSize } = parsed;
  const coding = { blockSize, code: completeCode(parsed.code, complain) };
  if (files === undefined) {
    if (lifetime !== undefined) complain(["content", "ttl"], "belongs with content.files");
    return { ...(file === undefined ? { size: bytes } : { file: resolve(folder, file) }), ...coding };
  }
  const whole =
    typeof files === "string"
      ? resolve(folder, files)
      : Array.isArray(files)
        ? completeFiles(files, folder, complain)
        : files;
  return { files: whole, ...(lifetime !== undefined && { ttl: lifetime }), ...coding };
}
