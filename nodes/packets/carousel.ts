import type { Random } from "../../src/base/random.js";
import { Urn } from "../../src/content/urn.js";
import type { FileDescription } from "../../src/wire/messages.js";

/** Draws by popularity among the files that a node has, and that exist at the time. */
export class Carousel {
  readonly #files: readonly FileDescription[];
  readonly #random: Random;
  #candidates: readonly number[] = [];
  #present: number[] = [];
  #urn = new Urn([]);
  #until = -Infinity;

  constructor(files: readonly FileDescription[], random: Random) {
    this.#files = files;
    this.#random = random;
  }

  /**
   * `had` lists the files that the node has, and may only grow from call to call. Returns undefined if there is none to
   * draw.
   */
  draw(had: readonly number[], time: number): number | undefined {
    if (time >= this.#until || had.length !== this.#candidates.length) {
      const files = this.#files;
      const changes = had.flatMap((file) => [files[file].at, files[file].expires]);
      this.#candidates = had;
      this.#until = changes.reduce((next, change) => (change > time && change < next ? change : next), Infinity);
      this.#present = had.filter(
        (file) => files[file].at <= time && time < files[file].expires && files[file].popularity > 0,
      );
      this.#urn = new Urn(this.#present.map((file) => files[file].popularity));
    }
    return this.#present.length > 0 ? this.#present[this.#urn.one(this.#random)] : undefined;
  }
}
