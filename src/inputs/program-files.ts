// The files of a protocol that is a program. No loader can be asked, so they are the source files under its folder.
import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { LIMITS } from "../base/limits.js";
import { count } from "../base/numbers.js";
import { isEnvironment, mentionsOf } from "../scenario/command.js";
import type { ProgramChoice } from "../scenario/scenario.js";
import { isFile, isFolder } from "../system/paths.js";
import { followLinks, type Links } from "./links.js";
import type { Source } from "./source.js";

const SOURCE =
  /\.(py[iwx]?|[cm]?[jt]sx?|rb|p[lm]|lua|jl|r|m|sh|bash|php|tcl|exs?|erl|clj|scala|kts?|java|class|jar|go|rs|[ch](c|pp|xx)?|cs|swift|hs|ml|so|dylib|dll|wasm)$/i;
const NOT_THE_PROGRAM = /^(\.|node_modules$|__pycache__$|site-packages$)/;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((one, other) => (one.name < other.name ? -1 : 1));
  } catch {
    // What cannot be read is not imported either.
    return [];
  }
}

/** A run's folder holds copies of source files, and a sweep's may hold very many files. */
function holdsResults(names: readonly string[]): boolean {
  const has = (name: string): boolean => names.includes(name);
  return (has("scenario.yaml") && has("nodes")) || (has("sweep.json") && has("replications"));
}

/** The shallowest come first, and are all that is taken from a tree past the limit. */
function sourcesUnder(top: string, links: Links, warn: (message: string) => void): string[] {
  const folders = new Set([top]);
  const files = new Set<string>();
  for (const folder of folders) {
    const entries = entriesOf(folder);
    if (folder !== top && (isEnvironment(folder) || holdsResults(entries.map(({ name }) => name)))) continue;
    for (const entry of entries.filter(({ name }) => !NOT_THE_PROGRAM.test(name))) {
      const path = join(folder, entry.name);
      const real = (): string => (entry.isSymbolicLink() ? followLinks(path, links) : path);
      if (entry.isDirectory() || (entry.isSymbolicLink() && isFolder(path))) folders.add(real());
      else if (SOURCE.test(entry.name) && isFile(path)) files.add(real());
    }
    if (Math.max(files.size, folders.size) <= LIMITS.programFiles) continue;
    warn(
      `${top} has over ${count(LIMITS.programFiles)} source files or folders, and an edit to a deeper one would go ` +
        "unnoticed. Give the program a protocol.folder of its own",
    );
    break;
  }
  return [...files].slice(0, LIMITS.programFiles);
}

/** The first is what the program reaches from its folder. Each path that the command gives in full adds another. */
export function programSources(program: ProgramChoice, warn: (message: string) => void): Source[] {
  const sourceAt = (folder: string): Source => ({
    role: "protocol",
    folders: [folder],
    named: [],
    found: [],
    links: {},
  });
  const sources = [sourceAt(program.folder)];
  const walked = new Set<string>();
  const walk = (folder: string, source: Source): void => {
    if (!walked.has(folder)) source.found.push(...sourcesUnder(folder, source.links, warn));
    walked.add(folder);
    source.folders.push(folder);
  };
  walk(program.folder, sources[0]);
  let here = sources[0];
  for (const { path, kind, absolute, from } of mentionsOf(program)) {
    if (kind !== "file" && kind !== "folder") continue;
    here = sources.find(({ folders }) => folders.includes(realpathSync(from))) ?? here;
    const real = absolute ? realpathSync(path) : followLinks(path, here.links);
    const folder = kind === "file" ? dirname(real) : real;
    const source = absolute ? sources[sources.push(sourceAt(folder)) - 1] : here;
    if (kind === "file") source.named.push(real);
    if (kind === "folder" || SOURCE.test(real)) walk(folder, source);
  }
  return sources;
}
