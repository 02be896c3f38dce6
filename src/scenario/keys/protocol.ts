// The keys that choose a protocol.
import { basename, dirname, resolve } from "node:path";
import * as z from "zod";
import { isFile } from "../../system/paths.js";
import type { Complain, KeyPath } from "../problems.js";
import { isProtocolFile, type ProtocolChoice } from "../scenario.js";

const keys = z.strictObject({
  name: z
    .string()
    .min(1)
    .optional()
    .describe("A built-in protocol, or the path of a .ts, .js or .py file. Default: two-hop."),
  command: z
    .union([z.string().min(1), z.array(z.string().min(1)).min(1)], {
      error: "must be a command line, or a list of words",
    })
    .optional()
    .describe("In place of name: a program that makes the decisions."),
  folder: z.string().min(1).optional().describe("Where the command starts. Default: the scenario's folder."),
  files: z
    .array(z.string().min(1))
    .optional()
    .describe("Other files, folders or patterns that the protocol reads, to be treated as inputs."),
  options: z.record(z.string(), z.unknown()).prefault({}).describe("The protocol's own options."),
});

export const protocol = z.union([z.string().min(1), keys], {
  error: "must be a name, a path, {name, options} or {command, options}",
});

/** `path` is its key, and `base` the folder from which its paths start. */
export function completeProtocol(
  written: z.output<typeof protocol>,
  path: KeyPath,
  base: string,
  complain: Complain,
): ProtocolChoice {
  const given: z.output<typeof keys> = typeof written === "string" ? { name: written, options: {} } : written;
  const { name = "two-hop", command, folder, options } = given;
  const listed = given.files && { files: given.files.map((file) => resolve(base, file)) };
  if (command !== undefined && given.name !== undefined)
    complain([...path, "command"], `cannot stand beside ${path.join(".")}.name. Keep one of the two`);
  if (command !== undefined) return { command, folder: resolve(base, folder ?? "."), ...listed, options };
  if (folder !== undefined) complain([...path, "folder"], "belongs with protocol.command");
  if (name.endsWith(".py")) {
    const script = resolve(base, name);
    if (!isFile(script)) complain(path, `cannot use ${script}: there is no such file`);
    return { command: ["python3", `./${basename(script)}`], folder: dirname(script), ...listed, options };
  }
  return { name: isProtocolFile(name) ? resolve(base, name) : name, ...listed, options };
}
