import { suggestion } from "../../src/base/suggestion.js";
import type { Problem } from "../../src/scenario/problems.js";
import type { Option, Protocol } from "./protocol.js";

interface Rules {
  default: unknown;
  min?: number;
  max?: number;
  whole?: boolean;
  choices?: readonly string[];
}

const KINDS: Record<string, string> = { number: "a number", string: "text", boolean: "true or false" };

function rulesOf(option: Option): Rules {
  return typeof option === "object" && option !== null && "default" in option ? option : { default: option };
}

function broken(value: unknown, rules: Rules): string | undefined {
  const { min = -Infinity, max = Infinity, whole, choices } = rules;
  const kind = typeof rules.default;
  if (kind in KINDS && (typeof value !== kind || Number.isNaN(value))) return `must be ${KINDS[kind]}`;
  if (choices && !choices.includes(value as string)) return `must be one of ${choices.join(", ")}`;
  if (typeof value !== "number") return undefined;
  if (whole && !Number.isInteger(value)) return "must be a whole number";
  if (value < min) return `must be at least ${min}`;
  return value > max ? `must be at most ${max}` : undefined;
}

/** The scenario's options with the protocol's defaults filled in, and what is wrong with them, under the protocol's key. */
export function resolveOptions(
  { name, options: declared }: Protocol,
  given: Record<string, unknown>,
): { options: Record<string, unknown>; problems: Problem[] } {
  if (declared === undefined) return { options: given, problems: [] };
  const names = Object.keys(declared);
  const complaint = (key: string, value: unknown): string | undefined => {
    if (names.length === 0) return `${name} has no options`;
    if (!names.includes(key)) return `${name} has no such option. ${suggestion(key, names)}`;
    const rule = broken(value, rulesOf(declared[key]));
    return rule && `${rule}, but is ${JSON.stringify(value)}`;
  };
  const problems = Object.entries(given).flatMap(([key, value]) => {
    const message = complaint(key, value);
    return message === undefined ? [] : [{ path: ["options", key], message }];
  });
  const defaults = Object.fromEntries(names.map((key) => [key, rulesOf(declared[key]).default]));
  return { options: { ...defaults, ...given }, problems };
}
