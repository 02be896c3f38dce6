// The hit ratios of caches, for files of one size and independent requests.
import { sumOf } from "../base/arithmetic.js";

/** The chance that a request is for each file, the most popular first. */
export function zipfChances(files: number, exponent: number): number[] {
  const weights = Array.from({ length: files }, (_, index) => (index + 1) ** -exponent);
  const total = sumOf(weights, (weight) => weight);
  return weights.map((weight) => weight / total);
}

/** The chance that a file is in the cache, from the mean number of its requests in the characteristic time, p T. */
const PRESENCE = {
  lru: (requests: number): number => -Math.expm1(-requests),
  fifo: (requests: number): number => requests / (1 + requests),
};

export type ModelledPolicy = keyof typeof PRESENCE | "popular";

const BISECTIONS = 200;

/**
 * `room` is in files, and is less than their number. For LRU and FIFO this is the approximation of Che, Tung and Wang
 * (2002), which finds the time T at which the files' chances of being in the cache add up to its room.
 */
export function hitRatioOf(policy: ModelledPolicy, chances: readonly number[], room: number): number {
  if (policy === "popular") return sumOf(chances.slice(0, room), (chance) => chance);
  const presence = PRESENCE[policy];
  const filesIn = (time: number): number => sumOf(chances, (chance) => presence(chance * time));
  let low = 0;
  let high = 1;
  while (filesIn(high) < room) high *= 2;
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = (low + high) / 2;
    if (filesIn(middle) < room) low = middle;
    else high = middle;
  }
  return sumOf(chances, (chance) => chance * presence(chance * high));
}
