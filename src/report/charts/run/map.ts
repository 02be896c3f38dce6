// A run with positions, from above: where vehicles met, and how the file spread.

import { dot, line, lineY, link, type Markish, type RenderFunction } from "@observablehq/plot";
import { count, significant } from "../../../base/numbers.js";
import { type Chart, DASHED, type Key, MARGINS, SOLID } from "../chart.js";
import type { Theme } from "../palette.js";
import { widest } from "../text-size.js";
import { placeOn, type Scene, type Vehicle } from "./scene.js";

const HEIGHT = 340;
/** More would be one blot. */
const MOST = { roads: 3000, spots: 2000 };
const TIMES = 200;

type Spot = { id: string; time: number; x: number; y: number };

const SPOT_UNITS = { time: "s", x: "m", y: "m" };

function thinned<Item>(items: readonly Item[], most: number): Item[] {
  return items.filter((_, index) => index % Math.ceil(items.length / most) === 0);
}

function spotOf({ id, moves }: Vehicle, time: number): Spot[] {
  const point = placeOn(moves, time);
  return point ? [{ id, time, x: point[0], y: point[1] }] : [];
}

/** A trace with no map has its roads wherever somebody drove. */
function groundMarks(scene: Scene, theme: Theme): Markish[] {
  if (!scene.hasStreets) {
    const moves = thinned(scene.moves.flat(), MOST.roads);
    return [
      link(moves, { x1: "2", y1: "3", x2: "4", y2: "5", stroke: theme.road, strokeWidth: 5, strokeLinecap: "round" }),
    ];
  }
  // A point that is no number ends a line, so that all the roads are one path.
  const points = scene.groundLines().flatMap((road) => [...road, [Number.NaN, Number.NaN]]);
  return [line(points, { stroke: theme.street, strokeWidth: points.length > MOST.roads ? 0.6 : 1.5, clip: true })];
}

/** All of them are one path, in which a courtyard is a hole. */
function buildingMarks(scene: Scene, { building }: Theme): Markish[] {
  const points = scene.buildingRings().flatMap((ring) => [...ring, [Number.NaN, Number.NaN]]);
  const withHoles: RenderFunction = (index, scales, values, dimensions, context, next) => {
    const drawn = next?.(index, scales, values, dimensions, context) ?? null;
    drawn?.setAttribute("fill-rule", "evenodd");
    drawn?.setAttribute("aria-label", "buildings");
    return drawn;
  };
  return points.length > 0 ? [line(points, { fill: building, stroke: "none", clip: true, render: withHoles })] : [];
}

/** Both axes have one scale. */
function overGround(
  scene: Scene,
  theme: Theme,
  width: number,
  marks: Markish[],
  keys: Key[],
): ReturnType<Chart["draw"]> {
  const [low, high] = scene.bounds();
  // Projected coordinates have up to eight digits, which need a wider margin.
  const marginLeft = Math.max(MARGINS.marginLeft, 20 + widest([count(low[1]), count(high[1])]));
  const room = [width - marginLeft - MARGINS.marginRight, HEIGHT - MARGINS.marginTop - MARGINS.marginBottom];
  const metres = 1.06 * Math.max(...[0, 1].map((axis) => (high[axis] - low[axis]) / room[axis]), 1e-3);
  const domain = (axis: number): number[] =>
    [-1, 1].map((side) => (low[axis] + high[axis] + side * metres * room[axis]) / 2);
  const stations = scene.moves.slice(0, scene.data.infostations.length).flatMap((moves) => moves.slice(0, 1));
  return {
    marginLeft,
    footnote: scene.ground?.credit,
    x: { label: "East (m)", domain: domain(0), ticks: 5 },
    y: { label: "North (m)", domain: domain(1), grid: false, ticks: 5 },
    marks: [
      ...buildingMarks(scene, theme),
      ...groundMarks(scene, theme),
      ...marks,
      dot(stations, {
        x: "2",
        y: "3",
        symbol: "triangle",
        r: 6,
        fill: theme.series[1],
        stroke: theme.paper,
        strokeWidth: 1,
      }),
    ],
    keys: [
      ...keys,
      ...(scene.ground?.buildings.length ? [{ text: "building", colour: theme.building, sign: "patch" }] : []),
      ...(stations.length > 0
        ? [{ text: "infostation", colour: theme.series[1], sign: "dot", symbol: "triangle" as const }]
        : []),
    ],
  };
}

export function contactMap(scene: Scene): Chart {
  const all = scene.vehicles.flatMap((vehicle) =>
    (vehicle.links ?? [])
      .filter(([peer]) => peer > vehicle.node)
      .flatMap(([peer, open, close]) =>
        spotOf(vehicle, (open + close) / 2).map((spot) => ({ ...spot, peer: scene.data.names[peer] })),
      ),
  );
  const spots = thinned(all, MOST.spots);
  return {
    name: "contacts",
    units: SPOT_UNITS,
    title: all.length > 0 ? "Where vehicles met" : "The map, on which no two vehicles met",
    height: HEIGHT,
    rows: () => spots,
    draw: (theme, width) => ({
      ...overGround(
        scene,
        theme,
        width,
        [dot(spots, { x: "x", y: "y", r: 2.5, fill: theme.series[0], fillOpacity: 0.35 })],
        spots.length > 0 ? [{ text: "a link, at the middle of its time", colour: theme.series[0], sign: "dot" }] : [],
      ),
      caption: spots.length < all.length ? `Thinned to ${count(spots.length)} of ${count(all.length)} links.` : "",
    }),
  };
}

export function spreadMap(scene: Scene): Chart {
  const wanting = thinned(
    scene.vehicles.filter(({ blocks }) => blocks !== 0),
    MOST.spots,
  );
  const decodes = wanting.flatMap((vehicle) => (vehicle.decodedAt === null ? [] : spotOf(vehicle, vehicle.decodedAt)));
  const failures = wanting.flatMap((vehicle) =>
    vehicle.decodedAt === null ? spotOf(vehicle, vehicle.moves.at(-1)?.[1] ?? 0) : [],
  );
  const times = decodes.map(({ time }) => time);
  const first = Math.min(...times);
  const last = Math.max(...times);
  return {
    name: "spread-map",
    units: SPOT_UNITS,
    title: "Where and when they decoded",
    height: HEIGHT,
    rows: () => [
      ...decodes.map((spot) => ({ ...spot, decoded: true })),
      ...failures.map((spot) => ({ ...spot, decoded: false })),
    ],
    draw(theme, width) {
      const colourAt = (time: number): string =>
        theme.progress[Math.round((10 * (time - first)) / (last - first) || 0)];
      const keys = (last > first ? [first, (first + last) / 2, last] : times.slice(0, 1)).map(
        (time, index): Key => ({
          text: `${index === 0 ? "decoded at " : ""}${significant(time, 3)} s`,
          colour: colourAt(time),
          sign: "dot",
        }),
      );
      if (failures.length > 0) keys.push({ text: "left without it", colour: theme.ink, sign: "dot", symbol: "times" });
      const marks = [
        dot(decodes, {
          x: "x",
          y: "y",
          r: 4,
          fill: ({ time }) => colourAt(time),
          stroke: theme.paper,
          strokeWidth: 0.7,
        }),
        dot(failures, { x: "x", y: "y", r: 4, symbol: "times", stroke: theme.ink }),
      ];
      return overGround(scene, theme, width, marks, keys);
    },
  };
}

export function spreadOverTime({ vehicles, start, end, kind }: Scene): Chart {
  const rows = Array.from({ length: TIMES + 1 }, (_, index) => {
    const time = start + ((end - start) * index) / TIMES;
    const here = vehicles.filter((vehicle) => vehicle.blocks !== 0 && vehicle.start <= time && time <= vehicle.leave);
    return {
      time,
      present: here.length,
      decoded: here.filter(({ decodedAt }) => (decodedAt ?? Infinity) <= time).length,
    };
  });
  return {
    name: "spread",
    units: { time: "s" },
    title: kind === "file" ? "How the file spread" : "How the files spread",
    rows: () => rows,
    draw: ({ series, faint }) => ({
      x: { label: "Time (s)" },
      y: { label: "Vehicles", zero: true, nice: true },
      marks: [
        lineY(rows, { x: "time", y: "present", stroke: faint, strokeDasharray: DASHED }),
        lineY(rows, { x: "time", y: "decoded", stroke: series[0], strokeWidth: 2 }),
      ],
      keys: [
        {
          text: vehicles.some(({ blocks }) => blocks === 0) ? "on the road and wanting a file" : "on the road",
          colour: faint,
          sign: DASHED,
        },
        { text: "of those, decoded", colour: series[0], sign: SOLID },
      ],
    }),
  };
}
