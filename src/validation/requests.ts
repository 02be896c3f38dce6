// Caches against Che's approximation, and offloading from cellular against the exact Markov chain of an epidemic.
import { hitRatioOf, type ModelledPolicy, zipfChances } from "../theory/caches.js";
import { type Offloading, shareOffloaded } from "../theory/offloading.js";
import type { SummaryExperiment } from "./claim.js";

export const CACHES = "caches";
export const OFFLOADING = "offloading";

/** How far a share may be from its prediction. */
const TOLERANCE = { hitRatio: 0.015, offloaded: 0.02 };

/** The number of files, the exponent of their popularity, and the cache's size in files. */
const CATALOGUES = [
  [100, 0.8, 10],
  [100, 1.2, 10],
  [1000, 0.6, 100],
  [1000, 0.8, 10],
  [1000, 0.8, 100],
  [1000, 1, 100],
];

/** The requests of a replication that are measured. A cache first gets this many times its size in files to fill up. */
const REQUESTS = { quick: 1500, full: 4000 };
const WARM_UP = 10;

/**
 * The formulas are for independent requests, and a vehicle answers its own request for a file that it has. So each
 * vehicle asks for just one file, at the infostation on the ramp of a very short road, one vehicle in ten seconds.
 */
function cacheExperiment([count, zipf, room]: number[], policy: ModelledPolicy, quick: boolean): SummaryExperiment {
  const predicted = hitRatioOf(policy, zipfChances(count, zipf), room);
  const from = 10 * WARM_UP * room;
  return {
    keys: {
      duration: from + 10 * REQUESTS[quick ? "quick" : "full"],
      measure: { from },
      road: { length: 1, rampSpeed: 10 },
      traffic: { rate: 0.1, classes: [{ velocity: 100 }] },
      radio: { range: 10, packetRate: 10 },
      content: { files: { count, size: 1, zipf }, blockSize: 1 },
      groups: { default: { wants: 1 } },
      infostations: { at: [0], cache: { size: room, policy }, backhaul: {} },
      protocol: "direct",
    },
    claims: (summaries) => [
      {
        text: `${policy}: ${room} of ${count} files, Zipf ${zipf}`,
        unit: "hit ratio",
        rule: "near",
        tolerance: TOLERANCE.hitRatio / predicted,
        predicted,
        samples: summaries.map(({ cache }) => cache?.hitRatio ?? Number.NaN),
      },
    ],
  };
}

export function cacheExperiments(quick: boolean): SummaryExperiment[] {
  const policies: ModelledPolicy[] = ["lru", "fifo", "popular"];
  return CATALOGUES.slice(0, quick ? 1 : undefined).flatMap((catalogue) =>
    policies.map((policy) => cacheExperiment(catalogue, policy, quick)),
  );
}

const OFFLOADINGS: Offloading[] = [
  { nodes: 50, seeds: 5, meetings: 0.05 },
  { nodes: 50, seeds: 1, meetings: 0.02 },
  { nodes: 50, seeds: 1, meetings: 0.1 },
  { nodes: 50, seeds: 5, meetings: 0.1 },
  { nodes: 50, seeds: 10, meetings: 0.05 },
  { nodes: 100, seeds: 1, meetings: 0.1 },
];

/** In seconds. A file lasts a little longer, so that those who lack it then can fetch it. */
const DEADLINE = 10_000;
const SPACING = DEADLINE + 10;
/** The standard error that a replication's mean share should have. */
const PRECISION = { quick: 0.03, full: 0.015 };
const LEAST_FILES = 20;

/** Files come one after another, so that each spreads on meetings of its own. */
function offloadingExperiment(setting: Offloading, quick: boolean): SummaryExperiment {
  const { nodes, seeds, meetings } = setting;
  const { mean, deviation } = shareOffloaded(setting);
  const count = Math.max(LEAST_FILES, Math.ceil((deviation / PRECISION[quick ? "quick" : "full"]) ** 2));
  const files = Array.from({ length: count }, (_, index) => ({ size: 1, at: index * SPACING }));
  return {
    keys: {
      duration: count * SPACING,
      traffic: { count: nodes, movement: { model: "poisson-contacts", interval: DEADLINE / meetings, duration: 1 } },
      radio: { packetRate: 100 },
      content: { files, ttl: SPACING, deadline: DEADLINE, blockSize: 1 },
      cellular: {},
      protocol: { name: "seeded-epidemic", options: { seeds } },
    },
    claims: (summaries) => [
      {
        text: `${seeds} of ${nodes} nodes seeded, λD = ${meetings}`,
        unit: "offloaded",
        rule: "near",
        tolerance: TOLERANCE.offloaded / mean,
        predicted: mean,
        samples: summaries.map(({ downloads }) => downloads?.offloaded ?? Number.NaN),
      },
    ],
  };
}

export function offloadingExperiments(quick: boolean): SummaryExperiment[] {
  return OFFLOADINGS.slice(0, quick ? 1 : undefined).map((setting) => offloadingExperiment(setting, quick));
}
