// Each trip goes straight to a point that is drawn uniformly from the field.
import { TRIP_KEYS, type TripKeys } from "../parts/keys.js";
import type { Model } from "../parts/model.js";
import { drawPoint } from "../parts/paths.js";

export const randomWaypoint: Model<TripKeys> = {
  keys: TRIP_KEYS,
  defaults: { pause: 0 },
  prepare({ speed, pause }, setting) {
    const field = setting.field();
    return {
      speed,
      pause,
      *paths(random) {
        for (let from = drawPoint(field, random); ; ) {
          const to = drawPoint(field, random);
          yield { points: [from, to] };
          from = to;
        }
      },
    };
  },
};
