import { seededContent } from "../../src/base/random.js";
import type { FileLayout } from "../../src/coding/code.js";
import { type Blocks, SourceBlocks } from "../../src/coding/encoding/source-blocks.js";
import { firstBlockOf, GENERATIONS_A_FILE, generationCount, generationOf } from "../../src/coding/generations.js";
import { heap } from "../../src/coding/runtime/kernel.js";
import type { Settings } from "../../src/wire/messages.js";
import { BlockPool } from "./block-pool.js";

const NO_BYTES = new Uint8Array(0);

/** The bytes of a host's files: as the orchestrator sent them or the seed gives them, and as nodes have received them. */
export class SourceStore {
  readonly #layouts: readonly FileLayout[];
  readonly #settings: Pick<Settings, "seed" | "files">;
  /** The bytes that the whole copies of each file share. The collector frees them when the last copy has gone. */
  readonly #shared = new Map<number, WeakRef<Uint8Array>>();
  /** The generated messages that have blocks in the kernel's memory. */
  readonly #expiring = new Set<number>();
  readonly #sent = new Map<number, Uint8Array>();
  readonly #originals = new Map<number, SourceBlocks>();
  /** By file and generation. If several vehicles have solved for the same bytes, those are stored once. */
  readonly #solved = new Map<number, SourceBlocks[]>();
  readonly #pool: BlockPool;

  constructor(layouts: readonly FileLayout[], settings: Pick<Settings, "seed" | "files">) {
    this.#settings = settings;
    this.#layouts = layouts;
    this.#pool = new BlockPool(layouts, (file) => this.bytesOf(file));
  }

  add(files: Iterable<[file: number, bytes: Uint8Array]>): void {
    for (const [file, bytes] of files) this.#sent.set(file, bytes);
  }

  /** Only for a node at which the file starts, or that has received it whole. The result must not be changed. */
  bytesOf(file: number): Uint8Array {
    const { size } = this.#layouts[file];
    if (size === 0) return NO_BYTES;
    const known = this.#sent.get(file) ?? this.#shared.get(file)?.deref();
    if (known) return known;
    const { seed, files } = this.#settings;
    const address = this.#originals.get(file)?.address;
    const bytes =
      address === undefined ? seededContent(seed, files[file].id, size) : heap().slice(address, address + size);
    if (!files[file].isPooled) this.#shared.set(file, new WeakRef(bytes));
    return bytes;
  }

  /** Takes the bytes of a whole copy that has arrived, and returns those that this host already has, if they are equal. */
  share(file: number, arrived: Uint8Array): Uint8Array {
    const known = this.#shared.get(file)?.deref();
    if (known && Buffer.compare(known, arrived) === 0) return known;
    if (!known) this.#shared.set(file, new WeakRef(arrived));
    return arrived;
  }

  /** Only for a node at which the file starts, or that has received these very bytes. */
  original(file: number, generation: number): Blocks {
    const layout = this.#layouts[file];
    const offset = firstBlockOf(layout, generation) * layout.blockSize;
    if (this.#settings.files[file].isPooled && layout.size > 0) return this.#pool.blocksOf(file, offset);
    const whole = this.#originals.get(file) ?? new SourceBlocks(layout, this.bytesOf(file));
    if (this.#settings.files[file].isGenerated) this.#expiring.add(file);
    this.#originals.set(file, whole);
    this.#sent.delete(file);
    if (generation === 0) return whole;
    return { address: whole.address + offset };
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
    if (this.#settings.files[file].isGenerated) this.#expiring.add(file);
    return blocks;
  }

  /** Frees the blocks of the generated messages that have expired. No packet of those can be sent any more. */
  releaseBefore(time: number): void {
    for (const file of this.#expiring) {
      if (this.#settings.files[file].expires >= time) continue;
      this.#expiring.delete(file);
      this.#originals.get(file)?.release();
      this.#originals.delete(file);
      for (let generation = 0; generation < generationCount(this.#layouts[file]); generation++) {
        const key = file * GENERATIONS_A_FILE + generation;
        for (const blocks of this.#solved.get(key) ?? []) blocks.release();
        this.#solved.delete(key);
      }
    }
  }

  release(): void {
    for (const blocks of [...this.#originals.values(), ...[...this.#solved.values()].flat()]) blocks.release();
    this.#pool.release();
    this.#originals.clear();
    this.#solved.clear();
  }
}
