// Each trip takes a shortest path to a destination: a point of interest, or any point of the map.
import * as z from "zod";
import { sumOf } from "../../base/arithmetic.js";
import { between, quantity } from "../../base/quantity.js";
import type { Random } from "../../base/random.js";
import { type Layers, type Places, places, ROAD_KEYS, TRIP_KEYS, type TripKeys } from "../parts/keys.js";
import type { Model } from "../parts/model.js";
import { pathAlong } from "../parts/paths.js";
import { drawOne } from "../parts/span.js";

interface Destinations {
  at: Places;
  share: number;
}

const destinations = z.strictObject({
  at: places.describe("Points of interest: a list of places, or a file of them."),
  share: quantity("share", between(0, 1)).prefault(1).describe("The share of the trips that go to one of them."),
});

/** Shares such as 0.1 do not add up exactly. */
const ROUNDING = 1e-9;

export const shortestPath: Model<TripKeys & { layers?: Layers; destinations?: Destinations | Destinations[] }> = {
  keys: {
    ...TRIP_KEYS,
    ...ROAD_KEYS,
    destinations: z
      .union([destinations, z.array(destinations).min(1)], { error: "must be {at, share}, or a list of those" })
      .describe("shortest-path: places that trips favour, as {at, share} or a list of those."),
  },
  defaults: { pause: 0 },
  prepare({ speed, pause, layers, destinations: written = [] }, setting) {
    const kinds = [written].flat();
    const favoured = sumOf(kinds, ({ share }) => share);
    if (favoured > 1 + ROUNDING) throw setting.refuse(["destinations"], "the shares come to over 100%");
    const sites = kinds.map(({ at }, index) =>
      setting.sites(at, ["destinations", ...(Array.isArray(written) ? [index] : []), "at"]).flat(),
    );
    const streets = setting.streets(layers, sites.flat());
    const remaining = [...streets.sitePoints];
    const lists = kinds.map(({ share }, index) => ({ share, points: remaining.splice(0, sites[index].length) }));
    const possible = new Set(lists.flatMap(({ share, points }) => (share > 0 ? points : [])));
    if (favoured > 1 - ROUNDING && possible.size === 1)
      throw setting.refuse(["destinations"], "every trip would go to the same place. Add places, or lower the share");
    const drawDestination = (random: Random): number => {
      let draw = random.double();
      for (const { share, points } of lists) {
        draw -= share;
        if (draw < 0) return drawOne(points, random);
      }
      return drawOne(streets.mapPoints, random);
    };
    return {
      speed,
      pause,
      *paths(random) {
        for (let from = drawDestination(random); ; ) {
          const to = drawDestination(random);
          yield pathAlong(streets.network, from, streets.shortest(from, to));
          from = to;
        }
      },
    };
  },
};
