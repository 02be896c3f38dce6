import type { FileLayout } from "../../src/coding/code.js";
import { SourceBlocks } from "../../src/coding/source-blocks.js";

/** The files that a host's nodes encode from: as the orchestrator sent them, and as vehicles have solved them. */
export class Library {
  readonly #coded: readonly FileLayout[];
  readonly #sent = new Map<number, Uint8Array>();
  /** A file that several vehicles have solved alike is stored once. */
  readonly #blocks = new Map<string, SourceBlocks>();

  constructor(coded: readonly FileLayout[]) {
    this.#coded = coded;
  }

  stock(files: Iterable<[file: number, bytes: Uint8Array]>): void {
    for (const [file, bytes] of files) this.#sent.set(file, bytes);
  }

  /** Only for a node at which the file starts. */
  original(file: number): SourceBlocks {
    const blocks = this.#keep(String(file), file, () => this.#sent.get(file) as Uint8Array);
    this.#sent.delete(file);
    return blocks;
  }

  /** `bytes` may lie in the kernel's memory. */
  solved(file: number, bytes: Uint8Array, sha256: string | null): SourceBlocks {
    return this.#keep(`${file} ${sha256}`, file, () => bytes.slice());
  }

  release(): void {
    for (const blocks of this.#blocks.values()) blocks.release();
    this.#blocks.clear();
  }

  #keep(key: string, file: number, bytes: () => Uint8Array): SourceBlocks {
    if (!this.#blocks.has(key)) this.#blocks.set(key, new SourceBlocks(this.#coded[file], bytes()));
    return this.#blocks.get(key) as SourceBlocks;
  }
}
