import type { LinkEnd } from "../radio/link-end.js";

/** What an infostation has of a file that it fetches, or has fetched. */
export class FetchedCopy {
  readonly file: number;
  /** The link over which the blocks come. */
  source: LinkEnd | undefined;
  /** How many vehicles it is being sent to. */
  users = 0;
  /** The blocks in the order in which they have arrived. It is empty if the file was there from the start. */
  readonly order: number[] = [];
  /** For each block, whether it has arrived. Undefined once all have. */
  #arrived: Uint8Array | undefined;

  constructor(file: number, blocks: number, isWhole: boolean) {
    this.file = file;
    this.#arrived = isWhole ? undefined : new Uint8Array(blocks);
  }

  get isWhole(): boolean {
    return this.#arrived === undefined;
  }

  /** The blocks that have yet to arrive, starting with those of `first`. */
  lacking(first: readonly number[]): number[] {
    const arrived = this.#arrived ?? [];
    return [...new Set([...first, ...arrived.keys()])].filter((block) => arrived[block] === 0);
  }

  /** Says whether the block is new. */
  add(block: number): boolean {
    const arrived = this.#arrived;
    if (arrived?.[block] !== 0) return false;
    arrived[block] = 1;
    if (this.order.push(block) === arrived.length) this.#arrived = undefined;
    return true;
  }
}
