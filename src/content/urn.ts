// Which files a vehicle draws.
import type { Random } from "../base/random.js";
import { countUpTo } from "../base/sorted.js";

/** Draws in a row that may hit what is already taken, before the rest are ranked instead. */
const MOST_MISSES = 30;

/** Draws by weight, without putting back. */
export class Urn {
  readonly #weights: readonly number[];
  readonly #cumulative: Float64Array;

  constructor(weights: readonly number[]) {
    let sum = 0;
    this.#weights = weights;
    this.#cumulative = Float64Array.from(weights, (weight) => {
      sum += weight;
      return sum;
    });
  }

  /** One index. Some weight must be above 0. */
  one(random: Random): number {
    const cumulative = this.#cumulative;
    return Math.min(cumulative.length - 1, countUpTo(cumulative, random.double() * cumulative[cumulative.length - 1]));
  }

  /** Up to `count` different indexes, of those that are `allowed`. */
  some(count: number, allowed: (index: number) => boolean, random: Random): number[] {
    const drawn = new Set<number>();
    const isFree = (index: number): boolean => this.#weights[index] > 0 && !drawn.has(index) && allowed(index);
    for (let misses = 0; drawn.size < count && misses < MOST_MISSES; ) {
      const index = this.one(random);
      misses = isFree(index) && drawn.add(index) ? 0 : misses + 1;
    }
    if (drawn.size === count) return [...drawn];
    // The order of exponential times, at rates that are the weights, is that of such draws.
    const rest = this.#weights.flatMap((weight, index) =>
      isFree(index) ? [[-Math.log(random.double()) / weight, index]] : [],
    );
    return [...drawn, ...rest.sort(([one], [other]) => one - other).map(([, index]) => index)].slice(0, count);
  }
}
