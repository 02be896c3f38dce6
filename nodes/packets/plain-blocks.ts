import type { FileLayout } from "../../src/coding/code.js";
import { firstBlockOf, generationCount, generationOf } from "../../src/coding/generations.js";

/** How far a systematic source has come through one file's plain blocks, on one link. */
export class PlainBlocks {
  readonly #file: FileLayout;
  readonly #sent = new Map<number, number>();
  /** All generations before this one are through. */
  #current = 0;

  constructor(file: FileLayout) {
    this.#file = file;
  }

  /** The first block that is left: of a generation, or of all. */
  next(generation?: number): number | undefined {
    if (generation !== undefined) return this.#nextOf(generation);
    for (; this.#current < generationCount(this.#file); this.#current++) {
      const block = this.#nextOf(this.#current);
      if (block !== undefined) return block;
    }
    return undefined;
  }

  #nextOf(generation: number): number | undefined {
    const sent = this.#sent.get(generation) ?? 0;
    if (sent === generationOf(this.#file, generation).blocks) return undefined;
    this.#sent.set(generation, sent + 1);
    return firstBlockOf(this.#file, generation) + sent;
  }
}
