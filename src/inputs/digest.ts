// Knowing an input's bytes: by their hash, and more cheaply by the file's size and times.
import { createHash } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import { causeOf, InputError, Interrupted } from "../base/errors.js";
import { withPaths } from "../scenario/scenario-paths.js";
import type { InputFile, Inputs } from "./inputs.js";

/** An input as a folder of results records it. */
export interface Digest {
  name: string;
  size: number;
  sha256: string;
}

export async function digestOf(name: string, path: string, signal?: AbortSignal): Promise<Digest> {
  const hash = createHash("sha256");
  let size = 0;
  try {
    for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20, signal })) {
      hash.update(chunk);
      size += chunk.length;
    }
  } catch (error) {
    throw signal?.aborted
      ? new Interrupted("Interrupted")
      : new InputError(`${path}: cannot be read: ${causeOf(error)}`);
  }
  return { name, size, sha256: hash.digest("hex") };
}

/** Changes whenever the file is written or replaced. Undefined if there is none. */
export function stampOf(path: string): string | undefined {
  const status = statSync(path, { throwIfNoEntry: false, bigint: true });
  return status && `${status.size} ${status.mtimeNs} ${status.ino}`;
}

/** Returns a function that names one of the files that has changed since this call, if any has. */
export function watchFiles(paths: readonly string[]): () => string | undefined {
  const stamps = paths.map(stampOf);
  return () => paths.find((path, index) => stampOf(path) !== stamps[index]);
}

/** Changes with any key and with any input file's bytes, but not with where the files are. */
export function fingerprint(all: readonly Inputs[], hashOf: (file: InputFile) => string, rest: unknown): string {
  const hash = createHash("sha256").update(JSON.stringify(rest));
  for (const { scenario, files } of all) {
    hash.update(JSON.stringify(withPaths(scenario, () => "")));
    for (const file of files) hash.update((file.found ? file.name : "") + hashOf(file));
  }
  return hash.digest("hex");
}

/** In words, for each recorded input that is not among `now` with the same bytes. */
export function changesFrom(recorded: readonly Digest[], now: readonly Digest[]): string[] {
  const hashes = new Set(now.map(({ sha256 }) => sha256));
  const pairs = new Set(now.map(({ name, sha256 }) => name + sha256));
  const byName = new Map(now.map((digest) => [digest.name, digest]));
  const told = ({ size, sha256 }: Digest): string => `${size} bytes with SHA-256 ${sha256.slice(0, 12)}…`;
  return recorded.flatMap((old) => {
    const present = byName.get(old.name);
    if (present ? pairs.has(old.name + old.sha256) : hashes.has(old.sha256)) return [];
    return `${old.name.split("/").slice(2).join("/")} had ${told(old)}, and ${present ? `now has ${told(present)}` : "is not used now"}`;
  });
}
