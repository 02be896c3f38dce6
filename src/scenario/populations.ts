// The nodes of a scenario whose movement is generated.
import type { MovementChoice } from "../movement/models.js";
import type { GeneratedScenario, KeyPath } from "./scenario.js";

/** What the ids of the nodes of `traffic.count` start with. */
export const DEFAULT_NAME = "car";

/** Nodes that move alike: those of `traffic.count`, or those of a group that has a count. */
export interface Population {
  /** What its ids start with. */
  name: string;
  /** The group that all its nodes are in. Those of `traffic.count` are dealt to groups by their shares. */
  group?: string;
  count: number;
  movement: MovementChoice;
  /** Where the scenario has that movement. */
  movementKey: KeyPath;
}

/** None of them is empty. */
export function populationsOf({ traffic, groups = {} }: GeneratedScenario): Population[] {
  const usual = { movement: traffic.movement, movementKey: ["traffic", "movement"] };
  const counted = Object.entries(groups).map(([name, { count = 0, movement }]): Population => {
    const own = movement && { movement, movementKey: ["groups", name, "movement"] };
    return { name, group: name, count, ...(own ?? usual) };
  });
  return [{ name: DEFAULT_NAME, count: traffic.count, ...usual }, ...counted].filter(({ count }) => count > 0);
}

export const idsOf = ({ name, count }: Population): string[] =>
  Array.from({ length: count }, (_, index) => `${name}-${index + 1}`);
