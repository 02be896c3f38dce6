// A scenario's map: its roads, its buildings, its open field, and what there is to say about them.

import type { Breathe } from "../base/breathe.js";
import { metres, percent } from "../base/numbers.js";
import { type Building, cornersOf as cornersOfBuildings } from "./buildings/building.js";
import { Obstacles } from "./buildings/obstacles.js";
import { readBuildings } from "./buildings/read-buildings.js";
import type { Frame } from "./geometry/place.js";
import { type Extent, extentOf, type Point } from "./geometry/plane.js";
import { type Roads, totalLength } from "./geometry/roads.js";
import { gridBuildings, gridRoads } from "./grid.js";
import { type Layers, readLayers } from "./layers.js";
import type { MapOptions } from "./map-keys.js";
import { largestPart } from "./network/largest-part.js";
import { linesOf } from "./network/lines.js";
import { withoutRepeats } from "./network/repeats.js";

const OSM_CREDIT = "Map data © OpenStreetMap contributors (ODbL), openstreetmap.org/copyright";

/** docs/run-folder.md describes the fields. Lengths are in metres, and count a two-way road once. */
export interface MapDescription {
  title: string;
  extent: Extent;
  /** The same in longitude and latitude, where the files are in degrees. */
  degrees: Extent | null;
  /** `usable` is the length of the largest part in which every place can reach every other. */
  roads: { segments: number; length: number; oneWay: number; usable: number } | null;
  /** Where the scenario gives `map.size`. */
  field: Extent | null;
  credit: string | null;
  /** Where the map has any. */
  buildings?: { count: number; extent: Extent };
}

/** The roads of some of a map's layers. */
export interface LayerRoads {
  all: Roads;
  /** The largest part of them in which every place can reach every other. */
  usable: Roads;
}

const NO_ROADS: Roads = { points: [], segments: [] };

function generatedLayers({ grid, size }: MapOptions): Layers {
  return {
    roads: grid ? gridRoads(grid) : NO_ROADS,
    frame: {},
    titles: [grid ? `a grid of ${grid.columns} by ${grid.rows} blocks` : size ? "an open field" : "buildings alone"],
    degrees: null,
    isFromOsm: false,
    warnings: [],
  };
}

export class TownMap {
  readonly frame: Frame;
  /** The file of each layer. A grid is one layer with no file. */
  readonly files: readonly string[];
  /** Where nodes move that do not keep to roads. */
  readonly field: Extent;
  readonly description: MapDescription;
  readonly warnings: readonly string[];
  /** Undefined if the map has no buildings. */
  readonly obstacles: Obstacles | undefined;
  readonly #roads: Roads;
  readonly #byLayers = new Map<string, LayerRoads>();

  /** Beside a trace, `ofTrace` is that trace's frame. A grid has buildings only if they are `needed`. */
  static async read(options: MapOptions, breathe: Breathe, ofTrace?: Frame, needed = false): Promise<TownMap> {
    const { roads = [], buildings, grid, size, units } = options;
    const files = [roads].flat();
    const layers = files.length > 0 ? await readLayers(files, { units, breathe }, ofTrace) : generatedLayers(options);
    if (buildings === undefined) return new TownMap(options, layers, grid && needed ? gridBuildings(grid) : []);
    const ofRoads = { frame: layers.frame, name: files.length > 0 ? "the roads" : grid ? "the grid" : "the field" };
    const ofTraceAlone = ofTrace && files.length === 0 && { frame: ofTrace, name: "the trace" };
    const ground = ofTraceAlone || (files.length > 0 || grid || size ? ofRoads : undefined);
    const read = await readBuildings([buildings].flat(), { units, breathe }, ground);
    const joined = {
      ...layers,
      frame: read.frame,
      isFromOsm: layers.isFromOsm || read.isFromOsm,
      warnings: [...layers.warnings, ...read.warnings],
    };
    return new TownMap(options, joined, read.buildings);
  }

  private constructor(options: MapOptions, layers: Layers, buildings: readonly Building[]) {
    const { roads: files = [], size, corner: fieldCorner, credit } = options;
    const built = buildings.length > 0 ? extentOf(cornersOfBuildings(buildings)) : undefined;
    this.obstacles = built && new Obstacles(buildings);
    this.frame = layers.frame;
    this.files = [files].flat();
    this.warnings = layers.warnings;
    this.#roads = layers.roads;
    const { all, usable } = this.roadsOf();
    const ends = all.segments.flatMap(({ from, to }) => [all.points[from], all.points[to]]);
    const around = this.hasRoads ? extentOf(ends) : (!size && built) || extentOf([[0, 0]]);
    const corner: Point = [around.x[0], around.y[0]];
    const [west, south] = fieldCorner ?? corner;
    this.field = size ? { x: [west, west + size[0]], y: [south, south + size[1]] } : around;
    const cornersOf = ({ x, y }: Extent): Point[] => [0, 1].map((side) => [x[side], y[side]]);
    const oneWay = all.segments.filter(({ forward, backward }) => forward === 0 || backward === 0);
    const roads = {
      segments: all.segments.length,
      length: totalLength(all),
      oneWay: totalLength({ points: all.points, segments: oneWay }),
      usable: totalLength(usable),
    };
    this.description = {
      title: layers.titles.join(", "),
      extent: extentOf([...cornersOf(this.field), ...(this.hasRoads ? cornersOf(around) : [])]),
      degrees: layers.degrees,
      roads: this.hasRoads ? roads : null,
      field: size ? this.field : null,
      credit: [layers.isFromOsm && OSM_CREDIT, credit].filter(Boolean).join(". ") || null,
      ...(built && { buildings: { count: buildings.length, extent: built } }),
    };
  }

  get hasRoads(): boolean {
    return this.#roads.segments.length > 0;
  }

  /** All the roads, for drawing. */
  lines(): Point[][] {
    return linesOf(this.roadsOf().all);
  }

  /** `layers` are numbers from 1. By default, all of them count. */
  roadsOf(layers?: readonly number[]): LayerRoads {
    const key = layers?.toSorted().join() ?? "";
    let found = this.#byLayers.get(key);
    if (!found) {
      const { points, segments } = this.#roads;
      const all = withoutRepeats({ points, segments: segments.filter(({ layer }) => layers?.includes(layer) ?? true) });
      found = { all, usable: largestPart(all) };
      this.#byLayers.set(key, found);
    }
    return found;
  }
}

/** A sentence on the roads that nodes cannot use, if there are any. `whose` follows the word "roads". */
export function leftOutWarning({ all, usable }: LayerRoads, whose = ""): string[] {
  if (usable.segments.length === all.segments.length) return [];
  const whole = totalLength(all);
  const leftOut = whole - totalLength(usable);
  const advice = leftOut > whole / 2 ? ". Lines join only where they share a point" : "";
  return [
    `${metres(leftOut)} of the ${metres(whole)} of roads${whose} (${percent(leftOut, whole)}) are left out, because a ` +
      `vehicle could not drive both to and from them${advice}`,
  ];
}
