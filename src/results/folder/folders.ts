// Where results go, and where the latest are found.
import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { causeOf, InputError, systemCode } from "../../base/errors.js";

export const RUNS = "runs";

/** Whether the folder is new. */
export function makeFolder(folder: string): boolean {
  try {
    mkdirSync(dirname(folder), { recursive: true });
  } catch (error) {
    throw new InputError(`${dirname(folder)}: cannot make this folder: ${causeOf(error)}`);
  }
  try {
    mkdirSync(folder);
    return true;
  } catch (error) {
    if (systemCode(error) === "EEXIST") return false;
    throw new InputError(`${folder}: cannot make this folder: ${causeOf(error)}`);
  }
}

export function occupied(folder: string): InputError {
  return new InputError(`${folder}: already exists and is not empty. Nothing is overwritten: choose another --out`);
}

/** Throws unless `folder` is missing or empty. */
export function assertVacant(folder: string): void {
  if (existsSync(folder) && !(statSync(folder).isDirectory() && readdirSync(folder).length === 0))
    throw occupied(folder);
}

export function makeVacantFolder(folder: string): string {
  if (!makeFolder(folder)) assertVacant(folder);
  return folder;
}

/** The longest name, in bytes. A folder's name may have 255, which must leave room for a number or a hash. */
const LONGEST_LABEL = 246;

/** A scenario's name, as part of a folder's. */
export function labelOf(scenario: string): string {
  const letters = [...basename(scenario, extname(scenario)).replace(/[^\p{L}\p{N}_-]+/gu, "-")];
  while (Buffer.byteLength(letters.join("")) > LONGEST_LABEL) letters.pop();
  return letters.join("");
}

/** Makes a folder such as runs/007-highway, numbered after all those beside it. */
export function makeNumberedFolder(parent: string, scenario: string): string {
  const label = labelOf(scenario);
  const last = namesIn(parent).reduce((most, name) => Math.max(most, Number(/^(\d{3,6})-/.exec(name)?.[1] ?? 0)), 0);
  for (let number = last + 1; ; number++) {
    const folder = join(parent, `${String(number).padStart(3, "0")}-${label}`);
    if (makeFolder(folder)) return folder;
  }
}

function namesIn(folder: string): string[] {
  return existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder).sort() : [];
}

/** The run under runs/ that was started last. */
export function latestRun(): string | undefined {
  const runs = namesIn(RUNS)
    .filter((name) => existsSync(join(RUNS, name, "scenario.yaml")))
    .map((name) => ({ name, started: statSync(join(RUNS, name, "scenario.yaml")).mtimeMs }));
  const latest = runs.sort((one, other) => one.started - other.started).at(-1);
  return latest && join(RUNS, latest.name);
}
