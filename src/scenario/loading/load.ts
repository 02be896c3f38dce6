import { InputError } from "../../base/errors.js";
import { rulesOfWritten } from "../channel-rules.js";
import { fileListWarnings } from "../files/file-list.js";
import { scenarioSchema } from "../keys/schema.js";
import type { Complain, KeyPath, Problem } from "../problems.js";
import type { Scenario } from "../scenario.js";
import { withOrigins } from "../scenario-paths.js";
import { type Sites, sitesOf } from "../sites/sites.js";
import { complete } from "./complete.js";
import { GENERATED_KEYS, trafficKindOf } from "./complete-generated.js";
import { explain } from "./explain.js";
import { checkFeasibility } from "./feasibility.js";
import { idleKeys, withoutHighway, withoutPacketRate } from "./idle-keys.js";
import { applyOverrides, isKeys, type Override, showKeyPath, valueAt } from "./overrides.js";
import type { ScenarioSource } from "./source.js";

export interface LoadedScenario {
  /** What the user called it. */
  name: string;
  scenario: Scenario;
  /** The run folder whose scenario.yaml this is, if it is one. */
  repeats?: string;
  /** Warnings, such as about keys that were written and have no effect. */
  warnings?: string[];
  /** Whether the user wrote this key. */
  isSet?(path: KeyPath): boolean;
  /** The error for problems found later, such as by the protocol, with the place of each. */
  refuse(problems: readonly Problem[]): InputError;
}

const MOST_PROBLEMS = 10;
const MOST_EXPLAINED = 100;
const SECTIONS = ["road", "map", "infostations", "traffic", "radio", "radios", "content", "groups", "measure"];

/** A message may quote a value of any length. */
function shortened(text: string): string {
  return text.length > 1000 ? `${text.slice(0, 300)} ... ${text.slice(-300)}` : text;
}

function overlaps(one: KeyPath, other: KeyPath): boolean {
  return one.slice(0, other.length).every((key, index) => key === other[index]);
}

/** What the overrides set, to the depth of a section's keys. */
function typedKeys(overrides: readonly Override[]): unknown {
  const keys: Record<string, unknown> = {};
  for (const {
    path: [section, key],
    value,
  } of overrides) {
    keys[section] = key === undefined ? value : { ...(keys[section] as object), [key]: true };
  }
  return keys;
}

/** A section whose keys are all commented out reads as null, and means the defaults. */
function withoutEmptySections(data: unknown): unknown {
  if (!isKeys(data)) return data;
  return Object.fromEntries(Object.entries(data).filter(([key, value]) => value !== null || !SECTIONS.includes(key)));
}

/** Validates a scenario and fills in its defaults. */
export function loadScenario(source: ScenarioSource, overrides: readonly Override[] = []): LoadedScenario {
  const adapted = source.under?.(overrides);
  if (adapted) return loadScenario(adapted.source, adapted.overrides);
  const placeOf = (path: KeyPath): string =>
    overrides.findLast((override) => overlaps(override.path, path))?.origin ?? source.locate(path);
  let sites: Sites | undefined;
  const refuse = (problems: readonly Problem[]): InputError => {
    const lines = problems.slice(0, MOST_PROBLEMS).map((problem) => {
      const { path, message } = sites?.blame(problem) ?? problem;
      return `${placeOf(path)}: ${shortened(showKeyPath(path)) || "the scenario"}: ${shortened(message)}`;
    });
    if (problems.length > MOST_PROBLEMS) lines.push("and more");
    return new InputError(lines.join("\n"));
  };

  const typed = typedKeys(overrides);
  const getsTrace = source.isDefault && valueAt(typed, ["traffic", "trace"]);
  const getsMap =
    source.isDefault &&
    [["map"], ...GENERATED_KEYS.map((key) => ["traffic", key])].some((key) => valueAt(typed, key) !== undefined);
  const given = getsTrace || getsMap ? withoutHighway(source.data) : source.data;
  // Whoever runs the default scenario on a channel with fixed bit rates has not chosen its packet rate.
  const getsBitRate =
    source.isDefault && overrides.some(({ path, value }) => path[1] === "channel" && rulesOfWritten(value)?.bitRates);
  const data = withoutEmptySections(applyOverrides(getsBitRate ? withoutPacketRate(given) : given, overrides));
  const parsed = scenarioSchema.safeParse(data);
  if (!parsed.success) throw refuse(explain(parsed.error.issues.slice(0, MOST_EXPLAINED), data));

  const problems: Problem[] = [];
  const complain: Complain = (path, message) => problems.push({ path, message });
  sites = sitesOf(parsed.data, trafficKindOf(parsed.data) === "highway", source.folder, complain);
  const completed = complete(parsed.data, sites, source.folder, complain);
  const scenario = withOrigins(completed, source.folder, source.origins ?? {});
  if (problems.length === 0) checkFeasibility(scenario, complain);
  if (problems.length > 0) throw refuse(problems);
  // A run folder's scenario has every key.
  const written = source.origins ? typed : data;
  const idle = idleKeys(written, scenario).map(({ path, message }) => `${placeOf(path)}: ${message}`);
  const warnings = [...(source.warnings ?? []), ...idle, ...sites.warnings, ...fileListWarnings(scenario)];
  return {
    name: getsTrace ? "trace" : getsMap ? "map" : source.name,
    scenario,
    repeats: source.origins && source.folder,
    warnings: [...(source.isEmpty ? [`${source.name} is empty, so every key has its default`] : []), ...warnings],
    isSet: (path) => valueAt(source.isDefault ? typed : written, path) !== undefined,
    refuse,
  };
}
