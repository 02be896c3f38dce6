import { countUpTo } from "../base/sorted.js";

/** Luby's robust soliton distribution over the degrees 1 to K. */
export class RobustSoliton {
  /** S = c * sqrt(K) * ln(K / delta), the ripple size that the distribution aims for. */
  readonly ripple: number;
  /** round(K / S), kept within 1 to K. */
  readonly spike: number;
  /** Z: the sum of the weights. K * Z packets let a peeling decoder finish with probability about 1 - delta. */
  readonly normaliser: number;
  /** Entry d - 1 sums the weights of the degrees up to d. */
  readonly #cumulative: Float64Array;

  constructor(blocks: number, c: number, delta: number) {
    this.ripple = c * Math.sqrt(blocks) * Math.log(blocks / delta);
    this.spike = Math.min(blocks, Math.max(1, Math.round(blocks / this.ripple)));
    this.#cumulative = new Float64Array(blocks);
    let sum = 0;
    for (let degree = 1; degree <= blocks; degree++) {
      sum += degree === 1 ? 1 / blocks : 1 / (degree * (degree - 1));
      if (degree < this.spike) sum += this.ripple / (blocks * degree);
      // For a tiny K the ripple can be below delta, where the formula would give a negative weight.
      if (degree === this.spike) sum += (this.ripple / blocks) * Math.max(0, Math.log(this.ripple / delta));
      this.#cumulative[degree - 1] = sum;
    }
    this.normaliser = sum;
  }

  /** The degree at `quantile`, in [0, 1). */
  degreeAt(quantile: number): number {
    return Math.min(this.#cumulative.length, 1 + countUpTo(this.#cumulative, quantile * this.normaliser));
  }
}
