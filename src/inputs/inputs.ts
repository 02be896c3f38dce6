// The files that a scenario depends on.

import { realpathSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { withMentions } from "../scenario/command.js";
import {
  isProtocolFile,
  type ProtocolChoice,
  programsOf,
  protocolsOf,
  type Scenario,
  type TraceOptions,
} from "../scenario/scenario.js";
import { type Role, withPaths } from "../scenario/scenario-paths.js";
import { isSumoConfig, sumoInputs } from "../scenario/sumo-config.js";
import { baseFolder, commonFolder, filesNamedBy, isInside, slashed } from "../system/paths.js";
import { parametersFileOf } from "../trace/reading/files.js";
import { followLinks, type Links, linksTo } from "./links.js";
import { programSources } from "./program-files.js";
import type { Source } from "./source.js";

/** What the loader takes in with a protocol's file, which comes first. Every path is real. */
export interface Imports {
  files: string[];
  links: Links;
  pinned: string[];
}

/** A folder under which some of the inputs lie. `name` is its place in a run folder. */
export interface Tree {
  role: Role;
  name: string;
  root: string;
}

export interface InputFile {
  role: Role;
  path: string;
  /** Its place in a run folder. */
  name: string;
  found: boolean;
  pinned: boolean;
}

export interface Inputs {
  /** Its paths lead to `files` by no other link than those in `links`. */
  scenario: Scenario;
  trees: Tree[];
  files: InputFile[];
  links: Links;
}

export interface InputFinder {
  importsOf(file: string): Promise<Imports>;
  warn(message: string): void;
}

function realPlace(path: string): string {
  const base = baseFolder(path);
  return join(realpathSync(base), relative(base, path));
}

/** Among several files, names matter: they may be the vehicles'. */
function dataSource(role: Role, paths: string[]): Source {
  const files = paths.flatMap(filesNamedBy);
  const [named, found] = files.length === 1 && files[0] === paths[0] ? [files, []] : [[], files];
  return { role, folders: paths.map(baseFolder), named, found, links: {} };
}

function traceSources(trace: TraceOptions): Source[] {
  const own = dataSource("trace", [trace.file].flat());
  if (!isSumoConfig(trace)) {
    const parameters = [...own.named, ...own.found].flatMap((path) => parametersFileOf(path) ?? []);
    const others = trace.activity === undefined ? parameters : [trace.activity, ...parameters];
    return [own, ...others.map((path) => dataSource("trace", [path]))];
  }
  const { files, pinned } = sumoInputs(trace);
  return [{ ...own, named: files, pinned }];
}

async function protocolSources(protocol: ProtocolChoice, { importsOf, warn }: InputFinder): Promise<Source[]> {
  const sources = "command" in protocol ? programSources(protocol, warn) : [];
  if ("name" in protocol && isProtocolFile(protocol.name)) {
    const { files, links, pinned } = await importsOf(protocol.name);
    sources.push({ role: "protocol", folders: [], named: [...files], found: [], links: { ...links }, pinned });
  }
  for (const path of protocol.files ?? []) {
    sources[0] ??= { role: "protocol", folders: [], named: [], found: [], links: {} };
    sources[0].folders.push(baseFolder(path));
    for (const file of filesNamedBy(path)) sources[0].found.push(followLinks(file, sources[0].links));
  }
  return sources;
}

function treesOf(sources: readonly Source[]): Tree[] {
  const roots = sources.map(({ role, folders, named, found, links, pinned = [] }) => {
    const files = [...named, ...found, ...Object.keys(links)].filter((path) => !pinned.includes(path));
    return { role, root: commonFolder([...folders, ...files.map((path) => dirname(path))]) };
  });
  const trees: Tree[] = [];
  for (const { role, root } of roots) {
    const covers = (other: (typeof roots)[number]): boolean => other.role === role && isInside(other.root, root);
    if (trees.some(covers) || roots.some((other) => covers(other) && other.root !== root)) continue;
    const number = 1 + trees.filter((tree) => tree.role === role).length;
    trees.push({ role, root, name: `inputs/${role}${number > 1 ? `-${number}` : ""}` });
  }
  return trees;
}

/** Where a path stands in a run folder. */
export function nameOf(trees: readonly Tree[], path: string, role: Role): string {
  const tree = trees.find((one) => one.role === role && isInside(one.root, path));
  return slashed(tree ? join(tree.name, relative(tree.root, path)) : join("inputs", "imported", basename(path)));
}

export async function findInputs(given: Scenario, finder: InputFinder): Promise<Inputs> {
  const entries = protocolsOf(given).map(({ protocol }) => "name" in protocol && protocol.name);
  const data = { content: new Set<string>(), map: new Set<string>() };
  const scenario = withPaths(given, (path, role) => {
    if (role === "content" || role === "map") data[role].add(path);
    if (role !== "protocol") return path;
    return entries.includes(path) ? realpathSync(path) : realPlace(path);
  });
  const { traffic } = scenario;
  const sources = [
    ...[...data.content].map((path) => dataSource("content", [path])),
    ...[...data.map].map((path) => dataSource("map", [path])),
    ...("trace" in traffic ? traceSources(traffic.trace) : []),
  ];
  for (const { protocol } of protocolsOf(scenario)) sources.push(...(await protocolSources(protocol, finder)));
  for (const source of sources) source.links = linksTo([...source.named, ...source.found], source.links);
  const trees = treesOf(sources);
  const files = new Map<string, InputFile>();
  for (const list of ["named", "found"] as const) {
    for (const { role, pinned = [], [list]: paths } of sources) {
      for (const path of paths.filter((one) => !files.has(role + one))) {
        const name = nameOf(trees, path, role);
        files.set(role + path, { role, path, name, found: list === "found", pinned: pinned.includes(path) });
      }
    }
  }
  return {
    scenario,
    trees,
    files: [...files.values()],
    links: Object.assign({}, ...sources.map(({ links }) => links)),
  };
}

/**
 * The scenario for copies of its inputs, each of which is at `place` of its original. A script that the command gives
 * in full is then given from where the command is, and an interpreter as `installed` says.
 */
export function relocated(
  scenario: Scenario,
  place: (path: string, role: Role) => string,
  installed = (path: string): string => path,
): Scenario {
  const moved = withPaths(scenario, place);
  for (const [index, program] of programsOf(scenario).entries()) {
    programsOf(moved)[index].command = withMentions(program, ({ kind, path, absolute, from }) => {
      if (kind === "installed") return installed(path);
      if (kind === "other" || !absolute) return undefined;
      const way = slashed(relative(place(realpathSync(from), "protocol"), place(realpathSync(path), "protocol")));
      return way.startsWith("..") ? way : `./${way}`;
    });
  }
  return moved;
}
