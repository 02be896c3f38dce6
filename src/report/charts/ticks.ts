// The labels of the ticks that Plot has drawn. Plot lets them overlap, and run over the edge.
import { LINE_HEIGHT, widest } from "./text-size.js";

interface Tick {
  element: Element;
  lines: string[];
  /** Its middle, and its size, along its axis. */
  at: number;
  size: number;
}

const GAP = { x: 5, y: 0 };

export function ticksOf(svg: Element, axis: "x" | "y"): Tick[] {
  return [...svg.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`)].map((element) => {
    const spans = [...element.querySelectorAll("tspan")];
    const lines = (spans.length > 0 ? spans : [element]).map(({ textContent }) => textContent ?? "");
    const place = /translate\(([^,]+),([^)]+)\)/.exec(element.getAttribute("transform") ?? "");
    const size = axis === "x" ? widest(lines) : LINE_HEIGHT * lines.length;
    return { element, lines, at: Number(place?.[axis === "x" ? 1 : 2]), size };
  });
}

/** Keeps one label in every few, as few as makes them stand clear of each other. */
export function thinTicks(svg: Element, axis: "x" | "y"): void {
  const ticks = ticksOf(svg, axis);
  const areClear = (stride: number): boolean =>
    ticks.every((tick, index) => {
      const next = ticks[index + stride];
      return index % stride > 0 || !next || Math.abs(next.at - tick.at) >= (tick.size + next.size) / 2 + GAP[axis];
    });
  let stride = 1;
  while (!areClear(stride)) stride++;
  for (const [index, { element }] of ticks.entries()) if (index % stride > 0) element.remove();
}
