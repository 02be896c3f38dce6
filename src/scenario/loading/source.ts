// Finds a scenario and reads its YAML, keeping the place of every key.

import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type Document, isMap, isNode, isSeq, LineCounter } from "yaml";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { closest } from "../../base/suggestion.js";
import { installedPath } from "../../system/installation.js";
import { decodeText, readFileBytes } from "../../system/text-file.js";
import { holdsSettings, readSettingsFiles } from "../one/settings-files.js";
import type { KeyPath } from "../problems.js";
import { originsIn } from "../scenario-paths.js";
import type { ScenarioSource } from "./scenario-source.js";
import { settingsSource } from "./settings-source.js";
import { parseYaml } from "./yaml.js";

export type { ScenarioSource };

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

const isFileList = (given: unknown): given is string[] =>
  Array.isArray(given) && given.length > 0 && given.every((item) => typeof item === "string");

/**
 * `given` is a file, the name of a bundled scenario, the keys themselves, or a list of The ONE's settings files. Of the
 * runs that those make, `run` picks one, from 1.
 */
export function readScenario(given?: string | object, run?: number): ScenarioSource {
  if (given === undefined) return { ...readScenario(DEFAULT_SCENARIO, run), isDefault: true };
  if (typeof given !== "string" && !isFileList(given)) {
    return { name: "scenario", folder: process.cwd(), data: given, locate: () => "scenario" };
  }
  const [scenario, ...more] = [given].flat();
  const file = findScenario(scenario);
  const bytes = readFileBytes(file, LIMITS.scenarioBytes);
  if (holdsSettings(file, bytes)) return settingsSource(readSettingsFiles([file, ...more], bytes), run && run - 1);
  if (more.length > 0)
    throw new InputError(`${more[0]}: only settings files of The ONE can be given together, and ${scenario} is none`);
  if (run !== undefined) throw new InputError(`--run: is for settings files of The ONE, and ${scenario} is none`);
  const lines = new LineCounter();
  const place = (offset: number | undefined): string => {
    if (offset === undefined) return file;
    const { line, col } = lines.linePos(offset);
    return `${file}:${line}:${col}`;
  };
  const [document, data] = parseYaml(decodeText(file, bytes), place, lines);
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
