// What a chart is. Nothing in this folder needs a browser.
import type { Plot, PlotOptions } from "@observablehq/plot";
import type { Theme } from "./palette.js";

export interface Key {
  text: string;
  colour: string;
  /** A line with these dashes, a dot, a hollow dot, a patch, or an arrow. */
  sign: string | "dot" | "hollow" | "patch" | "arrow";
  /** On the line. */
  symbol?: keyof typeof SYMBOLS;
  opacity?: number;
}

export interface Drawing extends PlotOptions {
  keys?: Key[];
  /** It stands under the chart on a page, and is not in the saved figure. */
  caption?: string;
  /** It is part of the figure, as a map's credit must be. */
  footnote?: string | null;
  /** For a chart with one row for each name. Its left margin and its height then follow from the names. */
  rowNames?: string[];
}

export interface Chart {
  /** For the files. */
  name: string;
  title: string;
  height?: number;
  /** With `whole`, the marks that the screen leaves to `paint` are wanted too. */
  draw(theme: Theme, width: number, whole: boolean): Drawing;
  /** Draws on a canvas under the axes, where there are too many marks for SVG. */
  paint?(context: CanvasRenderingContext2D, drawn: Plot, theme: Theme): void;
  /** A share is always in percent. */
  rows(): Record<string, string | number | boolean | null | undefined>[];
  /** By column of those rows. */
  units: Record<string, string>;
}

export const SOLID = "none";
export const DASHED = "5 4";
export const MARGINS = { marginTop: 30, marginBottom: 50, marginLeft: 52, marginRight: 18 };

const DASHES = [SOLID, "8 3", "2 2", "8 3 2 3", "13 3"];
const SERIES_SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "star"] as const;
/** Plot's symbols, as paths for the legend. */
export const SYMBOLS = {
  circle: "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  square: "m-3.5-3.5h7v7h-7z",
  triangle: "m0-5l4.6 8h-9.2z",
  diamond: "m0-6l3.6 6l-3.6 6l-3.6-6z",
  cross: "m-1.5-4.5h3v3h3v3h-3v3h-3v-3h-3v-3h3z",
  star: "m0-6l1.4 4.1h4.3l-3.5 2.6l1.3 4.2l-3.5-2.6l-3.5 2.6l1.3-4.2l-3.5-2.6h4.3z",
  times: "m-3-4l3 3l3-3l1 1l-3 3l3 3l-1 1l-3-3l-3 3l-1-1l3-3l-3-3z",
};

/** A series differs from its neighbours in colour, dashes and symbol. No two of the first 36 share both colour and symbol. */
export function seriesKey(text: string, index: number, { series }: Theme): Key {
  const symbol = SERIES_SYMBOLS[(index + Math.floor(index / series.length)) % SERIES_SYMBOLS.length];
  return { text, colour: series[index % series.length], sign: DASHES[index % DASHES.length], symbol };
}
