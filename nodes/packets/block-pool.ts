import type { FileLayout } from "../../src/coding/code.js";
import { type Blocks, SourceBlocks } from "../../src/coding/encoding/source-blocks.js";

/** The pool may always have this many bytes. */
const USUAL_BYTES = 128 * 2 ** 20;
/** Beyond that, it keeps the files that were read during the last this many bytes of reading, up to `MOST_BYTES`. */
const RECENT_BYTES = 64 * 2 ** 20;
const MOST_BYTES = 1024 * 2 ** 20;

interface Entry {
  readonly blocks: SourceBlocks;
  readonly room: number;
  /** How many bytes had been read from the pool when this file last was. */
  readAt: number;
}

/** The kernel uses freed memory again only for the same size, so sizes are rounded up to one of four in each doubling. */
function roomFor(bytes: number): number {
  const grain = 2 ** Math.max(0, Math.floor(Math.log2(bytes)) - 2);
  return Math.ceil(bytes / grain) * grain;
}

/** The blocks of the files that a host's nodes are sending. Those of other files are made again when they are needed. */
export class BlockPool {
  readonly #layouts: readonly FileLayout[];
  readonly #bytesOf: (file: number) => Uint8Array;
  /** The least recently read first. */
  readonly #entries = new Map<number, Entry>();
  #size = 0;
  #read = 0;

  constructor(layouts: readonly FileLayout[], bytesOf: (file: number) => Uint8Array) {
    this.#layouts = layouts;
    this.#bytesOf = bytesOf;
  }

  /** The blocks of a file from this byte on. Their address is good until any other blocks of the pool are loaded. */
  blocksOf(file: number, offset: number): Blocks {
    const blocks = {
      address: 0,
      load: (bytes: number): void => {
        blocks.address = this.#load(file, bytes).address + offset;
      },
    };
    return blocks;
  }

  release(): void {
    for (const { blocks } of this.#entries.values()) blocks.release();
    this.#entries.clear();
    this.#size = 0;
  }

  #load(file: number, bytes: number): SourceBlocks {
    const entry = this.#entries.get(file) ?? this.#make(file);
    this.#entries.delete(file);
    this.#entries.set(file, entry);
    this.#read += bytes;
    entry.readAt = this.#read;
    return entry.blocks;
  }

  #make(file: number): Entry {
    const layout = this.#layouts[file];
    const room = roomFor(layout.blocks * layout.blockSize);
    this.#size += room;
    for (const [old, entry] of this.#size > USUAL_BYTES ? this.#entries : []) {
      const isRecent = this.#read - entry.readAt < RECENT_BYTES;
      if (this.#size <= (isRecent ? MOST_BYTES : USUAL_BYTES)) break;
      this.#entries.delete(old);
      this.#size -= entry.room;
      entry.blocks.release();
    }
    return { blocks: new SourceBlocks(layout, this.#bytesOf(file), room), room, readAt: 0 };
  }
}
