import { defineRouter } from "../api/protocol.js";
import { predicting } from "./parts/predictability.js";
import { builtInRouter } from "./parts/whole-messages.js";

/**
 * PRoPHETv2 (Grasic, Davies, Lindgren and Doria, 2011). Meetings that follow each other closely count for less, and a
 * way through a peer replaces the old value only if it is better.
 */
export default builtInRouter(
  defineRouter({
    name: "prophet-v2",
    options: {
      encounter: { default: 0.5, min: 0, max: 1 },
      typicalInterval: { default: 1800, min: 0.001 },
      transitivity: { default: 0.9, min: 0, max: 1 },
      ageing: { default: 0.999885791, min: 0.001, max: 1 },
      timeUnit: { default: 30, min: 0.001 },
    },
    router(node, messages) {
      const { encounter, typicalInterval, transitivity } = node.options;
      return predicting(node, messages, {
        encounter: (seconds) => encounter * Math.min(1, seconds / typicalInterval),
        through: (old, via) => Math.max(old, via * transitivity),
        forwards: (theirs, own) => theirs >= own,
      });
    },
  }),
);
