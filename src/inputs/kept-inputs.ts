// What a run folder keeps of its inputs, so that it repeats its run wherever it is moved.
import { constants, copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { sumOf } from "../base/arithmetic.js";
import { LIMITS } from "../base/limits.js";
import { programsOf, type Scenario } from "../scenario/scenario.js";
import type { Origins } from "../scenario/scenario-paths.js";
import { changesFrom, type Digest, digestOf } from "./digest.js";
import { type Inputs, nameOf, relocated } from "./inputs.js";
import { makeLinks } from "./links.js";

const INPUTS_FILE = "inputs.json";
const MOST_TOLD = 5;

export interface InputRecord extends Digest {
  /** Whether the folder has a copy. */
  kept: boolean;
}

/** A protocol keeps its smallest files. A trace or the content is kept whole, or not at all. */
export async function recordsOf({ files }: Inputs, signal?: AbortSignal): Promise<InputRecord[]> {
  const records: InputRecord[] = [];
  for (const { name, path } of files) records.push({ ...(await digestOf(name, path, signal)), kept: false });
  for (const role of new Set(files.map((file) => file.role))) {
    const own = records.filter((_, index) => files[index].role === role && !files[index].pinned);
    let room = role === "protocol" || sumOf(own, ({ size }) => size) <= LIMITS.keptBytes ? LIMITS.keptBytes : -1;
    for (const record of own.sort((one, other) => one.size - other.size)) {
      room -= record.size;
      record.kept = room >= 0;
    }
  }
  return records;
}

/** The scenario as a run folder stores it, and where to find what the folder lacks. */
export function storedForm(
  scenario: Scenario,
  { trees, files }: Inputs,
  records: readonly InputRecord[],
): { scenario: Scenario; origins: Origins } {
  const origins: Origins = {};
  for (const { role, name, root } of trees) {
    if (role !== "protocol" && files.some((file, index) => file.role === role && !file.pinned && !records[index].kept))
      origins[name] = root;
  }
  const installed = (path: string): string => {
    origins[basename(path)] = path;
    return basename(path);
  };
  return { scenario: relocated(scenario, (path, role) => nameOf(trees, path, role), installed), origins };
}

export function keepInputs(
  folder: string,
  { files, links, trees, scenario }: Inputs,
  records: readonly InputRecord[],
): void {
  if (trees.length === 0) return;
  const place = (path: string): string => join(folder, nameOf(trees, path, "protocol"));
  for (const program of programsOf(scenario)) mkdirSync(place(program.folder), { recursive: true });
  for (const [index, { role, path, name, pinned }] of files.entries()) {
    const { kept } = records[index];
    if (!kept && (role !== "protocol" || pinned)) continue;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    if (kept) copyFileSync(path, join(folder, name), constants.COPYFILE_FICLONE);
    // A protocol finds its files for itself, so nothing but a link can lead it to a large one.
    else symlinkSync(path, join(folder, name));
  }
  makeLinks(links, place);
  writeFileSync(join(folder, INPUTS_FILE), `${JSON.stringify(records, null, 2)}\n`);
}

/** None for a run of a built-in on a highway, or one that an earlier release stored. */
export function recordsIn(folder: string): InputRecord[] {
  try {
    return existsSync(join(folder, INPUTS_FILE))
      ? [...JSON.parse(readFileSync(join(folder, INPUTS_FILE), "utf8"))]
      : [];
  } catch {
    return [];
  }
}

/** Warnings for the scenario of the run in `folder`, whose inputs are `now`. */
export function repeatWarnings(folder: string, now: readonly Digest[]): string[] {
  const changes = changesFrom(recordsIn(folder), now);
  const more = changes.length > MOST_TOLD ? [`${changes.length - MOST_TOLD} more files`] : [];
  return [...changes.slice(0, MOST_TOLD), ...more].map(
    (change) => `An input differs from that of the run in ${basename(folder)}, so the results may too: ${change}`,
  );
}
