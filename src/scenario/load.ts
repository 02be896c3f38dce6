import { InputError } from "../errors.js";
import { type Complain, complete } from "./complete.js";
import { explain } from "./explain.js";
import { checkFeasibility } from "./feasibility.js";
import { applyOverrides, isKeys, type Override, showKeyPath } from "./overrides.js";
import type { KeyPath, Problem, Scenario } from "./scenario.js";
import { withOrigins } from "./scenario-paths.js";
import { scenarioSchema } from "./schema.js";
import type { ScenarioSource } from "./source.js";

export interface LoadedScenario {
  /** What the user called it. */
  name: string;
  scenario: Scenario;
  /** The run folder whose scenario.yaml this is, if it is one. */
  repeats?: string;
  /** The error for problems found later, such as by the protocol, with the place of each. */
  refuse(problems: readonly Problem[]): InputError;
}

const MOST_PROBLEMS = 10;
const MOST_EXPLAINED = 100;
const SECTIONS = ["road", "traffic", "radio", "content"];

/** A message may quote a value of any length. */
function shortened(text: string): string {
  return text.length > 1000 ? `${text.slice(0, 300)} ... ${text.slice(-300)}` : text;
}

function overlaps(one: KeyPath, other: KeyPath): boolean {
  return one.slice(0, other.length).every((key, index) => key === other[index]);
}

/** A section whose keys are all commented out reads as null, and means the defaults. */
function withoutEmptySections(data: unknown): unknown {
  if (!isKeys(data)) return data;
  return Object.fromEntries(Object.entries(data).filter(([key, value]) => value !== null || !SECTIONS.includes(key)));
}

/** Validates a scenario and fills in its defaults. */
export function loadScenario(source: ScenarioSource, overrides: readonly Override[] = []): LoadedScenario {
  const refuse = (problems: readonly Problem[]): InputError => {
    const lines = problems.slice(0, MOST_PROBLEMS).map(({ path, message }) => {
      const place = overrides.findLast((override) => overlaps(override.path, path))?.origin ?? source.locate(path);
      return `${place}: ${shortened(showKeyPath(path)) || "the scenario"}: ${shortened(message)}`;
    });
    if (problems.length > MOST_PROBLEMS) lines.push("and more");
    return new InputError(lines.join("\n"));
  };

  const data = withoutEmptySections(applyOverrides(source.data, overrides));
  const parsed = scenarioSchema.safeParse(data);
  if (!parsed.success) throw refuse(explain(parsed.error.issues.slice(0, MOST_EXPLAINED), data));

  const problems: Problem[] = [];
  const complain: Complain = (path, message) => problems.push({ path, message });
  const scenario = withOrigins(complete(parsed.data, source.folder, complain), source.folder, source.origins ?? {});
  if (problems.length === 0) checkFeasibility(scenario, complain);
  if (problems.length > 0) throw refuse(problems);
  return { name: source.name, scenario, repeats: source.origins && source.folder, refuse };
}
