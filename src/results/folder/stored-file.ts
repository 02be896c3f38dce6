// Files that twohop writes and later reads.
import { randomUUID } from "node:crypto";
import { appendFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf, InputError, RunError, systemCode } from "../../base/errors.js";
import { readTextFile } from "../../system/text-file.js";
import { FORMAT } from "../summary.js";

/** The longest string that Node can hold is a little under 512 MiB. */
const LARGEST_FILE = 500 * 2 ** 20;

/** A reader sees all of the file or none, even while other processes write the same one. */
export function writeWhole(path: string, text: string | Iterable<string>): void {
  const part = `${path}.${randomUUID().slice(0, 8)}.part`;
  try {
    writeFileSync(part, "");
    for (const piece of typeof text === "string" ? [text] : text) appendFileSync(part, piece);
    renameSync(part, path);
  } catch (error) {
    try {
      rmSync(part, { force: true });
    } catch {
      // The first error is the one to report.
    }
    throw new RunError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

export function readStored<T>(path: string, interpret: (text: string) => T): T {
  const text = readTextFile(path, LARGEST_FILE);
  try {
    const value = interpret(text);
    if (typeof value !== "object" || value === null) throw new Error("it holds no data");
    return value;
  } catch (error) {
    throw new InputError(`${path}: is not as twohop wrote it: ${causeOf(error)}`);
  }
}

/** Reads the JSON file that states a folder's format. */
export function readVersioned<T extends { format: number }>(path: string): T {
  const stored: T = readStored(path, JSON.parse);
  if (stored.format === FORMAT) return stored;
  if (stored.format > FORMAT)
    throw new InputError(`${path}: is of format ${stored.format}, from a newer twohop. Upgrade to open it`);
  throw new InputError(`${path}: is not as twohop wrote it: it has no format`);
}

/** Writes a file that the user named, unless there is one already. */
export function createFile(file: string, text: string | Uint8Array): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: "wx" });
  } catch (error) {
    const cause =
      systemCode(error) === "EEXIST" ? "already exists, and is left as it is" : `cannot be written: ${causeOf(error)}`;
    throw new InputError(`${file}: ${cause}`);
  }
}
