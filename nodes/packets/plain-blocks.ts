// The order in which a source with a systematic code sends its plain blocks.
import type { FileLayout } from "../../src/coding/code.js";
import { firstBlockOf, generationCount, generationOf } from "../../src/coding/generations.js";
import type { HeldPacket } from "./packet.js";

/** How far a source has come through one file's plain blocks. */
class Progress {
  /** The blocks that were sent, by generation. */
  readonly sent = new Map<number, number>();
  /** All generations before this one are finished. */
  current = 0;
}

function progressIn(byFile: Map<number, Progress>, file: number): Progress {
  if (!byFile.has(file)) byFile.set(file, new Progress());
  return byFile.get(file) as Progress;
}

/**
 * Each link gets the plain blocks in order. A block that was broadcast is skipped on every link, for as long as a
 * vehicle that heard a broadcast is still linked, because it would reach that vehicle a second time.
 */
export class PlainBlocks {
  /** The link whose slot is being filled. A packet that is encoded at any other time is no plain block. */
  link: object | undefined;
  readonly #files: readonly FileLayout[];
  readonly #byLink = new WeakMap<object, Map<number, Progress>>();
  readonly #broadcast = new Map<number, Progress>();
  /** When the last of the links that heard a broadcast closes. */
  #listenedUntil = -Infinity;

  constructor(files: readonly FileLayout[]) {
    this.#files = files;
  }

  /** The first block that is left for the link: of a generation, or of the whole file. */
  next(time: number, file: number, generation?: number): number | undefined {
    const { link } = this;
    if (!link) return undefined;
    if (time > this.#listenedUntil && this.#broadcast.size > 0) this.#broadcast.clear();
    const progress = this.#progressOf(link, file);
    if (generation !== undefined) return this.#nextOf(progress, file, generation);
    for (; progress.current < generationCount(this.#files[file]); progress.current++) {
      const block = this.#nextOf(progress, file, progress.current);
      if (block !== undefined) return block;
    }
    return undefined;
  }

  /** The packet that was chosen for `link` goes to links of which the last closes at `listenedUntil`. */
  noteBroadcast(link: object, { file, generation }: HeldPacket, listenedUntil: number): void {
    const onLink = this.#progressOf(link, file).sent.get(generation) ?? 0;
    const { sent } = progressIn(this.#broadcast, file);
    sent.set(generation, Math.max(onLink, sent.get(generation) ?? 0));
    this.#listenedUntil = listenedUntil;
  }

  #progressOf(link: object, file: number): Progress {
    if (!this.#byLink.has(link)) this.#byLink.set(link, new Map());
    return progressIn(this.#byLink.get(link) as Map<number, Progress>, file);
  }

  #nextOf(progress: Progress, file: number, generation: number): number | undefined {
    const layout = this.#files[file];
    const broadcast = this.#broadcast.get(file)?.sent.get(generation) ?? 0;
    const sent = Math.max(progress.sent.get(generation) ?? 0, broadcast);
    if (sent === generationOf(layout, generation).blocks) return undefined;
    progress.sent.set(generation, sent + 1);
    return firstBlockOf(layout, generation) + sent;
  }
}
