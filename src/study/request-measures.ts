// What a sweep estimates of requests, caches and the bytes on each radio.
import type { Summary } from "../results/summary.js";
import { hasRequests } from "../results/text/request-text.js";
import { downloadMeasure } from "./download-measures.js";
import { type Definition, SHARE } from "./measures.js";

type Named = Definition & { name: `${string}.${string}` };

const HIT_RATIO: Named = {
  ...SHARE,
  name: "cache.hitRatio",
  title: "hit ratio",
  caption: "Hit ratio",
  ratio: ({ cache }) => (cache ? [cache.hits, cache.hits + cache.misses] : [0, 0]),
};

const DELAYED_HITS: Named = {
  ...SHARE,
  name: "cache.delayedHits",
  title: "delayed hits",
  caption: "Requests that found the file still on its way",
  ratio: ({ cache }) => (cache ? [cache.delayedHits, cache.hits + cache.misses] : [0, 0]),
};

const IN_TIME: Named = {
  ...SHARE,
  kind: "share of vehicles",
  name: "downloads.inTime",
  title: "in time",
  caption: "Decoded by the deadline",
  ratio: ({ downloads }) => [downloads?.inTime ?? 0, downloads?.withDeadline ?? 0],
};

/** Without cellular, nothing comes by that. */
const OFFLOADED: Named = {
  ...SHARE,
  name: "downloads.offloaded",
  title: "offloaded",
  caption: "Share offloaded from cellular",
  ratio: ({ downloads: { offloaded, rank = 0 } = {} }) => [Math.round((offloaded ?? 1) * rank), rank],
};

/** Only a sweep of requests has this measure. */
export const REPEATED: Named = {
  ...SHARE,
  name: "downloads.repeated",
  title: "repeated",
  caption: "Requests for a file that was asked for before",
  ratio: ({ downloads }) => [downloads?.repeated ?? 0, downloads?.wanted ?? 0],
};

const ofAll = (name: "decoded" | "time"): Definition => downloadMeasure(name, ({ downloads }) => downloads);

const OF_REQUESTS: Named[] = [
  { ...ofAll("decoded"), name: "downloads.decoded", title: "answered", caption: "Requests that were answered" },
  { ...ofAll("time"), name: "downloads.time", title: "waiting time", caption: "Mean waiting time", digits: 2 },
];

function bytesOn(radio: string): Named {
  return {
    name: `bytes.${radio}`,
    kind: "mean",
    title: radio === "main" ? "main radio" : radio,
    caption: `Bytes on ${radio === "main" ? "the main radio" : radio}`,
    unit: "MB",
    scale: 1e-6,
    digits: 2,
    ratio: ({ bytes }) => (bytes ? [bytes[radio] ?? 0, 1] : [0, 0]),
  };
}

/** Those that answer the study come first. `summaries` are those of every point. */
export function requestMeasures(summaries: readonly Summary[]): Named[] {
  const radios = new Set(summaries.flatMap(({ bytes = {} }) => Object.keys(bytes)));
  return [
    ...(summaries.some(({ cache }) => cache) ? [HIT_RATIO] : []),
    ...(summaries.some(({ downloads }) => downloads?.withDeadline) ? [IN_TIME] : []),
    ...(summaries.some(({ downloads }) => downloads?.offloaded !== undefined) ? [OFFLOADED] : []),
    ...(summaries.some(hasRequests) ? OF_REQUESTS : []),
    ...(summaries.some(({ cache }) => cache?.delayedHits) ? [DELAYED_HITS] : []),
    ...[...radios].map(bytesOn),
    ...(summaries.some(hasRequests) ? [REPEATED] : []),
  ];
}
