// The time-space diagram on the page: painted on a canvas, following the replay, and open to clicks.
import type { Plot } from "@observablehq/plot";
import { roughly } from "../../../base/numbers.js";
import type { Theme } from "../../charts/palette.js";
import type { Scene } from "../../charts/run/scene.js";
import { colourOf, type Stroke, spansOf, TimeSpace } from "../../charts/run/time-space.js";
import { el, labelled } from "../parts/dom.js";
import { figure } from "../parts/figure.js";
import { select } from "./selection.js";

const REACH = 10;

export function timeSpace(scene: Scene): HTMLElement[] {
  const chart = new TimeSpace(scene);
  const { spans, usual } = spansOf(scene);
  const chooser = el(
    "select",
    { id: "span" },
    ...spans.map((value, index) => el("option", { value }, index === 0 ? "the whole run" : roughly(value))),
  );
  chooser.value = String(usual);
  const cursor = el("div", { class: "cursor" });
  let x = (time: number): number => time;
  let y = (place: number): number => place;

  const paint = (context: CanvasRenderingContext2D, drawn: Plot, theme: Theme): void => {
    const { series, ink, paper } = theme;
    [x, y] = ["x", "y"].map((name) => drawn.scale(name as "x")?.apply as typeof x);
    const { drawing, widthOf, opacityOf } = chart;
    if (!drawing) return;
    for (const stroke of drawing.strokes) {
      Object.assign(context, {
        strokeStyle: colourOf(stroke, theme),
        lineWidth: widthOf(stroke),
        globalAlpha: opacityOf(stroke),
      });
      context.stroke(new Path2D(`M${x(stroke.t0)} ${y(stroke.s0)}L${x(stroke.t1)} ${y(stroke.s1)}`));
    }
    for (const [spots, fillStyle, radius] of [
      [drawing.encounters, ink, 2.2],
      [drawing.decodes, series[1], 3.8],
    ] as const) {
      Object.assign(context, { fillStyle, strokeStyle: paper, lineWidth: 1, globalAlpha: 1 });
      for (const { t, s } of spots) {
        context.beginPath();
        context.arc(x(t), y(s), radius, 0, 2 * Math.PI);
        context.fill();
        context.stroke();
      }
    }
    const [bottom, top] = drawn.scale("y")?.range ?? [0, 0];
    Object.assign(cursor.style, { left: `${x(scene.time)}px`, top: `${top}px`, height: `${bottom - top}px` });
  };
  const { element, stage, redraw } = figure(Object.assign(chart, { paint }));

  const centre = (): void => {
    chart.centre(scene.time, Number(chooser.value));
    redraw();
  };
  const isOutside = (): boolean => scene.time < chart.from || scene.time > chart.until;
  chooser.addEventListener("change", centre);
  scene.on("selection", () => (isOutside() || !chart.drawing ? centre() : redraw()));
  scene.on("time", () => {
    if (isOutside()) centre();
    cursor.style.left = `${x(scene.time)}px`;
  });
  stage.append(cursor);
  stage.addEventListener("click", ({ clientX, clientY }) => {
    const { left, top } = stage.getBoundingClientRect();
    const distance = ({ t0, t1, s0, s1 }: Stroke): number => {
      const px = clientX - left - x(t0);
      const py = clientY - top - y(s0);
      const dx = x(t1) - x(t0);
      const dy = y(s1) - y(s0);
      const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
      return Math.hypot(px - along * dx, py - along * dy);
    };
    const [nearest] = (chart.drawing?.strokes ?? [])
      .filter((stroke) => distance(stroke) < REACH)
      .sort((one, other) => distance(one) - distance(other));
    if (nearest) select(nearest.vehicle);
  });
  return [el("div", { class: "controls" }, labelled("Time shown", chooser)), element];
}
