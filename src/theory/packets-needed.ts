import { type FileLayout, LT_DEFAULTS } from "../coding/code.js";
import { generationCount, generationOf, isDivided } from "../coding/generations.js";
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
  /** For a code with a field, generations, plain blocks or degrees of its own. Null if there is no formula for it. */
  own?: { mean: number; packets: number } | null;
}

/** Standard deviations beyond which a Poisson number is as good as never found, and the steps of an integral. */
const SPREAD = 10;
const STEPS = 1000;

/** The probability that K + `extra` uniform vectors span. */
export function spanProbability(blocks: number, extra: number, field = 2): number {
  let probability = 1;
  // Factors beyond the first 60 are 1 to a double's precision.
  for (let i = extra + 1; i <= extra + Math.min(blocks, 60); i++) probability *= 1 - 2 ** (-i * Math.log2(field));
  return probability;
}

/** The mean number of uniform vectors beyond K that it takes to span. */
export function meanExcess(blocks: number, field = 2): number {
  let excess = 0;
  for (let missing = 1; missing <= Math.min(blocks, 60); missing++)
    excess += 1 / (2 ** (missing * Math.log2(field)) - 1);
  return excess;
}

/** The probability that a Poisson number of uniform vectors, of this mean, span. */
function spanByPoisson(blocks: number, field: number): (mean: number) => number {
  const short = Array.from({ length: 60 }, (_, extra) => 1 - spanProbability(blocks, extra, field));
  const logFactorials = [0];
  for (let n = 1; n < blocks + short.length; n++) logFactorials.push(logFactorials[n - 1] + Math.log(n));
  return (mean) => {
    let failure = 0;
    for (let n = Math.max(0, Math.floor(mean - SPREAD * Math.sqrt(mean))); n < logFactorials.length; n++)
      failure += Math.exp(n * Math.log(mean) - mean - logFactorials[n]) * (short[n - blocks] ?? 1);
    return mean === 0 ? 0 : Math.max(0, 1 - failure);
  };
}

/**
 * The coupon collector's cost. Let packets come as a Poisson stream of rate 1 for each of n generations. These are then
 * independent, and the mean number of packets is n times the mean time until all span. The time's quantile gives
 * `packets`, a little on the safe side.
 */
function byRandomGenerations(file: FileLayout, failure: number): { mean: number; packets: number } {
  const count = generationCount(file);
  const [whole, last] = [0, count - 1].map((generation) => generationOf(file, generation).blocks);
  const [ofWhole, ofLast] = [whole, last].map((blocks) => spanByPoisson(blocks, file.code.field ?? 2));
  const allSpan = (time: number): number => Math.exp((count - 1) * Math.log(ofWhole(time))) * ofLast(time);
  const from = Math.max(0, whole - SPREAD * Math.sqrt(whole));
  const until = whole + SPREAD * Math.sqrt(whole) + 100;
  const width = (until - from) / STEPS;
  let time = from;
  // Simpson's rule.
  for (let step = 0; step <= STEPS; step++)
    time += (width / 3) * (step % STEPS === 0 ? 1 : step % 2 === 1 ? 4 : 2) * (1 - allSpan(from + step * width));
  let low = from;
  let high = until;
  while (count * (high - low) > 0.01) {
    const middle = (low + high) / 2;
    if (1 - allSpan(middle) > failure) low = middle;
    else high = middle;
  }
  return { mean: count * time, packets: Math.ceil(count * high) };
}

function ownNeeds(file: FileLayout, failure: number): Pick<PacketsNeeded, "own"> {
  const { blocks, code } = file;
  if (code.systematic || (code.name === "lt" && (code.degrees || isDivided(file)))) return { own: null };
  if (isDivided(file)) return { own: byRandomGenerations(file, failure) };
  if (code.field !== 256) return {};
  let extra = 0;
  while (1 - spanProbability(blocks, extra, 256) > failure) extra++;
  return { own: { mean: blocks + meanExcess(blocks, 256), packets: blocks + extra } };
}

/** The LT figures use the file's c and delta, or the defaults if its code is the uniform one. */
export function packetsNeeded(file: FileLayout, failure: number): PacketsNeeded {
  const { blocks, code } = file;
  const { c, delta } = code.name === "lt" ? code : LT_DEFAULTS;
  const { ripple, spike, normaliser } = new RobustSoliton(blocks, c, delta);
  return {
    failure,
    uniform: blocks + Math.ceil(Math.log2(1 / failure)),
    uniformMean: blocks + meanExcess(blocks),
    lt: blocks + Math.max(0, Math.ceil(2 * ripple * Math.log2(ripple / failure))),
    ltByNormaliser: Math.ceil(blocks * normaliser),
    soliton: { ripple, spike, normaliser },
    ...ownNeeds(file, failure),
  };
}
