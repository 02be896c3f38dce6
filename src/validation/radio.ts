// The 802.11p channel against ns-3, on the layouts in scenarios/layouts.
import { readFileSync } from "node:fs";
import { meanOf } from "../base/arithmetic.js";
import type { Summary } from "../results/summary.js";
import type { Claim } from "./claim.js";
import { type Layout, layoutPath, readLayout } from "./layout.js";

export const RADIO = "radio";

interface Reference {
  delivered: { mean: number };
  flows?: Record<string, { mean: number }>;
  bins?: Record<string, { mean: number }>;
}

const QUICK = ["beacons-sparse", "cell20-broadcast", "hidden-broadcast", "highway-sparse-unicast", "pair-27mbps"];
const SHARE_OFF = 0.05;
const RATIO_OFF = 0.03;
/** It gets the channel so seldom that ns-3's own figure varies by more than the others may. */
const STARVED: Record<string, [number, number]> = { "middle s1>r1": [8, 15] };

function references(): Record<string, Reference> {
  return JSON.parse(readFileSync(layoutPath("ns3.json"), "utf8")).layouts;
}

export function radioLayouts(quick: boolean): Layout[] {
  return (quick ? QUICK : Object.keys(references()).sort()).map(readLayout);
}

function worstBin({ name }: Layout, bins: Reference["bins"] = {}, summaries: readonly Summary[]): Claim[] {
  const claims = Object.entries(bins).flatMap(([edge, { mean }]): Claim[] => {
    const samples = summaries.flatMap(({ channel }) => {
      const bin = channel?.byDistance.find(({ from }) => from === Number(edge));
      return bin ? [1 - (bin.collisions + bin.faded) / bin.attempts] : [];
    });
    // Beyond the links' range nothing is heard.
    if (samples.length === 0) samples.push(0);
    const text = `${name}: heard at ${edge} m, the bin furthest off`;
    return [
      { text, unit: "", rule: "between", predicted: mean, bounds: [mean - RATIO_OFF, mean + RATIO_OFF], samples },
    ];
  });
  const miss = ({ samples, predicted }: Claim): number => Math.abs(meanOf(samples, (one) => one) - predicted);
  return claims.sort((one, other) => miss(other) - miss(one)).slice(0, 1);
}

/** `summaries` are of the layout's replications. */
export function layoutClaims(layout: Layout, summaries: readonly Summary[]): Claim[] {
  const { name, setting } = layout;
  const { delivered, flows = {}, bins } = references()[name];
  const claim = (text: string, measure: string, predicted: number): Claim => ({
    text,
    unit: "packets/s",
    rule: "between",
    predicted,
    bounds: STARVED[text] ?? [(1 - SHARE_OFF) * predicted, (1 + SHARE_OFF) * predicted],
    samples: summaries.map(({ metrics }) => (metrics?.[measure]?.total ?? 0) / setting.seconds),
  });
  const parts = Object.keys(flows).length > 1 ? Object.entries(flows) : [];
  return [
    claim(name, "delivered", delivered.mean),
    ...parts.map(([flow, { mean }]) => claim(`${name} ${flow}`, flow, mean)),
    ...worstBin(layout, bins, summaries),
  ];
}
