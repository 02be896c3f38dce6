// What a user wrote that has no effect.

import { MODELS, type MovementChoice } from "../../movement/models.js";
import { CHANNEL_RULES } from "../channel-rules.js";
import { hasHosts, populationsOf } from "../populations.js";
import type { KeyPath, Problem } from "../problems.js";
import { CHANNEL_NAMES, isGenerated, isTraced, type Scenario } from "../scenario.js";
import { isKeys, showKeyPath, valueAt } from "./overrides.js";

const CUTS = "traffic.trace.start, end and area cut one";
/** The first has an effect on a trace whose nodes are hosts. */
const HIGHWAY_KEYS: [path: KeyPath, advice: string][] = [
  [["duration"], CUTS],
  [["road", "length"], CUTS],
  [["road", "rampSpeed"], "Its vehicles have no ramp"],
];

const ROAD_KEYS: typeof HIGHWAY_KEYS = ["length", "rampSpeed"].map((key) => [["road", key], "It is for the highway"]);

/** Each key of a movement that belongs to another model. */
function otherModelsKeys(data: unknown, scenario: Scenario): Problem[] {
  if (!isGenerated(scenario)) return [];
  const chosen: [KeyPath, MovementChoice][] = [
    [["traffic", "movement"], scenario.traffic.movement],
    ...Object.entries(scenario.groups ?? {}).map(([name, group]): [KeyPath, MovementChoice] => [
      ["groups", name, "movement"],
      group.movement ?? scenario.traffic.movement,
    ]),
  ];
  return chosen.flatMap(([parent, { model }]) => {
    const written = valueAt(data, parent);
    const unused = Object.keys(isKeys(written) ? written : {}).filter(
      (key) => key !== "model" && !(key in MODELS[model].keys),
    );
    const paths = unused.map((key) => [...parent, key]);
    return paths.map((path) => ({ path, message: `${showKeyPath(path)} has no effect on ${model}` }));
  });
}

/** A group's own movement takes nothing from `traffic.movement`, which users of other tools may expect. */
function unusedMovement(data: unknown, scenario: Scenario): Problem[] {
  const path = ["traffic", "movement"];
  if (!isGenerated(scenario) || valueAt(data, path) === undefined) return [];
  if (populationsOf(scenario).some(({ movement }) => movement === scenario.traffic.movement)) return [];
  const message = "traffic.movement has no effect, because traffic.count is 0 and every group has its own movement";
  return [{ path, message }];
}

const WITH_SIGNALS = CHANNEL_NAMES.filter((name) => CHANNEL_RULES[name].hasSignalModel).join(" or ");
const SIGNAL_KEYS: typeof HIGHWAY_KEYS = ["power", "propagation", "sensitivity", "noise", "access"].map((key) => [
  ["radio", key],
  `It needs radio.channel: ${WITH_SIGNALS}`,
]);

/** `data` is the scenario as written. */
export function idleKeys(data: unknown, scenario: Scenario): Problem[] {
  const { title, hasSignalModel, hasTurns } = CHANNEL_RULES[scenario.radio.channel];
  const accessKeys: typeof HIGHWAY_KEYS = Object.keys(scenario.groups ?? {}).map((name) => [
    ["groups", name, "access"],
    SIGNAL_KEYS[0][1],
  ]);
  const idle = (keys: typeof HIGHWAY_KEYS, where: string): Problem[] =>
    keys.flatMap(([path, advice]) =>
      valueAt(data, path) === undefined
        ? []
        : { path, message: `${showKeyPath(path)} has no effect on ${where}. ${advice}` },
    );
  return [
    ...(isTraced(scenario) ? idle(HIGHWAY_KEYS.slice(hasHosts(scenario) ? 1 : 0), "a trace") : []),
    ...(hasTurns ? [] : idle([[["radio", "roundToStep"], "It needs radio.channel: exclusive"]], `the ${title}`)),
    ...(isGenerated(scenario) ? idle(ROAD_KEYS, "generated movement") : []),
    ...(valueAt(data, ["map", "size"]) ? [] : idle([[["map", "corner"], "It needs map.size"]], "this map")),
    ...otherModelsKeys(data, scenario),
    ...unusedMovement(data, scenario),
    ...(hasSignalModel ? [] : idle([...SIGNAL_KEYS, ...accessKeys], `the ${title}`)),
  ];
}

/** The keys of a highway's scenario that a trace or a map can use too. */
export function withoutHighway(data: unknown): unknown {
  if (!isKeys(data)) return data;
  const { duration: _, road: __, traffic: ___, radio, ...rest } = data;
  return { ...rest, radio: { ...(radio as object), window: undefined } };
}

export function withoutPacketRate(data: unknown): unknown {
  if (!isKeys(data) || !isKeys(data.radio)) return data;
  const { packetRate: _, ...radio } = data.radio;
  return { ...data, radio };
}
