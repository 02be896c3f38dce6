// Which group each vehicle is in.
import { randomStream } from "../base/random.js";
import { suggestion } from "../base/suggestion.js";
import { isPattern, matcher } from "../scenario/ids.js";
import type { Problem } from "../scenario/problems.js";
import { DEFAULT_GROUP, type Group, groupsOf, type Scenario } from "../scenario/scenario.js";
import type { Identity, NodeDirectory } from "./node-directory.js";

/** The most names among which an error looks for one that is spelt nearly the same. */
export const MOST_SUGGESTIONS = 10_000;

function anyOf(patterns: readonly string[] = []): (text: string) => boolean {
  const exact = new Set(patterns);
  const matchers = patterns.filter(isPattern).map(matcher);
  return (text) => exact.has(text) || matchers.some((matches) => matches(text));
}

/** The names by which a group's `ids` or `types` can choose a vehicle. */
const NAMES = {
  ids: ({ id, aliases = [] }: Identity): string[] => [id, ...aliases],
  // SUMO gives a vehicle whose type's values are changed a type of its own, called type@vehicle. It is still of the first.
  types: ({ type }: Identity): string[] => (type === undefined ? [] : [type.replace(/(?<=.)@.*/, ""), type]),
};

export class Membership {
  /** By name, starting with the default group. */
  readonly groups: ReadonlyMap<string, Group>;
  readonly #seed: number;
  readonly #choosers: { name: string; chooses(vehicle: Identity): boolean }[];

  constructor(scenario: Scenario) {
    const groups = groupsOf(scenario);
    this.groups = new Map([[DEFAULT_GROUP, groups[DEFAULT_GROUP]], ...Object.entries(groups)]);
    this.#seed = scenario.seed;
    this.#choosers = [...this.groups].map(([name, { ids, types }]) => {
      const hasId = anyOf(ids);
      const hasType = anyOf(types);
      return { name, chooses: (vehicle) => NAMES.ids(vehicle).some(hasId) || NAMES.types(vehicle).some(hasType) };
    });
  }

  /** The first group that names the vehicle. If none does, it is in the group that has made it, or else in one that is drawn from a stream of its own. */
  groupOf(vehicle: Identity): string {
    const named = this.#choosers.find(({ chooses }) => chooses(vehicle));
    if (named) return named.name;
    if (vehicle.group !== undefined) return vehicle.group;
    let draw: number | undefined;
    for (const [name, { share }] of this.groups) {
      if (!share) continue;
      draw = (draw ?? randomStream(this.#seed, "group", vehicle.id).double()) - share;
      if (draw < 0) return name;
    }
    return DEFAULT_GROUP;
  }

  /** Finds each id or type of a group that matches no vehicle. `directory` is called only if a group names any. */
  problems(directory: () => NodeDirectory): Problem[] {
    return [...this.groups].flatMap(([name, group]) =>
      (["ids", "types"] as const).flatMap((key) => {
        const patterns = group[key] ?? [];
        const names = new Set(patterns.length > 0 ? directory().vehicles.flatMap(NAMES[key]) : []);
        return patterns.flatMap((pattern, index) => {
          if (names.has(pattern) || (isPattern(pattern) && [...names].some(matcher(pattern)))) return [];
          return { path: ["groups", name, key, index], message: noMatch(key, pattern, names) };
        });
      }),
    );
  }
}

function noMatch(key: keyof typeof NAMES, pattern: string, names: ReadonlySet<string>): string {
  if (key === "types" && names.size === 0) return "no vehicle has a type. Only SUMO's traces give them";
  const advice = suggestion(pattern, [...names].slice(0, MOST_SUGGESTIONS));
  return `"${pattern}" matches no vehicle${key === "ids" ? "" : "'s type"}. ${advice}`;
}
