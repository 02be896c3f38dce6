// Refuses groups whose hosts cannot be told apart.
import { sumOf } from "../../base/arithmetic.js";
import { LIMITS } from "../../base/limits.js";
import { count } from "../../base/numbers.js";
import { hasHosts, hostsOf, idsOf, populationsOf } from "../populations.js";
import type { Complain } from "../problems.js";
import { isGenerated, type Scenario } from "../scenario.js";

export function checkHosts(scenario: Scenario, complain: Complain): void {
  if (!hasHosts(scenario)) return;
  const total = sumOf(Object.values(scenario.groups ?? {}), (group) => group.count ?? 0);
  if (total === 0 || total > LIMITS.vehicles) {
    complain(["groups"], `there are ${count(total)} hosts in all, and there may be 1 to ${count(LIMITS.vehicles)}`);
    return;
  }
  const others = isGenerated(scenario) ? populationsOf(scenario).filter(({ hosts }) => !hosts) : [];
  const ids = new Set(others.flatMap(idsOf));
  const twice = hostsOf(scenario).find(({ id }) => ids.size === ids.add(id).size);
  if (twice) complain(["groups", twice.group, "prefix"], `two nodes would be called ${twice.id}. Choose another`);
}
