// Turns the validator's issues into sentences about keys.

import type { z } from "zod";
import { closest, suggestion } from "../../base/suggestion.js";
import { jsonSchema } from "../keys/schema.js";
import type { KeyPath, Problem } from "../problems.js";
import { valueAt } from "./overrides.js";

type Schema = z.core.JSONSchema.BaseSchema;

/** Explaining an issue takes a search for the key that was meant, and only the first few issues are shown anyway. */
const MOST_UNKNOWN = 11;

const KINDS: Record<string, string> = {
  boolean: "true or false",
  object: "a set of keys",
  record: "a set of keys",
  array: "a list",
  string: "text",
};

function keysUnder(schema: Schema, prefix: string): string[] {
  return [
    ...Object.entries(schema.properties ?? {}).flatMap(([key, child]) => [
      prefix + key,
      ...keysUnder(child as Schema, `${prefix}${key}.`),
    ]),
    ...(prefix === "groups." ? keysUnder(schema.additionalProperties as Schema, "groups.NAME.") : []),
    ...(schema.anyOf ?? []).flatMap((choice) => keysUnder(choice, prefix)),
    ...(schema.items ? keysUnder(schema.items as Schema, prefix) : []),
  ];
}

/** Every key of a scenario as a dotted path, without list indices. */
export function scenarioKeys(): string[] {
  return keysUnder(jsonSchema(), "").filter((key) => key !== "$schema");
}

function unknownKey(parent: KeyPath, key: string): string {
  if (/^\d/.test(key)) return "unknown key. If this is the end of a number, write its decimals with a point";
  const prefix = (parent[0] === "groups" ? parent.with(1, "NAME") : parent)
    .flatMap((part) => (typeof part === "string" ? [`${part}.`] : []))
    .join("");
  const all = scenarioKeys();
  const siblings = all.filter((path) => path.startsWith(prefix) && !path.includes(".", prefix.length));
  const names = siblings.map((path) => path.slice(prefix.length));
  const found = all.filter((path) => `.${path}`.endsWith(`.${key}`));
  // The keys of groups and of listed files repeat the names of more common ones.
  const common = found.filter(
    (path) => !/^(groups|content\.files|road\.infostations|infostations\.at|traffic\.movement|map\.grid)\./.test(path),
  );
  const homes = common.length > 0 ? common : found;
  if (homes.length > 0 && (key.includes(".") || closest(key, names) === undefined)) {
    const nested = homes.map((home) => home.split(".").reduceRight((inner, outer) => `${outer}: {${inner}}`));
    return `unknown key here. It belongs in ${nested.join(" or ")}`;
  }
  return `unknown key. ${suggestion(key, names)}`;
}

/** The issues of the alternative that the value was meant as: the one of its own type. */
function intended(issue: z.core.$ZodIssueInvalidUnion, value: unknown): z.core.$ZodIssue[] | undefined {
  const otherType = (inner: z.core.$ZodIssue): boolean =>
    inner.path.length === 0 &&
    (inner.code === "invalid_type" || (inner.code === "invalid_value" && typeof value !== "string"));
  const fitting = issue.errors.filter((issues) => !issues.some(otherType));
  // If two alternatives are both sets of keys, it is the one that has the keys which were written.
  return fitting.find((issues) => !issues.some(({ code }) => code === "unrecognized_keys")) ?? fitting[0];
}

export function explain(issues: readonly z.core.$ZodIssue[], data: unknown, parent: KeyPath = []): Problem[] {
  return issues.flatMap((issue): Problem[] => {
    const path = [...parent, ...(issue.path as KeyPath)];
    const value = valueAt(data, path);
    const say = (message: string): Problem[] => [{ path, message }];
    if (value === undefined) return say("is missing");
    if (value === null) return say("has no value");
    switch (issue.code) {
      case "unrecognized_keys":
        return issue.keys
          .slice(0, MOST_UNKNOWN)
          .map((key) => ({ path: [...path, key], message: unknownKey(path, key) }));
      case "invalid_union": {
        const inner = intended(issue, value);
        return inner ? explain(inner, data, path) : say(issue.message);
      }
      case "invalid_value":
        return say(`${JSON.stringify(value)} is not a choice. ${suggestion(String(value), issue.values.map(String))}`);
      case "invalid_type":
        return say(`must be ${KINDS[issue.expected] ?? issue.expected}`);
      case "too_small":
        return say(issue.minimum === 1 ? "must not be empty" : issue.message);
      case "too_big":
        return say(`may have at most ${issue.maximum} entries`);
      default:
        return say(issue.message);
    }
  });
}
