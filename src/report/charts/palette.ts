import { scale } from "@observablehq/plot";

export interface Theme {
  ink: string;
  faint: string;
  road: string;
  /** For the thin lines of a map. */
  street: string;
  building: string;
  paper: string;
  /** From Okabe and Ito's set for colour-blind readers: blue, vermilion, green, purple, orange, sky blue. */
  series: string[];
  /** For each tenth of K, from none to all. It changes evenly in lightness. */
  progress: string[];
}

function ramp(from: number, to: number): string[] {
  const { apply } = scale({ color: { type: "linear", scheme: "viridis", domain: [0, 1] } });
  return Array.from({ length: 11 }, (_, tenth) => apply(from + ((to - from) * tenth) / 10));
}

export const LIGHT: Theme = {
  ink: "#1b1f24",
  faint: "#6a737d",
  road: "#e9ecef",
  street: "#c4cad2",
  building: "#e6dfd3",
  paper: "#ffffff",
  series: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"],
  progress: ramp(0.86, 0.1),
};

export const DARK: Theme = {
  ink: "#e6e9ed",
  faint: "#9aa4af",
  road: "#252b33",
  street: "#48515e",
  building: "#33302b",
  paper: "#14181d",
  series: ["#56b4e9", "#f0803c", "#1fbf92", "#e08fbd", "#f0e442", "#8d9bff"],
  progress: ramp(0.25, 1),
};
