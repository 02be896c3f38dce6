// The keys of generated movement, and the rules between them.
import { resolve } from "node:path";
import { LIMITS } from "../../base/limits.js";
import { atMost, NOT_NEGATIVE, number, WHOLE } from "../../base/quantity.js";
import { type MapOptions, withMapFiles } from "../../map/map-keys.js";
import { MODELS, type MovementChoice, withFiles } from "../../movement/models.js";
import type { Complain, KeyPath } from "../problems.js";

export const nodeCount = number(WHOLE, NOT_NEGATIVE, atMost(LIMITS.vehicles));

export type WrittenMovement = string | Partial<MovementChoice>;

/** The model of a movement that names none. */
export const usualModel = (map: MapOptions | undefined): string =>
  map?.roads !== undefined || map?.grid ? "shortest-path" : "random-waypoint";

/** Fills in the model's defaults, and leaves out the keys that it does not have. Relative paths start from `folder`. */
export function completeMovement(
  written: WrittenMovement,
  { map, folder }: { map?: MapOptions; folder: string },
  path: KeyPath,
  complain: Complain,
): MovementChoice {
  const { model = usualModel(map), ...given } = typeof written === "string" ? { model: written } : written;
  const { keys, defaults, required = [] } = MODELS[model];
  for (const key of required) if (!(key in given)) complain(path, `${model} needs ${key}`);
  const own = Object.entries(given).filter(([key]) => key in keys);
  return withFiles({ model, ...defaults, ...Object.fromEntries(own) }, (file) => resolve(folder, file));
}

export function completeMap(map: MapOptions, folder: string): MapOptions {
  return withMapFiles(map, (file) => resolve(folder, file));
}
