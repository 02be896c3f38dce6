// Gives one group's movement model the map and the places that it asks for, and names the user's mistakes in them.
import { basename, parse } from "node:path";
import type { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { counted, metres } from "../../base/numbers.js";
import type { Random } from "../../base/random.js";
import { suggestion } from "../../base/suggestion.js";
import { inMetres, type Place, unitsAdvice } from "../../map/geometry/place.js";
import { distanceFrom, type Extent, sidesOf } from "../../map/geometry/plane.js";
import { leftOutWarning, type TownMap } from "../../map/town-map.js";
import type { Layers, Places } from "../../movement/parts/keys.js";
import type { Key, Setting, ShapeKind, Site, Streets } from "../../movement/parts/model.js";
import type { LoadedScenario } from "../../scenario/loading/load.js";
import { showKeyPath } from "../../scenario/loading/overrides.js";
import type { Population } from "../../scenario/populations.js";
import { readPlaces } from "./place-files.js";
import { streetsOf } from "./streets.js";

/** In metres. A place may lie off the map by the map's own width, or by this if it is more. */
const OFF_THE_MAP = 1000;

export interface Surroundings {
  map: TownMap | undefined;
  refuse: LoadedScenario["refuse"];
  warnings: Set<string>;
}

const isOnePlace = (written: Place | Place[]): written is Place =>
  !Array.isArray(written) || typeof written[0] === "number";

export class GroupSetting implements Setting {
  readonly random: Random;
  readonly #population: Population;
  readonly #surroundings: Surroundings;

  constructor(population: Population, surroundings: Surroundings, random: Random) {
    this.random = random;
    this.#population = population;
    this.#surroundings = surroundings;
  }

  get hasRoads(): boolean {
    return this.#surroundings.map?.hasRoads ?? false;
  }

  refuse(key: Key, message: string): InputError {
    return this.#surroundings.refuse([{ path: [...this.#population.movementKey, ...key], message }]);
  }

  field(): Extent {
    const field = this.#surroundings.map?.field;
    if (field && Math.min(...sidesOf(field)) >= 1) return field;
    throw this.refuse(
      [],
      `${this.#population.movement.model} needs a field to move in. Set map.size to [width, height]`,
    );
  }

  streets(layers: Layers | undefined, sites: readonly Site[] = []): Streets {
    const { map, warnings } = this.#surroundings;
    const { movement } = this.#population;
    if (!map?.hasRoads) throw this.refuse([], `${movement.model} needs roads. Set map.roads or map.grid`);
    const numbers = layers && [...new Set(layers.map((layer, index) => this.#layerNumber(map, layer, index)))];
    const isAll = numbers === undefined || numbers.length >= map.files.length;
    const roads = map.roadsOf(isAll ? undefined : numbers);
    if (roads.usable.segments.length === 0)
      throw this.refuse(isAll ? [] : ["layers"], "the roads are all one-way, and none of them leads back to its start");
    const whose = isAll ? "" : ` on layer ${numbers.toSorted().join(" and ")}`;
    for (const warning of leftOutWarning(roads, whose)) warnings.add(warning);
    const places = sites.map(({ point }) => point);
    const streets = streetsOf(roads.usable, places);
    const far = streets.distances.findIndex((distance) => distance > LIMITS.stopMetres);
    if (far < 0) return streets;
    throw sites[far].refuse(
      `this place is ${metres(streets.distances[far])} from the nearest road that these nodes can use, and the limit is ${metres(LIMITS.stopMetres)}`,
    );
  }

  sites(written: Places, key: Key, preferred: ShapeKind = "points"): Site[][] {
    if (typeof written === "string") {
      const { map, warnings } = this.#surroundings;
      const shownKey = showKeyPath([...this.#population.movementKey, ...key]);
      const file = readPlaces(written, shownKey, map?.frame ?? {}, preferred);
      for (const warning of file.warnings) warnings.add(warning);
      return file.lines.map((line) =>
        line.map(({ place, origin }) => this.#site(place, (cause) => this.refuse(key, `${origin}: ${cause}`))),
      );
    }
    if (isOnePlace(written)) return [[this.#site(written, (cause) => this.refuse(key, cause))]];
    return [written.map((place, index) => this.#site(place, (cause) => this.refuse([...key, index], cause)))];
  }

  #site(place: Place, refuseWritten: Site["refuse"]): Site {
    const { map } = this.#surroundings;
    const shown = Array.isArray(place) ? place : [place.longitude, place.latitude];
    const refuse = (cause: string): InputError => refuseWritten(`(${shown.join(", ")}): ${cause}`);
    const point = inMetres(place, map?.frame ?? {}, "the map");
    if (typeof point === "string") throw refuse(point);
    if (!map) return { point, refuse };
    const { extent, degrees } = map.description;
    const withAdvice = (cause: string): InputError => refuse(cause + unitsAdvice(place, map.frame, extent, degrees));
    const off = distanceFrom(extent, point);
    if (off > Math.max(OFF_THE_MAP, ...sidesOf(extent))) throw withAdvice(`this place is ${metres(off)} off the map`);
    return { point, refuse: withAdvice };
  }

  #layerNumber({ files }: TownMap, layer: Layers[number], index: number): number {
    const count = Math.max(1, files.length);
    if (typeof layer === "number") {
      if (layer <= count) return layer;
      throw this.refuse(["layers", index], `the map has only ${counted(count, "layer")}`);
    }
    const fitting = files.filter((file) => basename(file) === basename(layer) || parse(file).name === layer);
    if (fitting.length === 1) return files.indexOf(fitting[0]) + 1;
    const names = files.map((file) => basename(file));
    const cause =
      fitting.length > 1
        ? `several layers are called "${layer}". Give its number`
        : `map.roads has no file "${layer}". ${suggestion(layer, names)}`;
    throw this.refuse(["layers", index], cause);
  }
}
