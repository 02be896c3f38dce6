// Refuses radios that cannot work together, and names of radios that do not exist.
import { LIMITS } from "../../base/limits.js";
import { count } from "../../base/numbers.js";
import { suggestion } from "../../base/suggestion.js";
import { CHANNEL_RULES } from "../channel-rules.js";
import type { Complain, KeyPath } from "../problems.js";
import {
  heedsBuildings,
  isHighway,
  MAIN_RADIO_NAME,
  radioKey,
  radioNamesOf,
  radiosOf,
  type Scenario,
} from "../scenario.js";

function checkNames(scenario: Scenario, complain: Complain): void {
  const known = radioNamesOf(scenario);
  const owners: [KeyPath, string[] | undefined][] = [
    [["infostations"], scenario.infostations?.radios],
    ...Object.entries(scenario.groups ?? {}).map(([name, { radios }]): [KeyPath, string[] | undefined] => [
      ["groups", name],
      radios,
    ]),
  ];
  for (const [path, names = []] of owners) {
    for (const name of names.filter((one) => !known.includes(one)))
      complain([...path, "radios"], `no radio is called "${name}". ${suggestion(name, known)}`);
  }
  for (const name of known.slice(1)) {
    if (owners.some(([, names]) => names?.includes(name))) continue;
    complain(radioKey(name), `no node has this radio. Give a group the key radios: [${MAIN_RADIO_NAME}, ${name}]`);
  }
  for (const [name, { range, radios }] of Object.entries(scenario.groups ?? {})) {
    if (range !== undefined && radios && !radios.includes(MAIN_RADIO_NAME))
      complain(["groups", name, "range"], "is that of the main radio, which this group does not have");
  }
}

/** `path` is the key of a radio that heeds buildings. */
function checkBuildings(scenario: Scenario, path: KeyPath, complain: Complain): void {
  const { buildings, grid } = (!isHighway(scenario) && scenario.map) || {};
  if (buildings !== undefined) return;
  if (!grid) complain(path, "there are no buildings. Set map.buildings, or use map.grid");
  else if (grid.street >= grid.block)
    complain(["map", "grid", "street"], `must be less than the block (${grid.block} m), to leave room for a building`);
  else if (grid.columns * grid.rows > LIMITS.buildings)
    complain(
      ["map", "grid"],
      `has ${count(grid.columns * grid.rows)} buildings, and the limit is ${count(LIMITS.buildings)}`,
    );
}

export function checkRadios(scenario: Scenario, complain: Complain): void {
  const names = radioNamesOf(scenario);
  const radios = radiosOf(scenario);
  const rules = radios.map(({ channel }) => CHANNEL_RULES[channel]);
  const withTurns = rules.find(({ hasTurns }) => hasTurns);
  const withSignals = rules.find(({ hasSignalModel }) => hasSignalModel);
  const heeding = radios.findIndex(heedsBuildings);
  checkNames(scenario, complain);
  if (heeding >= 0) checkBuildings(scenario, [...radioKey(names[heeding]), "buildings"], complain);
  if (withTurns && withSignals)
    complain(["radios"], `one run cannot have both the ${withTurns.title} and ${withSignals.title}`);
  for (const [number, { window }] of radios.entries()) {
    if (number > 0 && window === "approach" && !isHighway(scenario))
      complain([...radioKey(names[number]), "window"], "approach is for highways only. Use range");
  }
}
