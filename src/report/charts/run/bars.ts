import { barX, ruleX, text } from "@observablehq/plot";
import type { Drawing } from "../chart.js";
import { widest } from "../text-size.js";

export interface Bar {
  name: string;
  value: number;
  /** It stands at the bar's end. */
  label: string;
  colour: string;
}

/** One bar for each name. `most` is the end of the scale, if it has one of its own. */
export function bars(rows: readonly Bar[], titles: { x: string; y: string }, most?: number): Drawing {
  return {
    rowNames: rows.map(({ name }) => name),
    marginRight: widest(rows.map(({ label }) => label)) + 10,
    x: { label: titles.x, grid: true, ticks: 4, ...(most ? { domain: [0, most] } : { nice: true }) },
    y: { label: titles.y },
    marks: [
      barX(rows, { x: "value", y: "name", fill: ({ colour }) => colour }),
      ruleX([0]),
      text(rows, { x: "value", y: "name", text: "label", textAnchor: "start", dx: 5 }),
    ],
  };
}
