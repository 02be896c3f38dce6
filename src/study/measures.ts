import type { Summary } from "../results/summary.js";
import type { Ratio } from "./estimate.js";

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
