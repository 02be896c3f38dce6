import type { Random } from "../../src/base/random.js";
import type { FileDescription } from "../../src/wire/messages.js";

/** Weights in the leaves of a binary tree, in which every other entry is the sum of its two children. */
class WeightTree {
  readonly #firstLeaf: number;
  readonly #sums: Float64Array;

  constructor(count: number) {
    this.#firstLeaf = 2 ** Math.ceil(Math.log2(Math.max(1, count)));
    this.#sums = new Float64Array(2 * this.#firstLeaf);
  }

  get total(): number {
    return this.#sums[1];
  }

  set(place: number, weight: number): void {
    const sums = this.#sums;
    sums[this.#firstLeaf + place] = weight;
    for (let at = (this.#firstLeaf + place) >> 1; at > 0; at >>= 1) sums[at] = sums[2 * at] + sums[2 * at + 1];
  }

  /** The first place at which the weights add up to more than `target`. */
  find(target: number): number {
    const sums = this.#sums;
    let rest = target;
    let at = 1;
    while (at < this.#firstLeaf) {
      at *= 2;
      if (rest >= sums[at] && sums[at + 1] > 0) rest -= sums[at++];
    }
    return at - this.#firstLeaf;
  }
}

/** Draws by popularity among the files that a node has, and that exist at the time. */
export class Carousel {
  readonly #files: readonly Pick<FileDescription, "at" | "expires" | "popularity">[];
  readonly #random: Random;
  #candidates: readonly number[] = [];
  #weights = new WeightTree(0);
  /** The times at which a candidate is yet to come into being or to expire, the earliest last. */
  #changes: { time: number; place: number }[] = [];

  constructor(files: readonly Pick<FileDescription, "at" | "expires" | "popularity">[], random: Random) {
    this.#files = files;
    this.#random = random;
  }

  /**
   * `had` lists the files that the node has, and may only grow from call to call. Returns undefined if there is none to
   * draw.
   */
  draw(had: readonly number[], time: number): number | undefined {
    if (had.length !== this.#candidates.length) this.#startWith(had);
    for (let next = this.#changes.at(-1); next && next.time <= time; next = this.#changes.at(-1)) {
      const { at, expires, popularity } = this.#files[had[next.place]];
      this.#weights.set(next.place, at <= time && time < expires ? popularity : 0);
      this.#changes.pop();
    }
    const { total } = this.#weights;
    return total > 0 ? had[this.#weights.find(this.#random.double() * total)] : undefined;
  }

  #startWith(had: readonly number[]): void {
    this.#candidates = had;
    this.#weights = new WeightTree(had.length);
    this.#changes = had
      .flatMap((file, place) => [this.#files[file].at, this.#files[file].expires].map((time) => ({ time, place })))
      .filter(({ time }) => time < Infinity)
      .sort((one, other) => Number(one.time < other.time) - Number(one.time > other.time));
  }
}
