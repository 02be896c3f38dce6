// Tells whether a scenario's movement is generated, and fills in the keys of that movement.
import { sumOf } from "../../base/arithmetic.js";
import { LIMITS } from "../../base/limits.js";
import { count } from "../../base/numbers.js";
import { completeMovement } from "../keys/movement-keys.js";
import type { ParsedScenario } from "../keys/schema.js";
import { DEFAULT_NAME } from "../populations.js";
import type { Complain, KeyPath } from "../problems.js";
import { DEFAULT_GROUP, type GeneratedScenario } from "../scenario.js";

export const GENERATED_KEYS = ["count", "movement", "warmup"] as const;
export const OTHER_TRAFFIC_KEYS = ["trace", "rate", "classes", "speeds", "vehicles"] as const;

const USUAL_COUNT = 50;

export type TrafficKind = "highway" | "trace" | "generated";

/** The keys outside `traffic` that ask for generated movement. A map does so unless there is a trace. */
function askingKeys({ map, groups = {}, traffic }: ParsedScenario): KeyPath[] {
  const ofGroups = Object.entries(groups).flatMap(([name, group]) =>
    (["count", "movement"] as const).flatMap((key) => {
      const takesHostsOfTrace = key === "count" && group.prefix !== undefined && traffic.trace !== undefined;
      return group[key] === undefined || takesHostsOfTrace ? [] : [["groups", name, key]];
    }),
  );
  return [...(map && traffic.trace === undefined ? [["map"]] : []), ...ofGroups];
}

export function trafficKindOf(parsed: ParsedScenario): TrafficKind {
  const { traffic } = parsed;
  if (traffic.trace !== undefined) return "trace";
  return GENERATED_KEYS.some((key) => key in traffic) || askingKeys(parsed).length > 0 ? "generated" : "highway";
}

/** All the nodes of a run come from one source. Rivals within `traffic` are found with those of other sections. */
export function checkOneSource(parsed: ParsedScenario, complain: Complain): void {
  const other = OTHER_TRAFFIC_KEYS.find((key) => key in parsed.traffic);
  const [asking] = askingKeys(parsed);
  if (other === undefined || asking === undefined) return;
  const advice =
    asking[0] === "map"
      ? "which is for the highway. On a map, use traffic.count or traffic.trace"
      : "because generated nodes cannot join other traffic. Choose this group's vehicles by share, ids or types";
  complain(asking, `cannot stand beside traffic.${other}, ${advice}`);
}

export function completeGenerated(
  { traffic, groups = {}, map }: ParsedScenario,
  folder: string,
  complain: Complain,
): GeneratedScenario["traffic"] {
  const { [DEFAULT_GROUP]: usual, ...others } = groups;
  for (const key of ["count", "movement"] as const) {
    if (usual?.[key] !== undefined && traffic[key] !== undefined)
      complain(["groups", DEFAULT_GROUP, key], `cannot stand beside traffic.${key}. Keep one of the two`);
  }
  const inGroups = sumOf(Object.values(others), (group) => group.count ?? 0);
  const hasCountedGroup = Object.values(others).some((group) => group.count !== undefined);
  const own = traffic.count ?? usual?.count ?? (hasCountedGroup ? 0 : USUAL_COUNT);
  if (own + inGroups === 0) complain(["traffic", "count"], "must be above 0, unless a group has nodes of its own");
  if (own + inGroups > LIMITS.vehicles)
    complain(["groups"], `there are ${count(own + inGroups)} nodes in all, and the limit is ${count(LIMITS.vehicles)}`);
  if (own > 0 && others[DEFAULT_NAME]?.count)
    complain(
      ["groups", DEFAULT_NAME],
      `the nodes of traffic.count are called ${DEFAULT_NAME}-1 and so on too. Rename this group`,
    );
  for (const [name, { share }] of Object.entries(others))
    if (share && own === 0)
      complain(["groups", name, "share"], "is a share of traffic.count, which is 0. Set that, or give a count");
  const path = usual?.movement === undefined ? ["traffic", "movement"] : ["groups", DEFAULT_GROUP, "movement"];
  const movement = completeMovement(traffic.movement ?? usual?.movement ?? {}, { map, folder }, path, complain);
  return { count: own, movement, ...(traffic.warmup !== undefined && { warmup: traffic.warmup }) };
}
