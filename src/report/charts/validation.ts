// How far a validation's claims are from their predictions.

import { dot, rect, ruleX, ruleY } from "@observablehq/plot";
import { NEAR, type Verdict } from "../../validation/claim.js";
import { MEETINGS } from "../../validation/meetings.js";
import { CACHES, OFFLOADING } from "../../validation/requests.js";
import type { Chart } from "./chart.js";

function departures(name: string, title: string, claims: readonly Verdict[]): Chart {
  const rows = claims.map(({ text, unit, predicted, measured, low, high, holds }) => {
    const off = (value: number | null): number | null => (value === null ? null : 100 * (value / predicted - 1));
    return { claim: text, predicted, measured, unit, percentOff: off(measured), low: off(low), high: off(high), holds };
  });
  const band = claims[0].rule === "near" && claims[0].tolerance === undefined ? [100 * NEAR] : [];
  return {
    name,
    title,
    units: { percentOff: "%", low: "%", high: "%" },
    rows: () => rows,
    draw({ series, faint }) {
      const colour = ({ holds }: (typeof rows)[number]): string => series[holds ? 0 : 1];
      return {
        rowNames: rows.map(({ claim }) => claim),
        x: { label: "Off the prediction (%)", grid: true, nice: true, ticks: 5 },
        y: { label: "Claim" },
        marks: [
          rect(band, { x1: (edge) => -edge, x2: (edge) => edge, fill: faint, fillOpacity: 0.15 }),
          ruleX([0]),
          ruleY(rows, { y: "claim", x1: "low", x2: "high", stroke: colour, strokeWidth: 7, strokeOpacity: 0.35 }),
          dot(rows, { y: "claim", x: "percentOff", fill: colour, r: 4 }),
        ],
        keys: [
          { text: "holds, with its 95% interval", colour: series[0], sign: "dot" },
          ...(rows.some(({ holds }) => !holds) ? [{ text: "fails", colour: series[1], sign: "dot" }] : []),
          ...band.map((edge) => ({ text: `within ${edge}%`, colour: faint, opacity: 0.25, sign: "patch" })),
        ],
      };
    },
  };
}

const CHARTS: [name: string, title: string, has: (claim: Verdict) => boolean][] = [
  [
    "formulas",
    "Throughput and download time",
    ({ rule, topic }) => rule === "near" && ![MEETINGS, CACHES, OFFLOADING].includes(topic),
  ],
  ["laws", "Encounters and packets needed", ({ rule }) => rule === "exact"],
  ["meetings", "Meetings and delay under generated movement", ({ topic }) => topic === MEETINGS],
  ["caches", "Hit ratios of caches", ({ topic }) => topic === CACHES],
  ["offloading", "Offloading from cellular", ({ topic }) => topic === OFFLOADING],
  ["radio", "The 802.11p channel against ns-3", ({ rule, topic }) => rule === "between" && topic !== "routers"],
  ["routers", "The routers against The ONE", ({ topic }) => topic === "routers"],
];

export function validationCharts(claims: readonly Verdict[]): Chart[] {
  return CHARTS.flatMap(([name, title, has]) => {
    const own = claims.filter((claim) => has(claim) && claim.predicted !== 0);
    return own.length > 0 ? [departures(name, title, own)] : [];
  });
}
