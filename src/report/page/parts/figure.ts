// A chart with its legend and its downloads.
import { type Plot, type PlotOptions, plot } from "@observablehq/plot";
import { guarded } from "../../../results/formula-guard.js";
import { button, contextOf, download, el, onWidth, svgEl } from "./dom.js";
import { LIGHT, onTheme, type Theme, theme } from "./theme.js";

export interface Key {
  text: string;
  colour: string;
  /** A line with these dashes, a dot, or a patch. */
  sign: string | "dot" | "patch";
}

export interface Chart {
  /** For the files. */
  name: string;
  title: string;
  height?: number;
  /** With `whole`, the marks that the screen leaves to `paint` are wanted too. */
  draw(theme: Theme, width: number, whole: boolean): PlotOptions & { keys?: Key[]; caption?: string };
  /** Draws on a canvas under the axes, where there are too many marks for SVG. */
  paint?(context: CanvasRenderingContext2D, drawn: Plot, theme: Theme): void;
  rows(): Record<string, string | number | boolean | null | undefined>[];
}

export const SOLID = "none";
export const DASHED = "5 4";

const FONT_SIZE = 12;
const CHARACTER_WIDTH = 6.6;
const KEY_HEIGHT = 18;
/** In pixels: a column and a half of a paper. */
const PAPER_WIDTH = 640;

/** Plot's own legends are HTML, and would be missing from the SVG. */
function legendOf(keys: readonly Key[], width: number): { element: SVGElement; height: number } {
  const element = svgEl("g", { "aria-label": "legend", "text-anchor": "start" });
  let [x, y] = [0, KEY_HEIGHT / 2];
  for (const { text, colour, sign } of keys) {
    const size = 38 + CHARACTER_WIDTH * text.length;
    if (x > 0 && x + size > width) [x, y] = [0, y + KEY_HEIGHT];
    if (sign === "dot") element.append(svgEl("circle", { cx: x + 12, cy: y, r: 3.5, fill: colour }));
    else if (sign === "patch")
      element.append(svgEl("rect", { x: x + 7, y: y - 6, width: 12, height: 12, fill: colour }));
    else
      element.append(
        svgEl("path", { d: `M${x} ${y}h20`, stroke: colour, "stroke-width": 2, "stroke-dasharray": sign }),
      );
    element.append(svgEl("text", { x: x + 24, y: y + 4 }, text));
    x += size;
  }
  return { element, height: keys.length > 0 ? y + KEY_HEIGHT / 2 : 0 };
}

function render(
  chart: Chart,
  colours: Theme,
  width: number,
  whole: boolean,
): { svg: SVGSVGElement & Plot; caption: string } {
  const { keys = [], caption = "", x, y, ...options } = chart.draw(colours, width, whole);
  const legend = legendOf(keys, width);
  const svg = plot({
    width,
    height: legend.height + (chart.height ?? 280),
    marginTop: legend.height + 28,
    marginBottom: 42,
    marginLeft: 52,
    marginRight: 18,
    ariaLabel: chart.title,
    ...options,
    x: { labelAnchor: "center", labelArrow: false, ...x },
    y: { labelArrow: false, grid: true, ...y },
  }) as SVGSVGElement & Plot;
  // Plot puts the label of y at the very top, where the legend is.
  const label = svg.querySelector('[aria-label="y-axis label"]');
  label?.setAttribute("transform", `${label.getAttribute("transform") ?? ""} translate(0,${legend.height + 2})`);
  svg.setAttribute("font-size", String(FONT_SIZE));
  svg.setAttribute("role", "img");
  svg.append(legend.element);
  return { svg, caption };
}

function svgText(chart: Chart): string {
  const { svg } = render(chart, LIGHT, PAPER_WIDTH, true);
  svg.setAttribute("color", "#000");
  svg.setAttribute("font-family", "Helvetica, Arial, sans-serif");
  svg.prepend(svgEl("rect", { width: "100%", height: "100%", fill: "#fff" }));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg)}\n`;
}

function csvText(rows: ReturnType<Chart["rows"]>): string {
  const cell = (value: unknown): string => {
    const text = typeof value === "string" ? guarded(value) : String(value ?? "");
    return /[",\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return [Object.keys(rows[0] ?? {}), ...rows.map(Object.values)]
    .map((cells) => `${cells.map(cell).join(",")}\n`)
    .join("");
}

export function figure(chart: Chart): { element: HTMLElement; stage: HTMLElement; redraw(): void } {
  const [stage, canvas, drawing, note] = [
    el("div", { class: "stage" }),
    el("canvas"),
    el("div", { class: "drawing" }),
    el("p", { class: "note" }),
  ];
  stage.append(...(chart.paint ? [canvas] : []), drawing);
  let width = 0;
  const redraw = (): void => {
    if (width === 0) return;
    const { svg, caption } = render(chart, theme(), width, false);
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
    save("svg", "image/svg+xml", () => svgText(chart)),
    save("csv", "text/csv", () => csvText(chart.rows())),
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
