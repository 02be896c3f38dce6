// The program of a report's page. The build bundles it with Observable Plot.
import type { ReportData } from "../data.js";
import { button, download, el, note, section } from "./parts/dom.js";
import { toggleTheme } from "./parts/theme.js";
import { runPage } from "./run/page.js";
import { sweepPage } from "./sweep.js";
import { validationPage } from "./validation.js";

function repeating({ kind, command, needs = [], scenario }: ReportData): HTMLElement {
  const keys = (text: string): HTMLElement =>
    el(
      "details",
      {},
      el("summary", {}, kind === "run" ? "scenario.yaml" : "The scenario at the first point"),
      el("pre", { tabindex: 0 }, text),
      button("Download scenario.yaml", () => download("scenario.yaml", "text/yaml", text)),
    );
  return section(
    "repeat",
    "To repeat it",
    el("pre", { tabindex: 0 }, command),
    ...needs.map((text) => note(text)),
    scenario !== null && keys(scenario),
  );
}

function sectionsOf(data: ReportData): HTMLElement[] {
  if (data.kind === "run") return runPage(data);
  return data.kind === "sweep" ? sweepPage(data) : validationPage(data);
}

const data: ReportData = JSON.parse(document.getElementById("data")?.textContent as string);
const [title, ...details] = data.title.split("; ");
document.title = `twohop: ${title}`;
const heading = el(
  "div",
  {},
  el("h1", {}, title),
  details.length > 0 && el("p", { class: "note" }, details.join(" · ")),
);
document.body.append(
  el("header", {}, heading, button("Light / dark", toggleTheme, { class: "small" })),
  el(
    "main",
    {},
    ...data.notices.map((text) => el("p", { class: "notice" }, text)),
    ...sectionsOf(data),
    repeating(data),
  ),
  el(
    "footer",
    { class: "note" },
    "Made by twohop. “The paper” is Sung, Shum and Yuen, Information Flow in One-Dimensional Vehicular Ad Hoc Networks.",
  ),
);
