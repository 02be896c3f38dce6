// How a prediction whose assumptions the scenario breaks is marked, on the terminal and in reports.
import type { Caveat } from "./caveats.js";
import type { Expectation } from "./predict.js";

export type Predicted = "throughput" | "downloadTime";

const ASSUMED: Record<Caveat["assumption"], string> = {
  protocol: "the protocol is plain two-hop",
  channel: "the channel is ideal",
  "one kind": "there is one file and one kind of node",
  stock: "no car runs out of packets to pass on",
  "whole packets": "links last many packets",
  "road ends": "the road is long",
  "steady supply": "packets come at a steady rate",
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
  const assumed = [...broken].map((assumption) => ASSUMED[assumption]).join(", and that ");
  return [`* The formula assumes that ${assumed}. That is not so here: see twohop predict.`];
}
