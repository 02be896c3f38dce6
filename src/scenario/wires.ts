// The wires of a scenario. Each is a radio of the nodes that have it, and its number follows those of `radiosOf`.
import { BACKHAUL, CELLULAR, type Wire } from "./network.js";
import type { KeyPath } from "./problems.js";
import { hasUserCode, radiosOf, type Scenario } from "./scenario.js";

export interface NamedWire extends Wire {
  name: string;
  /** Its place in the run's list of radios. */
  radio: number;
  path: KeyPath;
}

export function wiresOf(scenario: Scenario): NamedWire[] {
  const { infostations: { backhaul } = {}, cellular } = scenario;
  const wires = [
    ...(backhaul ? [{ ...backhaul, name: BACKHAUL, path: ["infostations", BACKHAUL] }] : []),
    ...(cellular ? [{ ...cellular, name: CELLULAR, path: [CELLULAR] }] : []),
  ];
  return wires.map((wire, index) => ({ ...wire, radio: radiosOf(scenario).length + index }));
}

/** Whether infostations have links to each other. No built-in uses those. */
export function hasMesh(scenario: Scenario): boolean {
  const backhaul = scenario.infostations?.backhaul;
  return backhaul !== undefined && (backhaul.mesh ?? hasUserCode(scenario));
}
