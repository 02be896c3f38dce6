import type { FileLayout } from "../../src/coding/code.js";
import { type Blocks, SourceBlocks } from "../../src/coding/encoding/source-blocks.js";
import { firstBlockOf, GENERATIONS_A_FILE, generationOf } from "../../src/coding/generations.js";
import { heap } from "../../src/coding/runtime/kernel.js";

/** The files that a host's nodes encode from: as the orchestrator sent them, and as vehicles have solved them. */
export class SourceStore {
  readonly #layouts: readonly FileLayout[];
  readonly #sent = new Map<number, Uint8Array>();
  readonly #originals = new Map<number, SourceBlocks>();
  /** By file and generation. If several vehicles have solved for the same bytes, those are stored once. */
  readonly #solved = new Map<number, SourceBlocks[]>();

  constructor(layouts: readonly FileLayout[]) {
    this.#layouts = layouts;
  }

  add(files: Iterable<[file: number, bytes: Uint8Array]>): void {
    for (const [file, bytes] of files) this.#sent.set(file, bytes);
  }

  /** Only for a node at which the file starts. */
  original(file: number, generation: number): Blocks {
    const layout = this.#layouts[file];
    const whole = this.#originals.get(file) ?? new SourceBlocks(layout, this.#sent.get(file) as Uint8Array);
    this.#originals.set(file, whole);
    this.#sent.delete(file);
    if (generation === 0) return whole;
    return { address: whole.address + firstBlockOf(layout, generation) * layout.blockSize };
  }

  /** `bytes` may lie in the kernel's memory. */
  solved(file: number, generation: number, bytes: Uint8Array): Blocks {
    const key = file * GENERATIONS_A_FILE + generation;
    const known = this.#solved.get(key) ?? [];
    const same = known.find(
      ({ address }) => Buffer.compare(bytes, heap().subarray(address, address + bytes.length)) === 0,
    );
    if (same) return same;
    const blocks = new SourceBlocks(generationOf(this.#layouts[file], generation), bytes.slice());
    this.#solved.set(key, [...known, blocks]);
    return blocks;
  }

  release(): void {
    for (const blocks of [...this.#originals.values(), ...[...this.#solved.values()].flat()]) blocks.release();
    this.#originals.clear();
    this.#solved.clear();
  }
}
