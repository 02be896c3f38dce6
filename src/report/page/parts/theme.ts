import { scale } from "@observablehq/plot";

export interface Theme {
  ink: string;
  faint: string;
  road: string;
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
  paper: "#ffffff",
  series: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"],
  progress: ramp(0.86, 0.1),
};

const DARK: Theme = {
  ink: "#e6e9ed",
  faint: "#9aa4af",
  road: "#252b33",
  paper: "#14181d",
  series: ["#56b4e9", "#f0803c", "#1fbf92", "#e08fbd", "#f0e442", "#8d9bff"],
  progress: ramp(0.25, 1),
};

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const listeners: (() => void)[] = [];
let dark = prefersDark.matches;

export function theme(): Theme {
  return dark ? DARK : LIGHT;
}

export function onTheme(listener: () => void): void {
  listeners.push(listener);
}

function apply(): void {
  const { style } = document.documentElement;
  const { ink, faint, road, paper, series } = theme();
  for (const [name, colour] of Object.entries({ ink, faint, road, paper, accent: series[0], alarm: series[1] })) {
    style.setProperty(`--${name}`, colour);
  }
  style.colorScheme = dark ? "dark" : "light";
  for (const listener of listeners) listener();
}

export function toggleTheme(): void {
  dark = !dark;
  apply();
}

prefersDark.addEventListener("change", () => {
  if (dark !== prefersDark.matches) toggleTheme();
});
apply();
