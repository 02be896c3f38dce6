import type { Summary } from "../results/summary.js";
import { type Estimate, estimate, pairedDifference, type Ratio, within } from "./estimate.js";
import { shareDifference, shareEstimate } from "./share.js";

function overVehicles(mean: number | null | undefined, count: number): Ratio {
  return [(mean ?? 0) * count, count];
}

/** What a sweep estimates from its replications. docs/sweeps.md defines each. */
export const MEASURES = {
  shareDecoded: ({ vehicles }) => [vehicles.decoded, vehicles.measured],
  downloadTime: ({ downloadTime, vehicles }) => overVehicles(downloadTime?.mean, vehicles.decoded),
  throughput: ({ throughput, vehicles }) => overVehicles(throughput.mean, vehicles.measured),
  usefulThroughput: ({ throughput, vehicles }) => overVehicles(throughput.useful, vehicles.measured),
  wasted: ({ packets }) => [packets.redundant + packets.afterDecoding, packets.delivered],
  starved: ({ links, packets }) => [links.starvedSlots, links.starvedSlots + packets.delivered + packets.lost],
  lost: ({ packets }) => [packets.lost, packets.lost + packets.delivered],
  controlOverhead: ({ control, packets, radio }) => [
    control.bytes,
    control.bytes + (packets.delivered + packets.lost) * radio.packetSize,
  ],
} satisfies Record<string, (summary: Summary) => Ratio>;

export type Measure = keyof typeof MEASURES;

export const MEASURE_NAMES = Object.keys(MEASURES) as Measure[];

export function byMeasure<Value>(find: (measure: Measure) => Value): Record<Measure, Value> {
  return Object.fromEntries(MEASURE_NAMES.map((name) => [name, find(name)])) as Record<Measure, Value>;
}

const PACKET_SHARES: readonly Measure[] = ["wasted", "starved", "lost", "controlOverhead"];

export function estimateOf(measure: Measure, summaries: readonly Summary[]): Estimate {
  const ratios = summaries.map(MEASURES[measure]);
  if (measure === "shareDecoded") return shareEstimate(ratios, true);
  return PACKET_SHARES.includes(measure) ? shareEstimate(ratios, false) : within(estimate(ratios), 0);
}

/** Of replications with the same seeds, in the same order. Download times are paired by vehicle instead. */
export function differenceOf(measure: Measure, own: readonly Summary[], baseline: readonly Summary[]): Estimate {
  const [one, other] = [own.map(MEASURES[measure]), baseline.map(MEASURES[measure])];
  if (measure === "shareDecoded") return shareDifference(one, other);
  const difference = pairedDifference(one, other);
  return PACKET_SHARES.includes(measure) ? within(difference, -1, 1) : difference;
}
