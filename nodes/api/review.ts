// Warns of what a user's protocol has that twohop would pass over in silence.
import { onceEach } from "../../src/base/errors.js";
import { closest } from "../../src/base/suggestion.js";
import { HOOKS, isHookName } from "./hooks.js";
import type { Layers } from "./layers.js";
import type { Behaviour, Protocol } from "./types.js";
import { WrappingReview } from "./wrapping-review.js";

/** Is shown a node's hooks, and returns those to run. */
export type Review = (behaviour: Behaviour, layers: Layers) => Behaviour;

const KEYS = ["name", "options", "openLoop", "reactive", "vehicle", "infostation", "server"];

/** An object's functions by name, its class's included. Getters are not called. */
function functionsOf(object: object): Map<string, () => unknown> {
  const found = new Map<string, () => unknown>();
  for (let base = object; base !== null && base !== Object.prototype; base = Object.getPrototypeOf(base)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(base))) {
      if (typeof value === "function" && !found.has(name)) found.set(name, value);
    }
  }
  return found;
}

/** Those of `names` that none of the functions uses as a member, as it would a helper or a field of its own. */
function unused(names: readonly string[], functions: Map<string, () => unknown>): string[] {
  const sources = names.length === 0 ? [] : [...functions.values()].map(String);
  const members = new Set(sources.flatMap((source) => source.match(/(?<=\.\s*)[\w$]+/g) ?? []));
  return names.filter((name) => !members.has(name));
}

/** Reviews the definition at once, and returns what reviews each node's hooks. Nothing is said twice. */
export function reviewer(
  definition: Protocol,
  runsInfostations: boolean,
  onWarning: (message: string) => void,
): Review {
  const warn = onceEach(onWarning);
  const strangers = Object.keys(definition).filter((key) => !KEYS.includes(key) && key !== "default");
  for (const key of unused(strangers, functionsOf(definition))) {
    const match = closest(key, KEYS);
    const advice = match === undefined ? `It has ${KEYS.join(", ")}` : `Did you mean ${match}?`;
    warn(`${definition.name}: a protocol has no key ${key}, so it is ignored. ${advice}`);
  }

  const seen = new Set<string>();
  const reviewHooks = (behaviour: Behaviour): void => {
    const shape = `${behaviour.constructor?.name} ${Object.keys(behaviour)}`;
    if (seen.has(shape)) return;
    seen.add(shape);
    const functions = functionsOf(behaviour);
    const invented = [...functions.keys()].filter((name) => !isHookName(name) && name !== "constructor");
    for (const name of unused(invented, functions)) {
      warn(
        `${definition.name}: no hook is called ${name}, so twohop never calls it. The hooks are ${HOOKS.join(", ")}`,
      );
    }
    for (const name of HOOKS.filter((hook) => functions.get(hook)?.constructor.name === "AsyncFunction")) {
      warn(`${definition.name}: ${name} is async, and what follows an await in it runs outside simulated time`);
    }
  };
  const wrapping = new WrappingReview(definition, runsInfostations, warn);
  return (behaviour, layers) => {
    for (const hooks of [behaviour, ...layers.joined]) reviewHooks(hooks);
    return wrapping.watch(behaviour, layers);
  };
}
