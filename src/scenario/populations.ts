// The nodes of a scenario whose movement is generated.
import type { MovementChoice } from "../movement/models.js";
import type { KeyPath } from "./problems.js";
import type { GeneratedScenario, Scenario } from "./scenario.js";

/** What the ids of the nodes of `traffic.count` start with. */
export const DEFAULT_NAME = "car";

/** A node of a group that has a `prefix`. */
export interface Host {
  id: string;
  group: string;
  number: number;
}

export const hasHosts = ({ groups = {} }: Scenario): boolean =>
  Object.values(groups).some(({ prefix }) => prefix !== undefined);

/** As in The ONE, hosts are numbered from 0 through their groups in order. */
export function hostsOf({ groups = {} }: Scenario): Host[] {
  const hosts: Host[] = [];
  for (const [group, { prefix, count = 0 }] of Object.entries(groups)) {
    for (let index = 0; prefix !== undefined && index < count; index++)
      hosts.push({ id: `${prefix}${hosts.length}`, group, number: hosts.length });
  }
  return hosts;
}

/** Nodes that move alike: those of `traffic.count`, or those of a group that has a count. */
export interface Population {
  /** What its ids start with. */
  name: string;
  /** The group that all its nodes are in. Those of `traffic.count` are dealt to groups by their shares. */
  group?: string;
  count: number;
  /** Where its nodes are hosts as in The ONE. */
  hosts?: Host[];
  movement: MovementChoice;
  /** Where the scenario has that movement. */
  movementKey: KeyPath;
}

/** None of them is empty. */
export function populationsOf(scenario: GeneratedScenario): Population[] {
  const { traffic, groups = {} } = scenario;
  const allHosts = hostsOf(scenario);
  const usual = { movement: traffic.movement, movementKey: ["traffic", "movement"] };
  const counted = Object.entries(groups).map(([name, { count = 0, movement, prefix }]): Population => {
    const own = movement && { movement, movementKey: ["groups", name, "movement"] };
    const hosts = prefix !== undefined && { hosts: allHosts.filter(({ group }) => group === name) };
    return { name, group: name, count, ...hosts, ...(own ?? usual) };
  });
  return [{ name: DEFAULT_NAME, count: traffic.count, ...usual }, ...counted].filter(({ count }) => count > 0);
}

export const idsOf = ({ name, count, hosts }: Population): string[] =>
  hosts?.map(({ id }) => id) ?? Array.from({ length: count }, (_, index) => `${name}-${index + 1}`);
