// How a prediction whose assumptions the scenario breaks is marked, on the terminal and in reports.
import type { Caveat } from "./caveats.js";
import type { Expectation } from "./predict.js";

export type Predicted = "throughput" | "downloadTime";

const ASSUMED: Record<Caveat["assumption"], string> = {
  protocol: "plain two-hop",
  channel: "an ideal channel",
  "one kind": "one file, and nodes that are all alike",
  stock: "more stock than the ramp gives",
  "whole packets": "many slots a link",
  "road ends": "a long road",
  "steady supply": "a steady supply of packets",
};

/** The broken assumptions that bear on this figure. */
export function breaksOf(prediction: Expectation | null, figure: Predicted): Caveat["assumption"][] {
  if (!prediction || prediction[figure] === null) return [];
  return [...prediction.breaks, ...((figure === "downloadTime" && prediction.downloadTimeBreaks) || [])];
}

export function markOf(prediction: Expectation | null, figure: Predicted): string {
  return breaksOf(prediction, figure).length > 0 ? "*" : "";
}

/** What the marks of these predictions stand for, if they have any. */
export function markNotes(
  predictions: readonly (Expectation | null)[],
  figures: readonly Predicted[] = ["throughput", "downloadTime"],
): string[] {
  const broken = new Set(figures.flatMap((figure) => predictions.flatMap((one) => breaksOf(one, figure))));
  if (broken.size === 0) return [];
  const assumed = [...broken].map((assumption) => ASSUMED[assumption]).join("; ");
  return [`* The scenario breaks an assumption of this prediction (${assumed}): see twohop predict.`];
}
