// Finds a scenario and reads its YAML, keeping the place of every key.
import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type Document, isMap, isNode, isSeq, LineCounter } from "yaml";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { closest } from "../../base/suggestion.js";
import { installedPath } from "../../system/installation.js";
import { readTextFile } from "../../system/text-file.js";
import type { KeyPath } from "../scenario.js";
import { type Origins, originsIn } from "../scenario-paths.js";
import { parseYaml } from "./yaml.js";

/** A scenario as written, before validation. */
export interface ScenarioSource {
  /** What the user called it. */
  name: string;
  /** Where its relative paths start. */
  folder: string;
  data: unknown;
  isEmpty?: boolean;
  /** Whether the user named no scenario, so that a trace may take the place of its road. */
  isDefault?: boolean;
  /** Only for the scenario.yaml of a run folder. */
  origins?: Origins;
  /** The file, line and column of a key, or of its nearest parent that is written. */
  locate(path: KeyPath): string;
}

export const DEFAULT_SCENARIO = "highway";

export function bundledScenarios(): string[] {
  const files = readdirSync(installedPath("scenarios")).filter((name) => name.endsWith(".yaml"));
  return files.map((name) => name.slice(0, -".yaml".length)).sort();
}

function findScenario(name: string): string {
  const status = existsSync(name) ? statSync(name) : undefined;
  if (status && !status.isDirectory()) return name;
  const bundled = bundledScenarios();
  if (bundled.includes(name)) return installedPath("scenarios", `${name}.yaml`);
  const [file] = [`${name}.yaml`, `${name}.yml`, `${name}.json`, `${name}/scenario.yaml`].filter(existsSync);
  const match = file ?? closest(name.replace(/\.ya?ml$/, ""), bundled);
  const cause = status ? "is a folder, not a scenario" : "no such scenario file, and no bundled scenario of that name";
  const hint = match === undefined ? `Bundled: ${bundled.join(", ")}` : `Did you mean "${match}"?`;
  throw new InputError(`${name}: ${cause}. ${hint}`);
}

function offsetOf(document: Document, path: KeyPath): number | undefined {
  let node: unknown = document.contents;
  let offset: number | undefined;
  for (const key of path) {
    const pair = isMap(node) ? node.items.find((item) => String(item.key) === String(key)) : undefined;
    const marker = isSeq(node) ? node.items[Number(key)] : pair?.key;
    if (!isNode(marker)) break;
    offset = marker.range?.[0];
    node = pair ? pair.value : marker;
  }
  return offset;
}

/** `scenario` is a file, the name of a bundled scenario, or the keys themselves. */
export function readScenario(scenario?: string | object): ScenarioSource {
  if (scenario === undefined) return { ...readScenario(DEFAULT_SCENARIO), isDefault: true };
  if (typeof scenario !== "string") {
    return { name: "scenario", folder: process.cwd(), data: scenario, locate: () => "scenario" };
  }
  const file = findScenario(scenario);
  const lines = new LineCounter();
  const place = (offset: number | undefined): string => {
    if (offset === undefined) return file;
    const { line, col } = lines.linePos(offset);
    return `${file}:${line}:${col}`;
  };
  const [document, data] = parseYaml(readTextFile(file, LIMITS.scenarioBytes), place, lines);
  const folder = dirname(resolve(file));
  return {
    name: scenario,
    folder,
    origins: basename(file) === "scenario.yaml" && existsSync(join(folder, "nodes")) ? originsIn(folder) : undefined,
    data: data ?? {},
    isEmpty: data === null || data === undefined,
    locate: (path) => place(offsetOf(document, path)),
  };
}
