// A chart on the page, with its downloads.
import type { Chart } from "../../charts/chart.js";
import { render } from "../../charts/render.js";
import { csvText, svgText } from "../../charts/saved.js";
import { button, contextOf, download, el, onWidth } from "./dom.js";
import { onTheme, theme } from "./theme.js";

export function figure(chart: Chart): { element: HTMLElement; stage: HTMLElement; redraw(): void } {
  const stage = el("div", { class: "stage" });
  const canvas = el("canvas");
  const drawing = el("div", { class: "drawing" });
  const note = el("p", { class: "note" });
  stage.append(...(chart.paint ? [canvas] : []), drawing);
  let width = 0;
  const redraw = (): void => {
    if (width === 0) return;
    const { svg, caption } = render(document, chart, theme(), width, false);
    drawing.replaceChildren(svg);
    note.textContent = caption;
    chart.paint?.(contextOf(canvas, width, Number(svg.getAttribute("height"))), svg, theme());
  };
  onWidth(stage, (now) => {
    width = now;
    redraw();
  });
  onTheme(redraw);
  const save = (ending: "svg" | "csv", type: string, text: () => string): HTMLElement =>
    button(ending.toUpperCase(), () => download(`${chart.name}.${ending}`, type, text()), {
      class: "small",
      "aria-label": `Download ${chart.title} as ${ending.toUpperCase()}`,
    });
  const files = [
    save("svg", "image/svg+xml", () => svgText(document, chart)),
    save("csv", "text/csv", () => csvText(chart)),
  ];
  const element = el(
    "figure",
    { id: `chart-${chart.name}` },
    el("figcaption", {}, el("h3", {}, chart.title), ...files),
    stage,
    note,
  );
  return { element, stage, redraw };
}

export function figures(charts: readonly Chart[]): HTMLElement {
  return el("div", { class: "charts" }, ...charts.map((chart) => figure(chart).element));
}
