// Changes to a scenario from outside its file, such as --set.

import { resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import { PLACE_KEYS } from "../../movement/models.js";
import type { KeyPath } from "../problems.js";
import { isProtocolFile } from "../scenario.js";
import { RIVALS } from "./complete.js";
import { parseYaml } from "./yaml.js";

export interface Override {
  path: KeyPath;
  value: unknown;
  /** How the user wrote it, for errors. */
  origin: string;
}

type Keys = Record<string | number, unknown>;

/** Keys whose text form is short for one key of theirs. */
const SHORT_FOR = new Map([
  ["protocol", "name"],
  ["buffer", "size"],
  ["content.code", "name"],
  ["radio.propagation", "model"],
  ["traffic.trace", "file"],
  ["traffic.movement", "model"],
  ["movement", "model"],
]);

const PATHS = [
  "content.file",
  "content.files",
  "content.files.file",
  "map.roads",
  "protocol.folder",
  "protocol.files",
  "traffic.trace",
  "traffic.trace.file",
  "traffic.trace.activity",
];

/** The two names of the key that places the infostations. */
const SITE_KEYS = [
  ["infostations", "at"],
  ["road", "infostations"],
];

export function isKeys(value: unknown): value is Keys {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function valueAt(data: unknown, path: KeyPath): unknown {
  return path.reduce((value, key) => (value as Keys | undefined)?.[key], data);
}

/** Reads `traffic.classes.0.share` or `traffic.classes[0].share`. */
export function parseKeyPath(text: string, origin: string): KeyPath {
  const parts = text
    .trim()
    .replace(/\[(\d+)\]/g, ".$1")
    .split(".");
  if (parts.some((part) => part === "" || part === "__proto__")) {
    throw new InputError(`${origin}: "${text}" is not a key. Write it like radio.range`);
  }
  return parts.map((part) => (/^\d+$/.test(part) ? Number(part) : part));
}

export function showKeyPath(path: KeyPath): string {
  return path.map((key, index) => (typeof key === "number" ? `[${key}]` : index === 0 ? key : `.${key}`)).join("");
}

/** Reads `key.path=value`, where the value is YAML. */
export function parseOverride(assignment: string, origin: string): Override {
  const equals = assignment.indexOf("=");
  if (equals < 0) throw new InputError(`${origin}: expected key=value, such as radio.range=300m`);
  const [, value] = parseYaml(assignment.slice(equals + 1), () => origin);
  return { path: parseKeyPath(assignment.slice(0, equals), origin), value, origin };
}

/** A key without its list indices, and a group's as if it stood at the top. */
function plainKey(path: KeyPath): string {
  return showKeyPath((path[0] === "groups" ? path.slice(2) : path).filter((key) => typeof key === "string"));
}

/** A path that is typed starts from the current folder, not from the scenario's. */
function anchored(path: KeyPath, value: unknown): unknown {
  if (isKeys(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, anchored([...path, key], inner)]));
  }
  if (Array.isArray(value)) return value.map((inner, index) => anchored([...path, index], inner));
  if (typeof value !== "string") return value;
  const key = plainKey(path);
  // Within a list of sites, a text is a position or a node.
  const isSiteFile = path.length === 2 && SITE_KEYS.some(([section, name]) => section === path[0] && name === path[1]);
  const isPath =
    isSiteFile ||
    PATHS.includes(key) ||
    key.startsWith("traffic.trace.sumoFiles.") ||
    (/^(traffic\.)?movement\./.test(key) && PLACE_KEYS.includes(path.at(-1) as string)) ||
    (/^protocol(\.name)?$/.test(key) && isProtocolFile(value));
  return isPath ? resolve(value) : value;
}

function withValue(current: unknown, depth: number, override: Override): unknown {
  const { path, origin } = override;
  if (depth === path.length) return anchored(path, override.value);
  const here = showKeyPath(path.slice(0, depth));
  const key = path[depth];
  if (typeof key === "number") {
    if (!Array.isArray(current)) throw new InputError(`${origin}: the scenario has no list at ${here}. Set all of it`);
    if (key >= current.length) throw new InputError(`${origin}: ${here} has entries 0 to ${current.length - 1} only`);
    return current.with(key, withValue(current[key], depth + 1, override));
  }
  const short =
    typeof current === "string" || typeof current === "number" || (here === "traffic.trace" && Array.isArray(current))
      ? SHORT_FOR.get(plainKey(path.slice(0, depth)))
      : undefined;
  // A count or a spacing of infostations takes the place of their list, or their file.
  const isSpread =
    depth === 2 && !isKeys(current) && key !== "range" && SITE_KEYS.some((site) => site.join(".") === here);
  const keys = isSpread ? {} : short === undefined ? (current ?? {}) : { [short]: current };
  if (!isKeys(keys)) throw new InputError(`${origin}: ${here || "the scenario"} has no keys to set`);
  return { ...keys, [key]: withValue(Object.hasOwn(keys, key) ? keys[key] : undefined, depth + 1, override) };
}

/** Whether an override gives the key a value, by itself or as a part of its section. */
function isTypedIn({ path, value }: Override, key: KeyPath): boolean {
  return (
    path.slice(0, key.length).every((part, depth) => part === key[depth]) &&
    valueAt(value, key.slice(path.length)) !== undefined
  );
}

/** Sites that are set under one of their two keys replace those of the other. */
function dropReplacedSites(result: Record<string, Keys>, overrides: readonly Override[]): void {
  const [isAtSet, isRoadSet] = SITE_KEYS.map((key) => overrides.some((override) => isTypedIn(override, key)));
  if (isAtSet !== isRoadSet) {
    const [section, key] = SITE_KEYS[Number(isAtSet)];
    if (isKeys(result[section])) result[section] = { ...result[section], [key]: undefined };
  }
  // A run folder's scenario lists the ids apart, and they belong to the sites that are replaced.
  const replacesSites = overrides.some(
    (override) => override.path.length <= 2 && SITE_KEYS.some((key) => isTypedIn(override, key)),
  );
  if (
    replacesSites &&
    isKeys(result.road) &&
    !overrides.some((override) => isTypedIn(override, ["road", "infostationIds"]))
  )
    result.road = { ...result.road, infostationIds: undefined };
}

/** A copy of `data` with the overrides made in order. Setting a key drops the file's keys that rule it out. */
export function applyOverrides(data: unknown, overrides: readonly Override[]): unknown {
  const result = overrides.reduce((current, override) => withValue(current, 0, override), data) as Record<string, Keys>;
  const isSet = (section: string, key: string): boolean =>
    overrides.some(({ path }) => path[0] === section && path[1] === key);
  for (const [section, one, other] of RIVALS) {
    if (isSet(section, one) === isSet(section, other) || !isKeys(result[section])) continue;
    delete result[section][isSet(section, one) ? other : one];
  }
  dropReplacedSites(result, overrides);
  const groups = Object.keys(isKeys(result.groups) ? result.groups : {}).map((name) => ["groups", name, "protocol"]);
  for (const key of [["protocol"], ...groups]) {
    const command = [...key, "command"];
    const isTyped = overrides.some((override) => isTypedIn(override, command));
    const protocol = valueAt(result, key);
    if (isTyped && isKeys(protocol) && "command" in protocol) protocol.folder ??= resolve();
  }
  return result;
}

export function overridesOf(values: Record<string, unknown> = {}): Override[] {
  return Object.entries(values).map(([key, value]) => ({ path: parseKeyPath(key, "set"), value, origin: "set" }));
}
