const PAGE_BYTES = 2 ** 20;
/** No UTF-16 code unit takes more bytes than this in UTF-8. */
const MOST_BYTES_A_UNIT = 3;

/**
 * The lines of the nodes' logs that have yet to be written. They wait as bytes, because a large run has hundreds of
 * megabytes of them, and the garbage collector lets its heap grow to several times what is in it.
 */
export class LogBatch {
  /** How many bytes it holds. */
  size = 0;
  readonly #pages: Buffer[] = [];
  #usedOfLast = 0;
  /** By node, three numbers for each piece of its log: the page, and where in that the piece starts and ends. */
  readonly #pieces = new Map<string, number[]>();

  add(id: string, lines: string): void {
    const mostBytes = MOST_BYTES_A_UNIT * lines.length;
    if (this.#usedOfLast + mostBytes > (this.#pages.at(-1)?.length ?? -1)) {
      this.#pages.push(Buffer.allocUnsafe(Math.max(PAGE_BYTES, Buffer.byteLength(lines))));
      this.#usedOfLast = 0;
    }
    const page = this.#pages.length - 1;
    const start = this.#usedOfLast;
    this.#usedOfLast += this.#pages[page].write(lines, start);
    this.size += this.#usedOfLast - start;
    const pieces = this.#pieces.get(id) ?? [];
    pieces.push(page, start, this.#usedOfLast);
    this.#pieces.set(id, pieces);
  }

  *byNode(): Generator<[id: string, log: Uint8Array]> {
    for (const [id, pieces] of this.#pieces) {
      const parts: Uint8Array[] = [];
      for (let at = 0; at < pieces.length; at += 3)
        parts.push(this.#pages[pieces[at]].subarray(pieces[at + 1], pieces[at + 2]));
      yield [id, Buffer.concat(parts)];
    }
  }
}
