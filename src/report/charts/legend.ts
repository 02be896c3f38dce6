// Plot's own legends are HTML, and would be missing from a saved figure.
import { type Key, SYMBOLS } from "./chart.js";
import { svgEl } from "./svg.js";
import { LINE_HEIGHT, widest, wrapped } from "./text-size.js";

const ROW_GAP = 1;
const KEY_GAP = 8;
const SMALL_SIGNS = ["dot", "hollow", "patch"];

type Shape = [tag: string, attributes: Record<string, string | number>];

/** `y` is the middle of the key's first line. */
function shapesOf({ colour, sign, symbol, opacity = 1 }: Key, x: number, y: number): Shape[] {
  const dot = `M${x + 6} ${y}${SYMBOLS[symbol ?? "circle"]}`;
  const stroked = { fill: "none", stroke: colour, "stroke-width": 1.6 };
  if (sign === "patch")
    return [["rect", { x, y: y - 6, width: 12, height: 12, fill: colour, "fill-opacity": opacity }]];
  if (sign === "dot") return [["path", { d: dot, fill: colour }]];
  if (sign === "hollow") return [["path", { d: dot, ...stroked }]];
  if (sign === "arrow") return [["path", { d: `M${x} ${y}h32m-6-4l6 4l-6 4`, ...stroked }]];
  const line: Shape = ["path", { d: `M${x} ${y}h34`, ...stroked, "stroke-dasharray": sign }];
  return symbol ? [line, ["path", { d: `M${x + 17} ${y}${SYMBOLS[symbol]}`, fill: colour }]] : [line];
}

export function legendOf(
  document: Document,
  keys: readonly Key[],
  width: number,
): { element: SVGElement; height: number } {
  const element = svgEl(document, "g", { "aria-label": "legend", "text-anchor": "start" });
  let x = 2;
  let top = 0;
  let height = 0;
  for (const key of keys) {
    const indent = SMALL_SIGNS.includes(key.sign) ? 16 : 38;
    const lines = wrapped(key.text, width - indent - 4);
    const size = indent + widest(lines);
    if (x > 2 && (x + size > width || lines.length > 1)) {
      x = 2;
      top = height;
    }
    for (const [tag, attributes] of shapesOf(key, x, top + 9)) element.append(svgEl(document, tag, attributes));
    for (const [index, line] of lines.entries())
      element.append(svgEl(document, "text", { x: x + indent, y: top + 13 + index * LINE_HEIGHT }, line));
    height = top + lines.length * LINE_HEIGHT + ROW_GAP;
    x = lines.length > 1 ? width : x + size + KEY_GAP;
  }
  return { element, height };
}
