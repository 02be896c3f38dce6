import type { FileLayout } from "../../src/coding/code.js";
import { SourceBlocks } from "../../src/coding/source-blocks.js";

/** What a host's vehicles have solved, to encode from. Files with the same SHA-256 are stored once. */
export class SolvedFiles {
  readonly #files = new Map<string | null, SourceBlocks>();

  /** `file` may lie in the kernel's memory. */
  keep(layout: FileLayout, file: Uint8Array, sha256: string | null): SourceBlocks {
    if (!this.#files.has(sha256)) this.#files.set(sha256, new SourceBlocks(layout, file.slice()));
    return this.#files.get(sha256) as SourceBlocks;
  }

  release(): void {
    for (const source of this.#files.values()) source.release();
    this.#files.clear();
  }
}
