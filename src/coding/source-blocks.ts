import type { FileLayout } from "./code.js";
import { allocate, heap, release } from "./kernel.js";

/** The file, in the kernel's memory, where encoders read it. */
export class SourceBlocks {
  readonly address: number;
  readonly size: number;

  constructor(file: FileLayout, content: Uint8Array) {
    // Zeros fill the last block, and then the last panel of 64 blocks.
    this.size = Math.ceil(file.blocks / 64) * 64 * file.blockSize;
    this.address = allocate(this.size);
    heap().set(content, this.address);
    heap().fill(0, this.address + content.length, this.address + this.size);
  }

  release(): void {
    release(this.address, this.size);
  }
}
