// The files that a scenario depends on, and a name for the scenario that holds on any machine.
import { createHash } from "node:crypto";
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { isProtocolFile, type ProtocolChoice, type Scenario } from "../scenario/scenario.js";

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** A protocol's file, and those that it imports by a relative path, however indirectly. */
function withImports(entry: string): string[] {
  const files = new Set([entry]);
  for (const file of files) {
    for (const [, target] of readFileSync(file, "utf8").matchAll(
      /(?:from|import|require)\s*\(?\s*["'](\.\.?\/[^"']+)["']/g,
    )) {
      const path = resolve(dirname(file), target);
      const found = [
        path,
        path.replace(/js$/, "ts"),
        `${path}.ts`,
        `${path}.js`,
        `${path}/index.ts`,
        `${path}/index.js`,
      ].find(isFile);
      if (found !== undefined) files.add(found);
    }
  }
  return [...files];
}

export function protocolFiles(protocol: ProtocolChoice): string[] {
  if ("name" in protocol) return isProtocolFile(protocol.name) ? withImports(protocol.name) : [];
  const words = typeof protocol.command === "string" ? protocol.command.split(/\s+/) : protocol.command;
  // An absolute path is taken for an installed program, such as an interpreter.
  return words
    .filter((word) => resolve(word) !== word)
    .map((word) => resolve(protocol.folder, word))
    .filter(isFile);
}

export function inputFiles({ content, protocol, traffic }: Scenario): string[] {
  const traces = "trace" in traffic ? [traffic.trace.file, traffic.trace.activity ?? []].flat() : [];
  return [...("file" in content ? [content.file] : []), ...traces, ...protocolFiles(protocol)];
}

/** A copy of the scenario in which every path is changed. */
export function withPaths(scenario: Scenario, change: (path: string) => string): Scenario {
  const copy = structuredClone(scenario);
  const { content, protocol, traffic } = copy;
  if ("trace" in traffic) {
    const { trace } = traffic;
    trace.file = change(trace.file);
    if (trace.activity !== undefined) trace.activity = change(trace.activity);
  }
  if ("file" in content) content.file = change(content.file);
  if ("folder" in protocol) protocol.folder = change(protocol.folder);
  else if (isProtocolFile(protocol.name)) protocol.name = change(protocol.name);
  return copy;
}

/** Where a file of another machine stands under `root`, so that files keep their places relative to each other. */
export function mirrored(root: string, path: string): string {
  return join(root, posix.resolve("/", path.replaceAll("\\", "/").replace(":", "")));
}

export function fileHash(path: string): string {
  const hash = createHash("sha256");
  const chunk = Buffer.allocUnsafe(2 ** 20);
  const file = openSync(path, "r");
  try {
    for (let size = readSync(file, chunk); size > 0; size = readSync(file, chunk)) hash.update(chunk.subarray(0, size));
  } finally {
    closeSync(file);
  }
  return hash.digest("hex");
}

/** Changes with any key and with any input file's bytes, but not with where the files are. */
export function fingerprint(scenarios: readonly Scenario[], rest: unknown): string {
  const hash = createHash("sha256").update(JSON.stringify(rest));
  const known = new Map<string, string>();
  for (const scenario of scenarios) {
    hash.update(JSON.stringify(withPaths(scenario, () => "")));
    for (const path of inputFiles(scenario)) {
      known.set(path, known.get(path) ?? fileHash(path));
      hash.update(known.get(path) as string);
    }
  }
  return hash.digest("hex");
}
