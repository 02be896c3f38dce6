// The table of movement models. A new model is a file in models/, and a row here.
import * as z from "zod";
import { fixed } from "./models/fixed.js";
import { mapWalk } from "./models/map-walk.js";
import { poissonContacts } from "./models/poisson-contacts.js";
import { randomWalk } from "./models/random-walk.js";
import { randomWaypoint } from "./models/random-waypoint.js";
import { route } from "./models/route.js";
import { shortestPath } from "./models/shortest-path.js";
import type { Motion, Setting } from "./parts/model.js";

interface AnyModel {
  keys: Record<string, z.ZodType>;
  defaults: object;
  required?: string[];
  prepare(options: never, setting: Setting): Motion;
}

export const MODELS: Record<string, AnyModel> = {
  "random-waypoint": randomWaypoint,
  "random-walk": randomWalk,
  "shortest-path": shortestPath,
  "map-walk": mapWalk,
  route,
  fixed,
  "poisson-contacts": poissonContacts,
};

/** A model's name, and the keys of that model. */
export interface MovementChoice {
  model: string;
  [key: string]: unknown;
}

const model = z.enum(Object.keys(MODELS)).describe("Default: shortest-path on roads, and random-waypoint in a field.");
const keysOfAll: AnyModel["keys"] = Object.assign({}, ...Object.values(MODELS).map(({ keys }) => keys));

export const movementKeys = z.union([z.strictObject({ model, ...keysOfAll }).partial(), model], {
  error: "must be a model's name, or {model, speed, ...}",
}) as z.ZodType<string | Partial<MovementChoice>>;

/** The keys under which a text is the path of a file of places. */
export const PLACE_KEYS = ["at", "stops"];

/** A copy in which the path of each file of places is changed. */
export function withFiles<Value>(value: Value, change: (path: string) => string): Value {
  if (Array.isArray(value)) return value.map((item) => withFiles(item, change)) as Value;
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).map(([key, inner]) => [
    key,
    typeof inner === "string" && PLACE_KEYS.includes(key) ? change(inner) : withFiles(inner, change),
  ]);
  return Object.fromEntries(entries);
}

export function filesOf(choice: MovementChoice): string[] {
  const files: string[] = [];
  withFiles(choice, (path) => files[files.push(path) - 1]);
  return files;
}

export const motionOf = (choice: MovementChoice, setting: Setting): Motion =>
  MODELS[choice.model].prepare(choice as never, setting);
