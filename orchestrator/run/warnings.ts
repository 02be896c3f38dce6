// What a run says may be amiss in its scenario: before it starts, and once its results show it.
import type { Mobility } from "../../src/mobility/mobility.js";
import { NO_INFOSTATION } from "../../src/mobility/traced.js";
import { CHANNELS } from "../../src/radio/channels.js";
import { radiosAtLongestRange } from "../../src/radio/media.js";
import type { Summary } from "../../src/results/summary.js";
import type { LoadedScenario } from "../../src/scenario/loading/load.js";
import { hasUserCode, type Scenario } from "../../src/scenario/scenario.js";

export function warningsBefore({ scenario, warnings = [] }: LoadedScenario, mobility: Mobility): string[] {
  return [
    ...warnings,
    ...(mobility.trace?.warnings ?? []),
    ...mobility.warnings,
    ...radiosAtLongestRange(scenario).flatMap((radio) => CHANNELS[radio.channel].warnings?.(radio) ?? []),
  ];
}

export function warningsAfter(scenario: Scenario, mobility: Mobility, summary: Summary): string[] {
  const { packets, control, metrics, vehicles, measuredFrom } = summary;
  const hasNoSource =
    mobility.infostations === 0 && !mobility.audiences.every(({ startsAtVehicle }) => startsAtVehicle);
  const didNothing = packets.delivered === 0 && control.bytes === 0 && metrics === undefined;
  const isTooLate = measuredFrom !== undefined && vehicles.measured === 0;
  return [
    ...(mobility.trace && hasUserCode(scenario) && hasNoSource && didNothing ? [NO_INFOSTATION] : []),
    ...(isTooLate && (metrics === undefined || packets.delivered > 0)
      ? [`No download begins at or after measure.from, which is ${measuredFrom} s, so none is measured`]
      : []),
  ];
}
