// The keys of a scenario that are paths.

import { existsSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { withMapFiles } from "../map/map-keys.js";
import { withFiles } from "../movement/models.js";
import { isInside } from "../system/paths.js";
import { withMentions } from "./command.js";
import { isProtocolFile, programsOf, protocolsOf, type Scenario } from "./scenario.js";

export type Role = "content" | "trace" | "map" | "protocol";

/** What a run folder does not hold, by its name in scenario.yaml: a folder of large inputs, or an interpreter. */
export type Origins = Record<string, string>;

/** A copy of the scenario in which every path is changed. The words of a command are left as they are. */
export function withPaths(scenario: Scenario, change: (path: string, role: Role) => string): Scenario {
  const copy = structuredClone(scenario);
  const { content, traffic } = copy;
  if ("trace" in traffic) {
    const { trace } = traffic;
    trace.file =
      typeof trace.file === "string" ? change(trace.file, "trace") : trace.file.map((path) => change(path, "trace"));
    if (trace.activity !== undefined) trace.activity = change(trace.activity, "trace");
    for (const [written, path] of Object.entries(trace.sumoFiles ?? {}))
      (trace.sumoFiles as Record<string, string>)[written] = change(path, "trace");
  }
  const changeMap = (path: string): string => change(path, "map");
  if ("map" in copy && copy.map) copy.map = withMapFiles(copy.map, changeMap);
  for (const owner of [traffic, ...Object.values(copy.groups ?? {})])
    if ("movement" in owner) owner.movement = withFiles(owner.movement, changeMap);
  for (const owner of [content, ...Object.values(copy.groups ?? {})])
    if (typeof owner.requests === "string") owner.requests = change(owner.requests, "content");
  if ("file" in content) content.file = change(content.file, "content");
  if ("files" in content && typeof content.files === "string") content.files = change(content.files, "content");
  for (const listed of "files" in content && Array.isArray(content.files) ? content.files : [])
    if ("file" in listed) listed.file = change(listed.file, "content");
  for (const { protocol } of protocolsOf(copy)) {
    if ("folder" in protocol) protocol.folder = change(protocol.folder, "protocol");
    else if (isProtocolFile(protocol.name)) protocol.name = change(protocol.name, "protocol");
    if (protocol.files) protocol.files = protocol.files.map((path) => change(path, "protocol"));
  }
  return copy;
}

/** None, unless the folder is a run's. */
export function originsIn(folder: string): Origins {
  try {
    return JSON.parse(readFileSync(join(folder, "execution.json"), "utf8")).origins ?? {};
  } catch {
    return {};
  }
}

/** The scenario of the run in `folder`, with what the folder lacks taken from where that run found it. */
export function withOrigins(scenario: Scenario, folder: string, origins: Origins): Scenario {
  const usable = Object.entries(origins).filter(
    ([name, origin]) => existsSync(origin) && !existsSync(join(folder, name)),
  );
  if (usable.length === 0) return scenario;
  const restored = withPaths(scenario, (path) => {
    const found = usable.find(([name]) => name.includes("/") && isInside(join(folder, name), path));
    const original = found && join(found[1], relative(join(folder, found[0]), path));
    return original ?? path;
  });
  for (const program of programsOf(restored))
    program.command = withMentions(program, ({ text }) => new Map(usable).get(text));
  return restored;
}
