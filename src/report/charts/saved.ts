// A chart as files: its figure, and its data.
import { guarded } from "../../results/folder/formula-guard.js";
import type { Chart } from "./chart.js";
import { LIGHT } from "./palette.js";
import { render } from "./render.js";
import { svgEl } from "./svg.js";

/** One column of a paper, at which the text is of 8 points. */
const COLUMN = { pixels: 374, millimetres: 88 };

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

/** Each column that has a unit gets another at the end, such as `timeUnit`, which names it. */
export function csvText(chart: Chart): string {
  const cell = (value: unknown): string => {
    const text = typeof value === "string" ? guarded(value) : String(value ?? "");
    return /[",\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const rows = chart.rows();
  const columns = Object.keys(rows[0] ?? {});
  const measured = columns.filter((column) => Object.hasOwn(chart.units, column));
  return [
    [...columns, ...measured.map((column) => `${column}Unit`)],
    ...rows.map((row) => [...columns.map((column) => row[column]), ...measured.map((column) => chart.units[column])]),
  ]
    .map((cells) => `${cells.map(cell).join(",")}\n`)
    .join("");
}
