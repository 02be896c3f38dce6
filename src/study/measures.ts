import type { Summary } from "../results/summary.js";

/** How a figure is shown: in a table's head, over a chart, and as a number. */
export interface FigureText {
  title: string;
  caption: string;
  unit: string;
  scale: number;
  digits: number;
}

export interface Definition extends FigureText {
  /** It decides the interval's method. */
  kind: "mean" | "signed mean" | "share of vehicles" | "share of packets";
  /** One replication's total, and what that is divided by. */
  ratio(summary: Summary): [total: number, count: number];
}

const overVehicles = (mean: number | null | undefined, count: number): [number, number] => [(mean ?? 0) * count, count];

export const SECONDS = { kind: "mean", unit: "s", scale: 1, digits: 1 } as const;
const RATE = { kind: "mean", unit: "packets/s", scale: 1, digits: 2 } as const;
export const SHARE = { kind: "share of packets", unit: "%", scale: 100, digits: 1 } as const;

/** What a sweep estimates from its replications. docs/measures.md defines each. */
export const MEASURES = {
  shareDecoded: {
    ...SHARE,
    kind: "share of vehicles",
    title: "decoded",
    caption: "Vehicles that decoded",
    ratio: ({ vehicles }) => [vehicles.decoded, vehicles.measured],
  },
  downloadTime: {
    ...SECONDS,
    title: "mean time",
    caption: "Mean download time of those that decoded",
    ratio: ({ downloadTime, vehicles }) => overVehicles(downloadTime?.mean, vehicles.decoded),
  },
  throughput: {
    ...RATE,
    title: "throughput",
    caption: "Throughput",
    ratio: ({ throughput, vehicles }) => overVehicles(throughput.mean, vehicles.measured),
  },
  usefulThroughput: {
    ...RATE,
    title: "useful throughput",
    caption: "Useful throughput",
    ratio: ({ throughput, vehicles }) => overVehicles(throughput.useful, vehicles.measured),
  },
  wasted: {
    ...SHARE,
    title: "wasted",
    caption: "Wasted packets",
    ratio: ({ packets }) => [packets.redundant + packets.afterDecoding, packets.delivered],
  },
  starved: {
    ...SHARE,
    title: "starved",
    caption: "Starved slots",
    // 802.11p has no slots.
    ratio: ({ links, packets, channel }) =>
      channel ? [0, 0] : [links.starvedSlots, links.starvedSlots + packets.delivered + packets.lost],
  },
  lost: {
    ...SHARE,
    title: "lost",
    caption: "Lost packets",
    ratio: ({ packets }) => [packets.lost, packets.lost + packets.delivered],
  },
  controlOverhead: {
    ...SHARE,
    digits: 2,
    title: "control overhead",
    caption: "Control overhead",
    ratio: ({ control, packets, radio }) => [
      control.bytes,
      control.bytes + (packets.delivered + packets.lost) * radio.packetSize,
    ],
  },
} satisfies Record<string, Definition>;

export type Measure = keyof typeof MEASURES;

export const MEASURE_NAMES = Object.keys(MEASURES) as Measure[];

export function byMeasure<Value>(find: (measure: Measure) => Value): Record<Measure, Value> {
  return Object.fromEntries(MEASURE_NAMES.map((name) => [name, find(name)])) as Record<Measure, Value>;
}
