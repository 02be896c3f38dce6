// Changes to a scenario from outside its file, such as --set.
import { resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { RIVALS } from "./complete.js";
import { isProtocolFile, type KeyPath } from "./scenario.js";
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
]);

const PATHS = [
  "content.file",
  "content.files",
  "content.files.file",
  "protocol.folder",
  "protocol.files",
  "traffic.trace",
  "traffic.trace.file",
  "traffic.trace.activity",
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
  if (Array.isArray(value)) return value.map((inner) => anchored(path, inner));
  if (typeof value !== "string") return value;
  const key = plainKey(path);
  const isPath = PATHS.includes(key) || (/^protocol(\.name)?$/.test(key) && isProtocolFile(value));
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
  const keys = short === undefined ? (current ?? {}) : { [short]: current };
  if (!isKeys(keys)) throw new InputError(`${origin}: ${here || "the scenario"} has no keys to set`);
  return { ...keys, [key]: withValue(Object.hasOwn(keys, key) ? keys[key] : undefined, depth + 1, override) };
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
  const groups = Object.keys(isKeys(result.groups) ? result.groups : {}).map((name) => ["groups", name, "protocol"]);
  for (const key of [["protocol"], ...groups]) {
    const command = [...key, "command"];
    const isTyped = overrides.some(
      ({ path, value }) =>
        path.slice(0, command.length).every((part, depth) => part === command[depth]) &&
        valueAt(value, command.slice(path.length)) !== undefined,
    );
    const protocol = valueAt(result, key);
    if (isTyped && isKeys(protocol) && "command" in protocol) protocol.folder ??= resolve();
  }
  return result;
}

export function overridesOf(values: Record<string, unknown> = {}): Override[] {
  return Object.entries(values).map(([key, value]) => ({ path: parseKeyPath(key, "set"), value, origin: "set" }));
}
