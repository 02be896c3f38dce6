import { DARK, LIGHT, type Theme } from "../../charts/palette.js";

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
