// Gaussian elimination that keeps its work as an LU factorisation, in place. Row c of the matrix belongs to the
// packet whose pivot is column c. Its bits from c up are U. Its bits below c are L: the rows that were added to it.
// Only earlier packets are ever added to later ones, so a batch gives the verdicts that single packets would.
import { addPanel } from "./four-russians";
import { addSelected } from "./strip";

const FULL: u64 = u64.MAX_VALUE;
const SELECTOR_TABLES = memory.data(8 * 256 * 8, 64);
/** Below this many rows, filling SELECTOR_TABLES costs more than it saves. */
const ROWS_WORTH_TABLES: usize = 128;

/**
 * Cancels the low bits of `word` with the panel's pivot rows, up to the first bit that has none.
 * Each cancelled bit stays set, as the record that its row was added.
 */
function reduce(word: u64, pivots: u64, panel: usize, stride: usize): u64 {
  let result = word;
  let rest = word;
  while (rest !== 0) {
    const bit = ctz(rest);
    if (((pivots >> bit) & 1) === 0) break;
    const above = (FULL << bit) << 1;
    result ^= load<u64>(panel + usize(bit) * stride) & above;
    rest = result & above;
  }
  return result;
}

/**
 * `reduce` with all 64 pivots present. It reads every row, but no read waits for another, which is what counts for a
 * few rows against a matrix that has left the cache.
 */
function reduceFully(word: u64, panel: usize, stride: usize): u64 {
  let result = word;
  let row = panel;
  for (let bit: u64 = 0; bit < 63; bit++) {
    const isSet = u64(i64(result << (63 - bit)) >> 63);
    result ^= load<u64>(row) & (FULL << (bit + 1)) & isSet;
    row += stride;
  }
  return result;
}

/** With all 64 pivots present, `reduce` is linear in the word, and so can be tabulated byte by byte. */
function tabulateReduction(panel: usize, stride: usize): void {
  for (let bit: usize = 0; bit < 64; bit++) {
    const table = SELECTOR_TABLES + (bit >> 3) * 2048;
    const image = reduce(u64(1) << bit, FULL, panel, stride);
    const filled: usize = 8 << (bit & 7);
    for (let i: usize = 0; i < filled; i += 8) store<u64>(table + filled + i, load<u64>(table + i) ^ image);
  }
}

function reduceByTables(word: u64): u64 {
  let result: u64 = 0;
  for (let byte: usize = 0; byte < 8; byte++) {
    result ^= load<u64>(SELECTOR_TABLES + byte * 2048 + 8 * (usize(word >> (8 * byte)) & 255));
  }
  return result;
}

/**
 * Takes `count` new rows into the matrix, and writes each one's pivot column to `columns`, or -1 if it depends on
 * the rows before it. `pivots` is the bitmap of the columns that have a row. Rows are `stride` bytes: `words` 64-bit
 * words, then a strip of slack. `selectors` is scratch space for `count` words.
 */
export function eliminate(
  matrix: usize,
  pivots: usize,
  words: usize,
  stride: usize,
  rows: usize,
  count: usize,
  columns: usize,
  selectors: usize,
): void {
  memory.fill(columns, 0xff, 4 * count);
  let first: usize = 0;
  for (let word: usize = 0; word < words && first < count; word++) {
    const panel = matrix + 64 * word * stride + 8 * word;
    const tail: usize = 8 * (words - word - 1);
    let present = load<u64>(pivots + 8 * word);
    let tabulated = false;
    for (let i = first; i < count; i++) {
      store<u64>(selectors + 8 * i, 0);
      if (load<i32>(columns + 4 * i) >= 0) continue;
      if (!tabulated && present === FULL && count - i >= ROWS_WORTH_TABLES) {
        tabulateReduction(panel, stride);
        tabulated = true;
      }
      const at = rows + i * stride + 8 * word;
      let reduced = load<u64>(at);
      if (tabulated) reduced = reduceByTables(reduced);
      else if (present === FULL && reduced !== 0) reduced = reduceFully(reduced, panel, stride);
      else reduced = reduce(reduced, present, panel, stride);
      store<u64>(at, reduced);
      const free = reduced & ~present;
      if (free === 0) {
        store<u64>(selectors + 8 * i, reduced);
        continue;
      }
      const bit = ctz(free);
      const column: usize = 64 * word + usize(bit);
      addSelected(at + 8, tail, panel + 8, stride, reduced & ~(FULL << bit));
      memory.copy(matrix + column * stride, rows + i * stride, 8 * words);
      store<i32>(columns + 4 * i, i32(column));
      present |= u64(1) << bit;
    }
    store<u64>(pivots + 8 * word, present);
    while (first < count && load<i32>(columns + 4 * first) >= 0) first++;
    const tails = rows + first * stride + 8 * word + 8;
    if (tail > 0) addPanel(tails, stride, selectors + 8 * first, 8, count - first, panel + 8, stride, tail);
  }
}
