// The time-space diagram: each vehicle's line, coloured by its progress.

import { dot, link, type ScaleOptions } from "@observablehq/plot";
import { count } from "../../../base/numbers.js";
import { TERMS } from "../../../results/text/terms.js";
import { type Chart, type Key, SOLID } from "../chart.js";
import type { Theme } from "../palette.js";
import { LINE_HEIGHT, wrapped } from "../text-size.js";
import { placeOn, type Scene, tenthsAt, type Vehicle } from "./scene.js";

/** More would be one blot. */
const MOST = { lines: 150, encounters: 1500, onOneLine: 80 };
/** From this many vehicles on, the lines of those that are not selected are paler. */
const CROWD = 30;

export interface Stroke {
  vehicle: Vehicle;
  t0: number;
  t1: number;
  s0: number;
  s1: number;
  /** Null for a vehicle whose progress says nothing. */
  tenths: number | null;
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
  if (place.kind === "contacts") return { label: "Node", at: ({ node }) => node };
  return { label: "Position (km)", at: (_, [x]) => x / 1000 };
}

function drawingOf(scene: Scene, space: Space, from: number, until: number): Drawing {
  const isOfContacts = scene.data.place.kind === "contacts";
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
      const first = Math.max(move[0], from);
      const last = Math.min(move[1], until);
      const changes = [...vehicle.tenths, vehicle.decodedAt ?? last].filter((t) => t > first && t < last);
      const times = first < last ? [first, ...changes.sort((a, b) => a - b), last] : [];
      const places = times.map((t) => space.at(vehicle, placeOn([move], t) as number[]));
      return times.slice(1).map((t1, n) => ({
        vehicle,
        t0: times[n],
        t1,
        s0: places[n],
        s1: places[n + 1],
        tenths: scene.hasProgress(vehicle) ? tenthsAt(vehicle, (times[n] + t1) / 2) : null,
      }));
    }),
  );
  const meetings = (vehicles: readonly Vehicle[], once: boolean): Spot[] =>
    vehicles.flatMap((vehicle) =>
      (vehicle.links ?? [])
        .filter((one) => (isOfContacts || !scene.isInfostation(one)) && (!once || one[0] > vehicle.node))
        .flatMap(([, open, close]) => spot(vehicle, (open + close) / 2)),
    );
  // Nodes with no positions have a line each, so a contact is marked on both lines.
  const all = stride > 1 ? undefined : meetings(shown, !isOfContacts);
  const fits = all !== undefined && all.length <= MOST.encounters;
  const own = fits ? [] : meetings(shown.slice(others.length), false);
  const apart = Math.ceil(own.length / MOST.onOneLine);
  const marked = `Only the selected vehicle's encounters are marked${apart > 1 ? `, one in ${apart}` : ""}. `;
  const thinned =
    stride > 1 ? `Thinned to one vehicle in ${stride}, of the ${count(within.length)} in this time. ` : "";
  return {
    strokes,
    encounters: fits ? all : own.filter((_, index) => index % apart === 0),
    decodes: shown.flatMap((vehicle) => spot(vehicle, scene.hasProgress(vehicle) ? vehicle.decodedAt : null)),
    caption: `${thinned}${fits ? "" : marked}${scene.showsProgress ? `${TERMS.rank} ` : ""}The thick line is the selected vehicle; click another to select it. The dashes mark the time of the replay.`,
  };
}

export const colourOf = ({ tenths }: Stroke, { progress, faint }: Theme): string =>
  tenths === null ? faint : progress[tenths];

function keysOf({ kind, showsProgress }: Scene, { strokes, decodes, encounters }: Drawing, theme: Theme): Key[] {
  const { progress, series, ink, faint } = theme;
  const keys: Key[] = [];
  if (strokes.some(({ tenths }) => tenths !== null)) {
    for (const tenths of [0, 3, 6, 9])
      keys.push({ text: `${tenths === 0 ? "rank " : ""}${10 * tenths}%`, colour: progress[tenths], sign: SOLID });
    keys.push({ text: kind === "file" ? "has the file" : "has all its files", colour: progress[10], sign: SOLID });
  }
  if (strokes.some(({ tenths }) => tenths === null))
    keys.push({ text: showsProgress ? "wants nothing" : "a vehicle", colour: faint, sign: SOLID });
  if (decodes.length > 0) keys.push({ text: "decodes", colour: series[1], sign: "dot" });
  if (encounters.length > 0) keys.push({ text: "encounter", colour: ink, sign: "dot" });
  return keys;
}

/** The spans of time to choose from, and of those the one that shows about two trips. */
export function spansOf(scene: Scene): { spans: number[]; usual: number } {
  const spans = [1, 2, 4, 8, 16, 32, 64, 128].map((parts) => (scene.end - scene.start) / parts);
  const trips = scene.vehicles.map(({ start, leave }) => leave - start).sort((a, b) => a - b);
  return { spans, usual: spans.findLast((span) => span >= 2 * trips[trips.length >> 1]) ?? spans[0] };
}

export class TimeSpace implements Chart {
  readonly name = "time-space";
  readonly title = "Time-space diagram";
  readonly height = 400;
  readonly units: Record<string, string>;
  from: number;
  until: number;
  /** As it was last drawn. */
  drawing: Drawing | undefined;
  readonly #scene: Scene;

  constructor(scene: Scene) {
    this.#scene = scene;
    const place = scene.data.place.kind === "contacts" ? "node number" : "km";
    this.units = { start: "s", end: "s", from: place, to: place, progress: "%" };
    this.from = scene.start;
    this.until = scene.end;
  }

  centre(time: number, span: number): void {
    const { start, end } = this.#scene;
    this.from = Math.max(start, Math.min(end - span, time - span / 2));
    this.until = Math.min(end, this.from + span * (1 + 1e-9));
  }

  readonly widthOf = ({ vehicle }: Stroke): number => (vehicle === this.#scene.selected ? 5 : 1.4);

  readonly opacityOf = ({ vehicle }: Stroke): number =>
    vehicle === this.#scene.selected || this.#scene.vehicles.length < CROWD ? 1 : 0.6;

  draw(colours: Theme, width: number, isWhole: boolean): ReturnType<Chart["draw"]> {
    const { from, until, widthOf, opacityOf } = this;
    const space = spaceOf(this.#scene);
    this.drawing = drawingOf(this.#scene, space, from, until);
    const { strokes, encounters, decodes, caption } = this.drawing;
    const reach = (pick: typeof Math.min): number =>
      strokes.reduce((best, { s0, s1 }) => pick(best, s0, s1), strokes[0]?.s0 ?? 0);
    const marks = [
      link(strokes, {
        x1: "t0",
        x2: "t1",
        y1: "s0",
        y2: "s1",
        stroke: (stroke) => colourOf(stroke, colours),
        strokeWidth: widthOf,
        strokeOpacity: opacityOf,
      }),
      dot(encounters, { x: "t", y: "s", r: 2.2, fill: colours.ink, stroke: colours.paper, strokeWidth: 1 }),
      dot(decodes, { x: "t", y: "s", r: 3.8, fill: colours.series[1], stroke: colours.paper, strokeWidth: 1 }),
    ];
    return {
      x: { label: "Time (s)", domain: [from, until] },
      y: {
        label: space.label,
        domain: [reach(Math.min), reach(Math.max)],
        grid: false,
        nice: true,
        ...this.#nodeTicks(strokes, width),
      },
      marks: isWhole ? marks : [],
      keys: keysOf(this.#scene, this.drawing, colours),
      caption,
    };
  }

  /** Where each node has a line, the ticks are ids. */
  #nodeTicks(strokes: readonly Stroke[], width: number): ScaleOptions {
    const { place, names } = this.#scene.data;
    if (place.kind !== "contacts") return {};
    const ticks = [...new Set(strokes.map(({ vehicle }) => vehicle.node))].sort((one, other) => one - other);
    const tickFormat = (node: number): string => wrapped(names[node], width / 3).join("\n");
    const lines = Math.max(1, ...ticks.map((node) => tickFormat(node).split("\n").length));
    return { ticks, tickFormat, tickSize: 0, nice: false, inset: (LINE_HEIGHT * lines) / 2 };
  }

  rows(): ReturnType<Chart["rows"]> {
    return (this.drawing?.strokes ?? []).map(({ vehicle, t0, t1, s0, s1, tenths }) => ({
      id: vehicle.id,
      start: t0,
      end: t1,
      from: s0,
      to: s1,
      progress: tenths && 10 * tenths,
    }));
  }
}
