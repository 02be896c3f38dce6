import { DARK, LIGHT, type Theme } from "../../charts/palette.js";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const listeners: (() => void)[] = [];
const STORED = "twohop-theme";

/** A browser may refuse storage to a local file. The choice then lasts only until the page is closed. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

const chosen = withStorage((storage) => storage.getItem(STORED));
let dark = chosen ? chosen === "dark" : prefersDark.matches;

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
  // A choice that is the system's own is not kept, so that the page goes on following the system.
  withStorage((storage) =>
    dark === prefersDark.matches ? storage.removeItem(STORED) : storage.setItem(STORED, dark ? "dark" : "light"),
  );
  apply();
}

prefersDark.addEventListener("change", () => {
  if (dark !== prefersDark.matches) toggleTheme();
});
apply();
