// Lays a chart out so that no text overlaps another or is cut. From the top, it has the legend, the title of y, the
// plot, the title of x and a footnote.
import { type Plot, type PlotOptions, plot } from "@observablehq/plot";
import { type Chart, MARGINS } from "./chart.js";
import { legendOf } from "./legend.js";
import type { Theme } from "./palette.js";
import { svgEl } from "./svg.js";
import { FONT_SIZE, LINE_HEIGHT, widest, wrapped } from "./text-size.js";
import { thinTicks, ticksOf } from "./ticks.js";

const HEIGHT = { saved: 250, onPage: 280, row: 24 };
/** From an axis to the labels of its ticks, and a little more. */
const TICK_ROOM = 12;
/** The names of rows may take this share of the width. */
const NAMES_SHARE = 0.45;
const FOOTNOTE_SIZE = 9;

type Drawn = SVGSVGElement & Plot;

function textLines(
  document: Document,
  label: string,
  lines: readonly string[],
  attributes: Record<string, string | number>,
  top: number,
): SVGElement {
  const { x, ...shared } = attributes;
  const group = svgEl(document, "g", { "aria-label": label, ...shared });
  for (const [index, line] of lines.entries())
    group.append(svgEl(document, "text", { x, y: top + FONT_SIZE + index * LINE_HEIGHT }, line));
  return group;
}

/** The y scale, and the height of the plot, for one row to each name. */
function rowLayout(names: readonly string[], width: number): { y: PlotOptions["y"]; height: number } {
  const linesOf = (name: string): string[] => wrapped(name, NAMES_SHARE * width - TICK_ROOM);
  const most = Math.max(1, ...names.map((name) => linesOf(name).length));
  const y = { domain: names, grid: false, tickSize: 0, tickFormat: (name: string) => linesOf(name).join("\n") };
  return { y, height: names.length * Math.max(HEIGHT.row, LINE_HEIGHT * most + 6) + 4 };
}

/** The margins that the labels of the ticks need. */
function marginsFor(svg: Drawn, width: number, { marginLeft, marginRight }: typeof MARGINS): Partial<typeof MARGINS> {
  const across = ticksOf(svg, "x");
  const left = Math.max(0, ...across.map(({ at, size }) => size / 2 + 2 - at));
  const right = Math.max(0, ...across.map(({ at, size }) => at + size / 2 + 2 - width));
  const ofNames = TICK_ROOM + widest(ticksOf(svg, "y").flatMap(({ lines }) => lines));
  return { marginLeft: Math.ceil(Math.max(marginLeft + left, ofNames)), marginRight: Math.ceil(marginRight + right) };
}

export function render(
  document: Document,
  chart: Chart,
  colours: Theme,
  width: number,
  whole: boolean,
): { svg: Drawn; caption: string } {
  const { keys = [], caption = "", footnote, rowNames, x, y, ...options } = chart.draw(colours, width, whole);
  const legend = legendOf(document, keys, width);
  const yTitle = wrapped(String(y?.label), width - 4);
  const xTitle = wrapped(String(x?.label), width - 4);
  const notes = footnote ? wrapped(footnote, ((width - 4) * FONT_SIZE) / FOOTNOTE_SIZE) : [];
  const rows = rowNames && rowLayout(rowNames, width);
  const usual = chart.height ?? (whole ? HEIGHT.saved : HEIGHT.onPage);
  const marginTop = legend.height + MARGINS.marginTop + LINE_HEIGHT * (yTitle.length - 1);
  const marginBottom = MARGINS.marginBottom + LINE_HEIGHT * (xTitle.length - 1 + notes.length);
  const height = marginTop + (rows?.height ?? usual - MARGINS.marginTop - MARGINS.marginBottom) + marginBottom;
  const { marginLeft = MARGINS.marginLeft, marginRight = MARGINS.marginRight } = options;
  let margins = { marginTop, marginBottom, marginLeft, marginRight };
  const draw = (): Drawn =>
    plot({
      ...options,
      ...margins,
      document,
      width,
      height,
      ariaLabel: chart.title,
      // The padding keeps the first label of x clear of the lowest one of y.
      x: { tickPadding: 8, ...x, label: null },
      y: { grid: true, ...y, ...rows?.y, label: null },
    }) as Drawn;
  let svg = draw();
  // A narrower plot may have other ticks, so the margins are checked once more.
  for (let round = 0; round < 2; round++) {
    const needed = { ...margins, ...marginsFor(svg, width, margins) };
    if (needed.marginLeft <= margins.marginLeft && needed.marginRight <= margins.marginRight) break;
    margins = needed;
    svg = draw();
  }
  thinTicks(svg, "x");
  if (!rows) thinTicks(svg, "y");
  const half = widest(xTitle) / 2 + 2;
  const middle = Math.min(width - half, Math.max(half, (margins.marginLeft + width - margins.marginRight) / 2));
  const xTop = height - marginBottom + MARGINS.marginBottom - LINE_HEIGHT;
  const small = { x: 2, "text-anchor": "start", "font-size": FOOTNOTE_SIZE, fill: colours.faint };
  svg.append(
    textLines(document, "y-axis label", yTitle, { x: 2, "text-anchor": "start" }, legend.height + 2),
    textLines(document, "x-axis label", xTitle, { x: middle, "text-anchor": "middle" }, xTop),
    textLines(document, "footnote", notes, small, xTop + LINE_HEIGHT * xTitle.length),
    legend.element,
  );
  svg.setAttribute("font-size", String(FONT_SIZE));
  svg.setAttribute("role", "img");
  return { svg, caption };
}
