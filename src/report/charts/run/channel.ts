// What became of the attempts on an 802.11p channel.

import { dot, lineY, ruleY } from "@observablehq/plot";
import type { ChannelTotals } from "../../../radio/air/medium.js";
import { TERMS } from "../../../results/text/terms.js";
import { type Chart, DASHED, SOLID } from "../chart.js";

const FATES = [
  { field: "arrived", text: "arrived", sign: SOLID },
  { field: "collided", text: "collided", sign: DASHED },
  { field: "tooWeak", text: "too weak", sign: "2 2" },
];

export function deliveryByDistance({ byDistance }: ChannelTotals): Chart {
  const rows = byDistance.map(({ from, to, attempts, collisions, faded }) => {
    const share = (part: number): number => (100 * part) / attempts;
    const arrived = share(attempts - collisions - faded);
    return { from, to, attempts, arrived, collided: share(collisions), tooWeak: share(faded) };
  });
  const x = ({ from, to }: (typeof rows)[number]): number => (from + to) / 2;
  return {
    name: "delivery",
    title: "Delivery against distance",
    rows: () => rows,
    units: { from: "m", to: "m", arrived: "%", collided: "%", tooWeak: "%" },
    draw: ({ series }) => ({
      x: { label: "Distance (m)", domain: [0, rows[rows.length - 1].to] },
      y: { label: "Attempts (%)", domain: [0, 100] },
      marks: [
        ruleY([0]),
        ...FATES.flatMap(({ field, sign }, index) => [
          lineY(rows, { x, y: field, stroke: series[index], strokeWidth: 2, strokeDasharray: sign }),
          dot(rows, { x, y: field, fill: series[index], r: 2 }),
        ]),
      ],
      keys: FATES.map(({ text, sign }, index) => ({ text, sign, colour: series[index] })),
      caption: TERMS.attempt,
    }),
  };
}
