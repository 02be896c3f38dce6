// What a user wrote that has no effect.
import { isKeys, showKeyPath, valueAt } from "./overrides.js";
import { isTraced, type KeyPath, type Problem, type Scenario } from "./scenario.js";

const CUTS = "traffic.trace.start, end and area cut one";
const HIGHWAY_KEYS: [path: KeyPath, advice: string][] = [
  [["duration"], CUTS],
  [["road", "length"], CUTS],
  [["road", "rampSpeed"], "Its vehicles have no ramp"],
];

/** `data` is the scenario as written. */
export function idleKeys(data: unknown, scenario: Scenario): Problem[] {
  if (!isTraced(scenario)) return [];
  return HIGHWAY_KEYS.flatMap(([path, advice]) =>
    valueAt(data, path) === undefined
      ? []
      : { path, message: `${showKeyPath(path)} has no effect on a trace. ${advice}` },
  );
}

/** The keys of a highway's scenario that a trace can use too. */
export function withoutHighway(data: unknown): unknown {
  if (!isKeys(data)) return data;
  const { duration: _, road: __, traffic: ___, radio, ...rest } = data;
  return { ...rest, radio: { ...(radio as object), window: undefined } };
}
