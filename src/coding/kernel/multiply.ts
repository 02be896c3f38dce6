import { addPanel } from "./four-russians";
import { addListed, copyStrips, STRIP } from "./strip";

/**
 * Writes `count` payloads, each the sum of the blocks that its bitmap of `words` 64-bit words names.
 * `blocks` is readable up to 64 * words blocks, and `strips` has room for `count` strips.
 */
export function multiply(
  payloads: usize,
  payloadStride: usize,
  bitmaps: usize,
  words: usize,
  count: usize,
  blocks: usize,
  blockSize: usize,
  strips: usize,
): void {
  for (let offset: usize = 0; offset < blockSize; offset += STRIP) {
    memory.fill(strips, 0, count * STRIP);
    for (let word: usize = 0; word < words; word++) {
      const panel = blocks + 64 * word * blockSize + offset;
      addPanel(strips, STRIP, bitmaps + 8 * word, 8 * words, count, panel, blockSize, STRIP);
    }
    copyStrips(payloads + offset, payloadStride, strips, STRIP, count, blockSize - offset);
  }
}

/** Rows to add in one pass over the target: few enough that the cache fetches ahead along each. */
const ROWS_A_PASS: usize = 16;

/** Adds the `count` rows listed at `addresses` to `target`, changing up to a strip past its end. */
export function addRows(target: usize, addresses: usize, count: usize, bytes: usize): void {
  for (let first: usize = 0; first < count; first += ROWS_A_PASS) {
    const rows = min(ROWS_A_PASS, count - first);
    for (let offset: usize = 0; offset < bytes; offset += STRIP) {
      addListed(target + offset, addresses + 4 * first, rows, offset);
    }
  }
}

const LISTED = memory.data(16 * 4, 16);

/** The same for the blocks whose numbers are listed at `columns`, but for the block `except`. */
export function addBlocks(
  target: usize,
  columns: usize,
  count: usize,
  except: i32,
  blocks: usize,
  blockSize: usize,
): void {
  let listed: usize = 0;
  for (let i: usize = 0; i < count; i++) {
    const column = load<i32>(columns + 4 * i);
    if (column !== except) store<usize>(LISTED + 4 * listed++, blocks + usize(column) * blockSize);
    if (listed < ROWS_A_PASS && i + 1 < count) continue;
    addRows(target, LISTED, listed, blockSize);
    listed = 0;
  }
}

/** A typed array's copyWithin costs several times as much for one block. */
export function copy(to: usize, from: usize, bytes: usize): void {
  memory.copy(to, from, bytes);
}
