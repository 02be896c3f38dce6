import type { FileLayout } from "../code.js";
import { allocate, heap, makeReadable, release } from "../runtime/kernel.js";

/** Blocks that lie one after another in the kernel's memory. */
export interface Blocks {
  readonly address: number;
  /** Blocks that are freed while they are not in use have this. Call it before reading `address`, to use this many bytes. */
  load?(bytes: number): void;
}

/** A file or a generation, in the kernel's memory, where encoders read it. */
export class SourceBlocks implements Blocks {
  readonly address: number;
  readonly #size: number;

  /** `room` is the memory that it takes, which is at least that of its blocks. */
  constructor({ blocks, blockSize }: FileLayout, content: Uint8Array, room = blocks * blockSize) {
    this.#size = room;
    this.address = allocate(this.#size);
    // Encoding reads whole panels of 64 blocks, and uses nothing of what lies beyond the last block.
    makeReadable(this.address + this.#size + 64 * blockSize);
    heap().set(content, this.address);
    heap().fill(0, this.address + content.length, this.address + this.#size);
  }

  release(): void {
    release(this.address, this.#size);
  }
}
