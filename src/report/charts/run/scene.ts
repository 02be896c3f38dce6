// A run's nodes, as the drawings ask about them, and what the reader has chosen.

import { countUpTo } from "../../../base/sorted.js";
import { isAboutFiles, type RunKind, runKindOf } from "../../../results/text/run-figures.js";
import type { Ground, LinkRecord, Move, ReportedMessage, ReportedVehicle, RunData } from "../../data.js";

export interface Vehicle extends ReportedVehicle {
  id: string;
  /** Its index in `RunData.names`. */
  node: number;
  moves: Move[];
}

export type Point = [x: number, y: number];

/** Where a node is on its moves, or undefined while it is away. */
export function placeOn(moves: readonly Move[], time: number): Point | undefined {
  let low = 0;
  let high = moves.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (moves[middle][1] < time) low = middle + 1;
    else high = middle;
  }
  if (moves.length === 0 || time < moves[low][0] || time > moves[low][1]) return undefined;
  const [start, end, x0, y0, x1, y1] = moves[low];
  const share = (time - start) / (end - start) || 0;
  return [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
}

/** The tenths of K that a vehicle has by then. All ten mean that it has decoded. */
export function tenthsAt({ tenths, decodedAt }: Vehicle, time: number): number {
  return time >= (decodedAt ?? Infinity) ? 10 : Math.min(9, countUpTo(tenths, time));
}

function outlineOf(field: Ground["field"] | undefined): Point[] {
  return field ? [0, 1, 3, 2, 0].map((corner) => [field.x[corner % 2], field.y[corner >> 1]]) : [];
}

export class Scene {
  readonly data: RunData;
  readonly vehicles: Vehicle[];
  /** By node. On a highway, y is the share of the ramp that is left. Nodes with no positions stand on a ring. */
  readonly moves: Move[][];
  readonly start: number;
  readonly end: number;
  time: number;
  readonly kind: RunKind;
  selected: Vehicle | undefined;
  message: ReportedMessage | undefined;
  readonly #listeners = { time: [] as (() => void)[], selection: [] as (() => void)[], message: [] as (() => void)[] };

  constructor(data: RunData) {
    const { place, names, infostations, vehicles } = data;
    this.data = data;
    this.kind = runKindOf(data.summary);
    this.start = vehicles.reduce((least, { start }) => Math.min(least, start), vehicles[0]?.start ?? 0);
    this.end = vehicles.reduce((most, { leave }) => Math.max(most, leave), this.start + 1);
    const standing = (x: number, y: number): Move[] => [[this.start, this.end, x, y, x, y]];
    const onRing = (node: number): Move[] => {
      const angle = (2 * Math.PI * node) / (infostations.length + vehicles.length);
      return standing(Math.sin(angle), Math.cos(angle));
    };
    const movesOf = ({ moves = [], start, enter, leave, velocity }: ReportedVehicle, node: number): Move[] => {
      if (place.kind !== "highway") return place.kind === "map" ? moves : onRing(node);
      const origin = velocity > 0 ? 0 : place.length;
      return [
        [start, enter, origin, 1, origin, 0],
        [enter, leave, origin, 0, place.length - origin, 0],
      ];
    };
    this.vehicles = vehicles.map((vehicle, index) => {
      const node = infostations.length + index;
      return { ...vehicle, node, id: names[node], moves: movesOf(vehicle, node) };
    });
    const stations = infostations.map((moves, node) =>
      place.kind === "map" ? moves : place.kind === "highway" ? standing(moves[0][2], 0) : onRing(node),
    );
    this.moves = [...stations, ...this.vehicles.map(({ moves }) => moves)];
    this.time = this.start;
  }

  /** Whether a vehicle's way to all that it wants says anything. It does not where messages or requests come and go. */
  get showsProgress(): boolean {
    return isAboutFiles(this.data.summary);
  }

  hasProgress({ blocks }: Vehicle): boolean {
    return blocks !== 0 && this.showsProgress;
  }

  isInfostation([peer]: LinkRecord): boolean {
    return peer < this.data.infostations.length;
  }

  get ground(): Ground | undefined {
    return this.data.place.kind === "map" ? this.data.place.ground : undefined;
  }

  /** The roads and the edge of the field, if the run had either. */
  groundLines(): Point[][] {
    const { roads = [], field } = this.ground ?? {};
    return field ? [...roads, outlineOf(field)] : roads;
  }

  /** False for a trace that has no roads beside it, though it may have buildings. */
  get hasStreets(): boolean {
    return this.ground !== undefined && (this.groundLines().length > 0 || this.ground.buildings.length === 0);
  }

  buildingRings(): Point[][] {
    return this.ground?.buildings.flat() ?? [];
  }

  /** The least and the most of each coordinate. */
  bounds(): [low: Point, high: Point] {
    const [low, high]: Point[] = [
      [Infinity, Infinity],
      [-Infinity, -Infinity],
    ];
    const widen = (point: Point): void => {
      for (const axis of [0, 1]) {
        low[axis] = Math.min(low[axis], point[axis]);
        high[axis] = Math.max(high[axis], point[axis]);
      }
    };
    for (const [, , x0, y0, x1, y1] of this.moves.flat()) {
      widen([x0, y0]);
      widen([x1, y1]);
    }
    // Roads count only as far as nodes drive on them, because one that leaves a town may run on for a long way.
    outlineOf(this.ground?.field).forEach(widen);
    return low[0] <= high[0]
      ? [low, high]
      : [
          [0, 0],
          [1, 1],
        ];
  }

  on(change: "time" | "selection" | "message", listener: () => void): void {
    this.#listeners[change].push(listener);
  }

  seek(time: number): void {
    this.time = Math.min(this.end, Math.max(this.start, time));
    for (const listener of this.#listeners.time) listener();
  }

  /** The replay goes to the moment of the message's delivery, or else of its making. */
  showMessage(message: ReportedMessage | undefined): void {
    this.message = message;
    if (message) this.seek(message.deliveredAt ?? message.createdAt);
    for (const listener of this.#listeners.message) listener();
  }

  /** The replay goes to the vehicle, if that is not on the road. */
  show(vehicle: Vehicle | undefined): void {
    this.selected = vehicle;
    if (vehicle && !(this.time > vehicle.start && this.time <= vehicle.leave)) {
      this.seek((vehicle.enter + Math.max(vehicle.enter, vehicle.decodedAt ?? vehicle.leave)) / 2);
    }
    for (const listener of this.#listeners.selection) listener();
  }
}
