import { Movement } from "../../src/mobility/movement.js";
import type { LoadedScenario } from "../../src/scenario/loading/load.js";
import { isHighway, protocolsOf, type Scenario } from "../../src/scenario/scenario.js";
import { Emulation, type EmulationOptions } from "../run/emulation.js";

const MOST_CHECKED = 8;

/** Only a start shows whether a protocol loads and a trace reads. Asking now spares a refusal hours in. */
export async function checkPoints(
  points: readonly LoadedScenario[],
  options: Omit<EmulationOptions, "processes" | "log" | "keepFiles">,
): Promise<void> {
  const riskOf = (scenario: Scenario): string =>
    JSON.stringify([
      protocolsOf(scenario),
      Object.values(scenario.groups ?? {}).map(({ ids, types, movement }) => [ids, types, movement]),
      (scenario.content as { files?: unknown }).files,
      !isHighway(scenario) && [scenario.traffic, scenario.map, scenario.road.infostations],
    ]);
  // Of points that are alike in that, the last stands for all: ranges mostly ascend, so it needs the most memory.
  const distinct = new Map(points.map((loaded) => [riskOf(loaded.scenario), loaded]));
  // The rest of a long list is still tried early, in the first round of replications.
  const sample = [...distinct.values()].filter((_, index) => index < MOST_CHECKED || index === distinct.size - 1);
  const movement = new Movement();
  try {
    for (const loaded of sample) {
      const emulation = new Emulation(loaded, { ...options, movement, processes: 1, log: "none", keepFiles: false });
      await emulation.prepare().finally(() => emulation.close());
    }
  } finally {
    movement.release();
  }
}
