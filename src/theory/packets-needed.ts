import { type FileLayout, LT_DEFAULTS } from "../coding/code.js";
import { RobustSoliton } from "../coding/soliton.js";

export interface PacketsNeeded {
  /** epsilon, the probability of failing to decode with the packets below. */
  failure: number;
  /** K + log2(1 / epsilon) */
  uniform: number;
  uniformMean: number;
  /** The paper's bound for a peeling decoder: K + 2 S log2(S / epsilon). */
  lt: number;
  /** K Z, the robust soliton's own bound, for a failure probability of delta. */
  ltByNormaliser: number;
  /** S, the spike's degree, and Z. */
  soliton: { ripple: number; spike: number; normaliser: number };
}

/** The probability that K + `extra` uniform vectors span. */
export function spanProbability(blocks: number, extra: number): number {
  let probability = 1;
  // Factors beyond the first 60 are 1 to a double's precision.
  for (let i = extra + 1; i <= extra + Math.min(blocks, 60); i++) probability *= 1 - 2 ** -i;
  return probability;
}

/** The mean number of uniform vectors beyond K that it takes to span. */
export function meanExcess(blocks: number): number {
  let excess = 0;
  for (let missing = 1; missing <= Math.min(blocks, 60); missing++) excess += 1 / (2 ** missing - 1);
  return excess;
}

/** The LT figures use the file's c and delta, or the defaults if its code is the uniform one. */
export function packetsNeeded({ blocks, code }: FileLayout, failure: number): PacketsNeeded {
  const { c, delta } = code.name === "lt" ? code : LT_DEFAULTS;
  const { ripple, spike, normaliser } = new RobustSoliton(blocks, c, delta);
  return {
    failure,
    uniform: blocks + Math.ceil(Math.log2(1 / failure)),
    uniformMean: blocks + meanExcess(blocks),
    lt: blocks + Math.max(0, Math.ceil(2 * ripple * Math.log2(ripple / failure))),
    ltByNormaliser: Math.ceil(blocks * normaliser),
    soliton: { ripple, spike, normaliser },
  };
}
