// Nodes that stand still: at given places, or else at random points of the roads or the field.
import { type Layers, type Places, places, ROAD_KEYS } from "../parts/keys.js";
import type { Model } from "../parts/model.js";
import { drawPoint } from "../parts/paths.js";
import { drawOne } from "../parts/span.js";

export const fixed: Model<{ at?: Places; layers?: Layers }> = {
  keys: {
    at: places.describe(
      "fixed: a place, a list or a file of places, which the nodes take in turn. Default: at random.",
    ),
    ...ROAD_KEYS,
  },
  defaults: {},
  prepare({ at, layers }, setting) {
    if (at !== undefined) {
      if (layers) throw setting.refuse(["layers"], "cannot stand beside at, which gives the very places");
      const sites = setting.sites(at, ["at"]).flat();
      return { placeOf: (_, index) => sites[index % sites.length].point };
    }
    if (setting.hasRoads || layers) {
      const { network, mapPoints } = setting.streets(layers);
      return { placeOf: (random) => network.points[drawOne(mapPoints, random)] };
    }
    const field = setting.field();
    return { placeOf: (random) => drawPoint(field, random) };
  },
};
