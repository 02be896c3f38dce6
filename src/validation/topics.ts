import type { SummaryExperiment, Verdict } from "./claim.js";
import { continuous } from "./continuous.js";
import { codes, download, packets } from "./decoding.js";
import { density, encounters, scaling, throughput } from "./discrete.js";
import type { Topic } from "./experiment.js";
import { MEETINGS, meetingExperiments } from "./meetings.js";
import { optimum } from "./optimum.js";
import { CACHES, cacheExperiments, OFFLOADING, offloadingExperiments } from "./requests.js";

export const TOPICS: readonly Topic[] = [
  encounters,
  throughput,
  density,
  scaling,
  continuous,
  optimum,
  packets,
  codes,
  download,
];

/** The topics that hold twohop to formulas from outside the paper, by name. */
export const FORMULA_TOPICS: Record<string, (quick: boolean) => SummaryExperiment[]> = {
  [MEETINGS]: meetingExperiments,
  [CACHES]: cacheExperiments,
  [OFFLOADING]: offloadingExperiments,
};

export const VALIDATION_FILE = "validation.json";

/** validation.json */
export interface Validation {
  format: number;
  holds: boolean;
  seed: number;
  quick: boolean;
  replications: number;
  /** The words after `twohop` that ran it. */
  command: string[];
  /** In all the experiments together. */
  vehicles: number;
  packets: number;
  claims: Verdict[];
}

/** A stored validation may count the paper's theorems from 1, where the paper counts its two lemmas first. */
export function withPapersNumbers(validation: Validation): Validation {
  const renumbered = (text: string): string =>
    text.replace(/^Theorem ([12]|3(?=: the average))/, (_, number) => `Theorem ${Number(number) + 2}`);
  return { ...validation, claims: validation.claims.map((one) => ({ ...one, text: renumbered(one.text) })) };
}
