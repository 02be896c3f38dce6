// Nodes serve a list of stops, as a bus does. Each trip takes a shortest path to the next stop.

import * as z from "zod";
import { number, POSITIVE, WHOLE } from "../../base/quantity.js";
import { type Layers, type Places, places, ROAD_KEYS, TRIP_KEYS, type TripKeys } from "../parts/keys.js";
import type { Model } from "../parts/model.js";
import { pathAlong } from "../parts/paths.js";
import { drawIndex } from "../parts/span.js";

const TYPES = ["ring", "back-and-forth"] as const;
type RouteType = (typeof TYPES)[number];

/** The stops in the order in which they are served. After the last one comes the first again. */
function roundOf(written: readonly number[], type: RouteType | undefined): number[] {
  const stops = written.filter((stop, index) => stop !== written[index - 1]);
  const isClosed = stops[0] === stops.at(-1);
  if (type === "back-and-forth" || (type === undefined && !isClosed))
    return [...stops, ...stops.slice(1, -1).reverse()];
  return isClosed ? stops.slice(1) : stops;
}

export const route: Model<TripKeys & { layers?: Layers; stops: Places; type?: RouteType; firstStop?: number }> = {
  keys: {
    ...TRIP_KEYS,
    ...ROAD_KEYS,
    stops: places.describe("route: the stops in order, as a list of places or a file. Each line of a file is a route."),
    type: z
      .enum(TYPES)
      .describe("route: what follows the last stop. Default: ring if that is also the first, or else back-and-forth."),
    firstStop: number(WHOLE, POSITIVE).describe(
      "route: the stop at which its nodes set out, from 1. Default: a random one.",
    ),
  },
  defaults: { pause: 0 },
  required: ["stops"],
  prepare({ speed, pause, layers, stops, type, firstStop }, setting) {
    const lines = setting.sites(stops, ["stops"], "lines");
    const streets = setting.streets(layers, lines.flat());
    const remaining = [...streets.sitePoints];
    const routes = lines.map((line) => {
      const points = remaining.splice(0, line.length);
      const round = roundOf(points, type);
      if (firstStop !== undefined && firstStop > points.length)
        throw setting.refuse(["firstStop"], `is beyond a route's ${points.length} stops`);
      if (firstStop !== undefined) round.push(...round.splice(0, round.indexOf(points[firstStop - 1])));
      if (round.length < 2) throw line[0].refuse("a route needs at least two stops at different places on the roads");
      return round.map((from, index) =>
        pathAlong(streets.network, from, streets.shortest(from, round[(index + 1) % round.length])),
      );
    });
    return {
      speed,
      pause,
      allPaths: routes.flat(),
      *paths(random, index) {
        const own = routes[index % routes.length];
        for (let next = firstStop === undefined ? drawIndex(own.length, random) : 0; ; next++)
          yield own[next % own.length];
      },
    };
  },
};
