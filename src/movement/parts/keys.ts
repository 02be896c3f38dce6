// The keys that several movement models have.
import * as z from "zod";
import { atMost, NOT_NEGATIVE, quantity, TIME_LIMIT } from "../../base/quantity.js";
import { type Place, place } from "../../map/geometry/place.js";
import { type Span, span } from "./span.js";

/** In m/s. */
const SPEEDS = { least: 0.001, most: 100_000 };

export interface TripKeys {
  speed?: Span;
  pause: Span;
}

export const TRIP_KEYS = {
  speed: span(
    quantity(
      "speed",
      [(value) => value !== 0, "must not be 0, or a trip would never end (nodes that stand still have model: fixed)"],
      [(value) => value >= SPEEDS.least, `must be at least ${SPEEDS.least} m/s`],
      atMost(SPEEDS.most, `${SPEEDS.most} m/s`),
    ),
  ).describe("A speed, or [min, max] to draw one for each trip. Default: each road's limit, or 50 km/h."),
  pause: span(quantity("time", NOT_NEGATIVE, TIME_LIMIT)).describe(
    "How long a node stands after each trip, or [min, max]. Default: 0.",
  ),
};

/** A layer is named by its place in `map.roads`, from 1, or by the name of its file. */
export type Layers = (number | string)[];

const layer = z.union([z.int().positive(), z.string().min(1)], { error: "must be a number from 1, or a file's name" });

export const ROAD_KEYS = {
  layers: z
    .union([z.array(layer).min(1), layer], { error: "must be a layer, or a list of them" })
    .transform((written): Layers => [written].flat())
    .describe("The layers of map.roads that the nodes keep to, by number from 1 or by file name. Default: all."),
};

/** A file, one place, or a list of places. */
export type Places = string | Place | Place[];

export const places = z.union([z.array(place).min(1), place, z.string().min(1)], {
  error: "must be a file, a place such as [x, y], or a list of places",
}) as z.ZodType<Places>;
