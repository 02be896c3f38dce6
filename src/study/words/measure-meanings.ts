// What each measure of a sweep means, and which of them answer its question.
import { TERMS } from "../../results/text/terms.js";
import type { Extra } from "../extra-measures.js";
import { type Figure, nameOf } from "../measure-text.js";
import type { Measure } from "../measures.js";
import { studyKindOf } from "../study-kind.js";

/** The first pattern that matches a measure's name gives its meaning. */
const MEANINGS: [name: RegExp, meaning: string][] = [
  [/^(infostation|server)?metric\./i, TERMS.ownMeasure],
  [/^bytes\./, TERMS.carried],
  [/^shareDecoded$/, TERMS.decoded],
  [/^downloadTime|\.time$/, TERMS.downloadTime],
  [/^throughput$/, TERMS.throughput],
  [/^usefulThroughput$/, TERMS.usefulThroughput],
  [/^wasted$/, TERMS.wasted],
  [/^starved$/, TERMS.starved],
  [/^lost$/, TERMS.lost],
  [/^controlOverhead$/, TERMS.controlOverhead],
  [/^messages\.deliveryRatio$/, TERMS.deliveryRatio],
  [/^messages\.latency$/, TERMS.latency],
  [/^messages\.overheadRatio$/, TERMS.overheadRatio],
  [/^messages\.hops$/, TERMS.messageHops],
  [/\.decoded$/, TERMS.download],
  [/^downloads\.hops$/, TERMS.hops],
  [/^downloads\.fromVehicles$/, TERMS.fromVehicles],
  [/^downloads\.overhead$/, TERMS.packetOverhead],
  [/^downloads\.dropped$/, TERMS.dropped],
  [/^downloads\.inTime$/, TERMS.inTime],
  [/^downloads\.offloaded$/, TERMS.offloaded],
  [/^cache\./, TERMS.hitRatio],
  [/^channel\.busy$/, TERMS.busy],
  [/^channel\.(attempts|collisions|faded)$/, TERMS.attempt],
];

const OF_REQUESTS: Record<string, string> = {
  "downloads.decoded": TERMS.answered,
  "downloads.time": TERMS.waitingTime,
};

/** It is empty where the measure's caption says it all. */
export function meaningOf(figure: Figure, extras?: readonly Extra[]): string {
  const name = nameOf(figure);
  if (studyKindOf(extras) === "requests" && Object.hasOwn(OF_REQUESTS, name)) return OF_REQUESTS[name];
  return MEANINGS.find(([pattern]) => pattern.test(name))?.[1] ?? "";
}

/** A measure by which protocols are judged. */
export interface Criterion {
  measure: Measure | Extra;
  /** How a sentence names it. */
  noun: string;
  isMoreBetter: boolean;
}

const CRITERIA: [name: string, noun: string, isMoreBetter: boolean][] = [
  ["messages.deliveryRatio", "delivery ratio", true],
  ["messages.latency", "latency", false],
  ["messages.overheadRatio", "overhead ratio", false],
  ["cache.hitRatio", "hit ratio", true],
  ["downloads.inTime", "share met in time", true],
  ["downloads.offloaded", "share offloaded", true],
  ["downloads.decoded", "share of downloads done", true],
  ["downloads.time", "mean time of a download", false],
];

/** The measures that answer a sweep with these further measures, the most important first. */
export function criteriaOf(extras: readonly Extra[] = [], hasOnlyMessages = false): Criterion[] {
  const own = CRITERIA.flatMap(([name, noun, isMoreBetter]): Criterion[] => {
    const measure = extras.find((extra) => extra.name === name);
    return measure && (name.startsWith("messages.") || !hasOnlyMessages) ? [{ measure, noun, isMoreBetter }] : [];
  });
  if (hasOnlyMessages || extras.some(({ name }) => name === "downloads.decoded")) return own;
  return [
    { measure: "shareDecoded", noun: "share of vehicles that decoded", isMoreBetter: true },
    { measure: "downloadTime", noun: "download time", isMoreBetter: false },
    ...own,
  ];
}
