// Nodes with no positions. The meetings of each pair start as a Poisson process, whatever the other pairs do.
import { POSITIVE, quantity, TIME_LIMIT } from "../../base/quantity.js";
import type { Meeting, Model } from "../parts/model.js";
import { span } from "../parts/span.js";

export const poissonContacts: Model<Meeting> = {
  keys: {
    interval: quantity("time", POSITIVE).describe(
      "poisson-contacts: the mean time from the start of one meeting of a pair to the start of its next. Default: 1 h.",
    ),
    duration: span(quantity("time", [(value) => value >= 1e-6, "must be at least 1 us"], TIME_LIMIT)).describe(
      "poisson-contacts: how long a meeting lasts, or [min, max]. Default: 10 s.",
    ),
  },
  defaults: { interval: 3600, duration: 10 },
  prepare: ({ interval, duration }) => ({ interval, duration }),
};
