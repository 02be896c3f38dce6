// A chart, and how it is drawn: on a page, or as a file. Nothing in this folder needs a browser.
import { type Plot, type PlotOptions, plot } from "@observablehq/plot";
import { guarded } from "../../results/folder/formula-guard.js";
import { LIGHT, type Theme } from "./palette.js";

export interface Key {
  text: string;
  colour: string;
  /** A line with these dashes, a dot, or a patch. */
  sign: string | "dot" | "patch";
  /** On the line. */
  symbol?: keyof typeof SYMBOLS;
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
export const MARGINS = { marginTop: 28, marginBottom: 42, marginLeft: 52, marginRight: 18 };

const DASHES = [SOLID, "8 3", "2 2", "8 3 2 3", "13 3"];
/** Plot's symbols, as paths for the legend. */
const SYMBOLS = {
  circle: "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  square: "m-3.5-3.5h7v7h-7z",
  triangle: "m0-5l4.6 8h-9.2z",
  diamond: "m0-6l3.6 6l-3.6 6l-3.6-6z",
  cross: "m-1.5-4.5h3v3h3v3h-3v3h-3v-3h-3v-3h3z",
  star: "m0-6l1.4 4.1h4.3l-3.5 2.6l1.3 4.2l-3.5-2.6l-3.5 2.6l1.3-4.2l-3.5-2.6h4.3z",
  times: "m-3-4l3 3l3-3l1 1l-3 3l3 3l-1 1l-3-3l-3 3l-1-1l3-3l-3-3z",
};

const FONT_SIZE = 12;
const KEY_HEIGHT = 17;
/** One column of a paper, at which the text is of 8 points. */
const COLUMN = { pixels: 374, millimetres: 88, height: 250 };

/** In a file's Helvetica, or in the widest font that a screen is likely to have. */
export const characterWidth = (whole: boolean): number => (whole ? 6.2 : 6.9);

/** A series differs from the others in colour, dashes and symbol, so that any one of those tells it apart. */
export function seriesKey(text: string, index: number, { series }: Theme): Key {
  const symbol = Object.keys(SYMBOLS)[index % 6] as Key["symbol"];
  return { text, colour: series[index % series.length], sign: DASHES[index % DASHES.length], symbol };
}

function svgEl(document: Document, tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/** Plot's own legends are HTML, and would be missing from the SVG. */
function legendOf(
  document: Document,
  keys: readonly Key[],
  width: number,
  whole: boolean,
): { element: SVGElement; height: number } {
  const element = svgEl(document, "g", { "aria-label": "legend", "text-anchor": "start" });
  const add = (tag: string, attributes: Record<string, string | number>, text = ""): void =>
    element.append(svgEl(document, tag, attributes, text));
  let x = 2;
  let y = KEY_HEIGHT / 2;
  for (const { text, colour, sign, symbol } of keys) {
    const indent = colour === "none" ? 0 : sign === "dot" || sign === "patch" ? 16 : 38;
    const size = indent + characterWidth(whole) * text.length + 10;
    if (x > 2 && x + size > width) {
      x = 2;
      y += KEY_HEIGHT;
    }
    if (sign === "patch") add("rect", { x, y: y - 6, width: 12, height: 12, fill: colour });
    else if (sign === "dot") add("path", { d: `M${x + 6} ${y}${SYMBOLS[symbol ?? "circle"]}`, fill: colour });
    else if (indent > 0)
      add("path", { d: `M${x} ${y}h34`, stroke: colour, "stroke-width": 1.8, "stroke-dasharray": sign });
    if (symbol && sign !== "dot") add("path", { d: `M${x + 17} ${y}${SYMBOLS[symbol]}`, fill: colour });
    add("text", { x: x + indent, y: y + 4 }, text);
    x += size;
  }
  return { element, height: keys.length > 0 ? y + KEY_HEIGHT / 2 : 0 };
}

export function render(
  document: Document,
  chart: Chart,
  colours: Theme,
  width: number,
  whole: boolean,
): { svg: SVGSVGElement & Plot; caption: string } {
  const { keys = [], caption = "", x, y, ...options } = chart.draw(colours, width, whole);
  const legend = legendOf(document, keys, width, whole);
  const svg = plot({
    document,
    width,
    ...MARGINS,
    ariaLabel: chart.title,
    height: legend.height + (chart.height ?? (whole ? COLUMN.height : 280)),
    marginTop: legend.height + MARGINS.marginTop,
    ...options,
    x: { labelAnchor: "center", labelOffset: 36, labelArrow: false, ...x },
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

const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** The same in a browser and out of one, whose own serializers differ. */
function xmlOf(node: Node): string {
  if (node.nodeType !== node.ELEMENT_NODE) return escaped(node.textContent ?? "");
  const { localName, attributes, childNodes } = node as Element;
  const own = [...attributes]
    .map(({ name, value }) => ` ${name}="${escaped(value)}"`)
    .sort()
    .join("");
  return localName === "style" ? "" : `<${localName}${own}>${[...childNodes].map(xmlOf).join("")}</${localName}>`;
}

/** Black on white, with its legend, as wide as a column of a paper. */
export function svgText(document: Document, chart: Chart): string {
  const { svg } = render(document, chart, LIGHT, COLUMN.pixels, true);
  const height = (COLUMN.millimetres * Number(svg.getAttribute("height"))) / COLUMN.pixels;
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width: `${COLUMN.millimetres}mm`,
    height: `${height.toFixed(1)}mm`,
    color: "#000",
    "font-family": "Helvetica, Arial, sans-serif",
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  svg.prepend(svgEl(document, "rect", { width: "100%", height: "100%", fill: "#fff" }));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${xmlOf(svg)}\n`;
}

export function csvText(rows: ReturnType<Chart["rows"]>): string {
  const cell = (value: unknown): string => {
    const text = typeof value === "string" ? guarded(value) : String(value ?? "");
    return /[",\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return [Object.keys(rows[0] ?? {}), ...rows.map(Object.values)]
    .map((cells) => `${cells.map(cell).join(",")}\n`)
    .join("");
}
