// The time-space diagram: each vehicle's line, coloured by its progress.
import { dot, link, type Plot } from "@observablehq/plot";
import { count, roughly } from "../../../base/numbers.js";
import { el, labelled } from "../parts/dom.js";
import { figure, type Key, SOLID } from "../parts/figure.js";
import type { Theme } from "../parts/theme.js";
import { placeOn, type Scene, tenthsAt, type Vehicle } from "./scene.js";

/** More would be one blot. */
const MOST = { lines: 150, encounters: 1500, onOneLine: 80 };
/** From this many vehicles on, the lines of those that are not selected are paler. */
const CROWD = 30;
const REACH = 10;

interface Stroke {
  vehicle: Vehicle;
  t0: number;
  t1: number;
  s0: number;
  s1: number;
  tenths: number;
}

interface Spot {
  vehicle: Vehicle;
  t: number;
  s: number;
}

interface Drawing {
  strokes: Stroke[];
  encounters: Spot[];
  decodes: Spot[];
  caption: string;
}

interface Space {
  label: string;
  at(vehicle: Vehicle, point: readonly number[]): number;
}

function spaceOf(scene: Scene): Space {
  const { place } = scene.data;
  if (place.kind === "contacts") return { label: "Node (in order of id)", at: ({ node }) => node };
  const [low, high] = scene.bounds();
  const axis = place.kind === "map" && high[1] - low[1] > high[0] - low[0] ? 1 : 0;
  return { label: `${place.kind === "map" ? "xy"[axis] : "Position"} (km)`, at: (_, point) => point[axis] / 1000 };
}

function drawingOf(scene: Scene, space: Space, from: number, until: number): Drawing {
  const within = scene.vehicles.filter(({ start, leave }) => start < until && leave > from);
  const stride = Math.ceil(within.length / MOST.lines);
  const others = within.filter((vehicle) => vehicle !== scene.selected && vehicle.node % stride === 0);
  const shown = [...others, ...within.filter((vehicle) => vehicle === scene.selected)];
  const spot = (vehicle: Vehicle, t: number | null): Spot[] => {
    const point = t !== null && t >= from && t <= until && placeOn(vehicle.moves, t);
    return point ? [{ vehicle, t, s: space.at(vehicle, point) }] : [];
  };
  const strokes = shown.flatMap((vehicle) =>
    vehicle.moves.flatMap((move) => {
      const [first, last] = [Math.max(move[0], from), Math.min(move[1], until)];
      const changes = [...vehicle.tenths, vehicle.decodedAt ?? last].filter((t) => t > first && t < last);
      const times = first < last ? [first, ...changes.sort((a, b) => a - b), last] : [];
      const places = times.map((t) => space.at(vehicle, placeOn([move], t) as number[]));
      return times.slice(1).map((t1, n) => ({
        vehicle,
        t0: times[n],
        t1,
        s0: places[n],
        s1: places[n + 1],
        tenths: tenthsAt(vehicle, (times[n] + t1) / 2),
      }));
    }),
  );
  const meetings = (vehicles: readonly Vehicle[], once: boolean): Spot[] =>
    vehicles.flatMap((vehicle) =>
      (vehicle.links ?? [])
        .filter((one) => !scene.isInfostation(one) && (!once || one[0] > vehicle.node))
        .flatMap(([, open, close]) => spot(vehicle, (open + close) / 2)),
    );
  const all = stride > 1 ? undefined : meetings(shown, true);
  const fits = all !== undefined && all.length <= MOST.encounters;
  const own = fits ? [] : meetings(shown.slice(others.length), false);
  const apart = Math.ceil(own.length / MOST.onOneLine);
  const marked = `Only the selected vehicle's encounters are marked${apart > 1 ? `, one in ${apart}` : ""}. `;
  const thinned =
    stride > 1 ? `Thinned to one vehicle in ${stride}, of the ${count(within.length)} in this time. ` : "";
  return {
    strokes,
    encounters: fits ? all : own.filter((_, index) => index % apart === 0),
    decodes: shown.flatMap((vehicle) => spot(vehicle, vehicle.decodedAt)),
    caption: `${thinned}${fits ? "" : marked}The thick line is the selected vehicle; click another to select it. The dashes mark the time of the replay.`,
  };
}

function keysOf({ progress, series, ink }: Theme): Key[] {
  const lines = [0, 3, 6, 9].map((tenths) => ({
    text: `${tenths === 0 ? "rank " : ""}${10 * tenths}%`,
    colour: progress[tenths],
    sign: SOLID,
  }));
  return [
    ...lines,
    { text: "has the file", colour: progress[10], sign: SOLID },
    { text: "decodes", colour: series[1], sign: "dot" },
    { text: "encounter", colour: ink, sign: "dot" },
  ];
}

export function timeSpace(scene: Scene): HTMLElement[] {
  const space = spaceOf(scene);
  const whole = scene.end - scene.start;
  const spans = [1, 2, 4, 8, 16, 32, 64, 128].map((parts) => whole / parts);
  const chooser = el(
    "select",
    { id: "span" },
    ...spans.map((value, index) => el("option", { value }, index === 0 ? "the whole run" : roughly(value))),
  );
  const trips = scene.vehicles.map(({ start, leave }) => leave - start).sort((a, b) => a - b);
  chooser.value = String(spans.findLast((span) => span >= 2 * trips[trips.length >> 1]) ?? whole);
  const cursor = el("div", { class: "cursor" });
  let [from, until] = [scene.start, scene.end];
  let drawing: Drawing;
  let [x, y] = [(time: number): number => time, (place: number): number => place];
  const widthOf = ({ vehicle }: Stroke): number => (vehicle === scene.selected ? 5 : 1.4);
  const opacityOf = ({ vehicle }: Stroke): number =>
    vehicle === scene.selected || scene.vehicles.length < CROWD ? 1 : 0.6;

  const paint = (context: CanvasRenderingContext2D, drawn: Plot, { progress, series, ink, paper }: Theme): void => {
    [x, y] = ["x", "y"].map((name) => drawn.scale(name as "x")?.apply as typeof x);
    for (const stroke of drawing.strokes) {
      Object.assign(context, {
        strokeStyle: progress[stroke.tenths],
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
  const { element, stage, redraw } = figure({
    name: "time-space",
    title: "Time-space diagram",
    height: 400,
    paint,
    draw(colours, _, isWhole) {
      drawing = drawingOf(scene, space, from, until);
      const { strokes, encounters, decodes, caption } = drawing;
      const reach = (pick: typeof Math.min): number =>
        strokes.reduce((best, { s0, s1 }) => pick(best, s0, s1), strokes[0]?.s0 ?? 0);
      const marks = [
        link(strokes, {
          x1: "t0",
          x2: "t1",
          y1: "s0",
          y2: "s1",
          stroke: ({ tenths }) => colours.progress[tenths],
          strokeWidth: widthOf,
          strokeOpacity: opacityOf,
        }),
        dot(encounters, { x: "t", y: "s", r: 2.2, fill: colours.ink, stroke: colours.paper, strokeWidth: 1 }),
        dot(decodes, { x: "t", y: "s", r: 3.8, fill: colours.series[1], stroke: colours.paper, strokeWidth: 1 }),
      ];
      return {
        x: { label: "Time (s)", domain: [from, until] },
        y: { label: space.label, domain: [reach(Math.min), reach(Math.max)], grid: false, nice: true },
        marks: isWhole ? marks : [],
        keys: keysOf(colours),
        caption,
      };
    },
    rows: () =>
      drawing.strokes.map(({ vehicle, t0, t1, s0, s1, tenths }) => ({
        id: vehicle.id,
        start: t0,
        end: t1,
        from: s0,
        to: s1,
        progress: tenths / 10,
      })),
  });

  const centre = (): void => {
    const span = Number(chooser.value);
    from = Math.max(scene.start, Math.min(scene.end - span, scene.time - span / 2));
    until = Math.min(scene.end, from + span * (1 + 1e-9));
    redraw();
  };
  chooser.addEventListener("change", centre);
  scene.on("selection", () => (scene.time < from || scene.time > until || !drawing ? centre() : redraw()));
  scene.on("time", () => {
    if (scene.time < from || scene.time > until) centre();
    cursor.style.left = `${x(scene.time)}px`;
  });
  stage.append(cursor);
  stage.addEventListener("click", ({ clientX, clientY }) => {
    const { left, top } = stage.getBoundingClientRect();
    const distance = ({ t0, t1, s0, s1 }: Stroke): number => {
      const [px, py, dx, dy] = [clientX - left - x(t0), clientY - top - y(s0), x(t1) - x(t0), y(s1) - y(s0)];
      const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
      return Math.hypot(px - along * dx, py - along * dy);
    };
    const [nearest] = drawing.strokes
      .filter((stroke) => distance(stroke) < REACH)
      .sort((one, other) => distance(one) - distance(other));
    if (nearest) scene.select(nearest.vehicle);
  });
  return [el("div", { class: "controls" }, labelled("Time shown", chooser)), element];
}
