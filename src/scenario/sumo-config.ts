// What twohop needs to know of a SUMO configuration, which SUMO itself reads.
import { readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, resolve } from "node:path";
import { isFile } from "../system/paths.js";
import type { TraceOptions } from "./scenario.js";

/** Files that include others are short. */
const LONGEST_SEARCHED = 2 ** 22;
const ENTITIES: Record<string, string> = { amp: "&", quot: '"', apos: "'", lt: "<", gt: ">" };

export function isSumoConfig({ file, format }: TraceOptions): boolean {
  return typeof file === "string" && (format === undefined ? /\.sumo\.?cfg$/i.test(file) : format === "sumo");
}

function matchesIn(file: string, pattern: RegExp): [name: string, value: string][] {
  if (!isFile(file) || statSync(file).size > LONGEST_SEARCHED) return [];
  const text = readFileSync(file, "utf8").replace(/<!--.*?-->/gs, "");
  return [...text.matchAll(pattern)].map(([, name, , value]) => [
    name,
    value.replace(/&(\w+);/g, (whole, entity) => ENTITIES[entity] ?? whole),
  ]);
}

export function sumoOptions(config: string): Map<string, string> {
  return new Map(matchesIn(config, /<([\w.-]+)\s+(?:value|v)\s*=\s*(["'])(.*?)\2/gs));
}

/** Whether the option names a file that SUMO writes. */
export function isSumoOutput(name: string): boolean {
  return (
    /(output|dump|^log|-log|^summary|^tripinfo|^vehroutes|^save-state\.files|^device\.ssm\.file)$/.test(name) &&
    !/step-log/.test(name)
  );
}

/** The configuration, and the files that it leads SUMO to read. `pinned` are those with absolute paths. */
export function sumoInputs(config: string): { files: string[]; pinned: string[] } {
  const [files, pinned] = [new Set([config]), new Set<string>()];
  for (const file of files) {
    const values =
      file === config
        ? [...sumoOptions(config)].flatMap(([name, value]) =>
            isSumoOutput(name) ? [] : [value, ...value.split(/[,;\s]+/)],
          )
        : matchesIn(file, /<(include|rerouter|variableSpeedSign)\b[^>]*?\b(?:href|file)\s*=\s*(["'])(.*?)\2/gs).map(
            ([, value]) => value,
          );
    for (const value of values) {
      const path = resolve(dirname(file), value.trim());
      if (!isFile(path)) continue;
      files.add(path);
      if (isAbsolute(value) || pinned.has(file)) pinned.add(path);
    }
  }
  return { files: [...files], pinned: [...pinned] };
}
