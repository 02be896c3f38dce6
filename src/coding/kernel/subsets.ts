// Sums of random subsets of listed rows. A subset is a bitmap of coins, padded to 32 bits.
import { addRows } from "./multiply";

const LISTED = memory.data(32 * 4, 16);

/** Adds to `target` those rows from `first` to `count` whose coin is set, changing up to a strip past its end. */
export function addSubset(
  target: usize,
  coins: usize,
  addresses: usize,
  first: usize,
  count: usize,
  bytes: usize,
): void {
  let listed: usize = 0;
  for (let row = first; row < count; row++) {
    // No branch on a coin, which the processor would guess wrong half the time.
    store<usize>(LISTED + 4 * listed, load<usize>(addresses + 4 * row));
    listed += (usize(load<u8>(coins + (row >> 3))) >> (row & 7)) & 1;
    if (listed < 16 && row + 1 < count) continue;
    addRows(target, LISTED, listed, bytes);
    listed = 0;
  }
}

const MOST_PATTERNS: usize = 64;
const HEADS = memory.data(64 * 4, 16);

/** Chains the rows that are in the same subsets: HEADS has each pattern's last row, and `earlier` the one before each. */
function chain(earlier: usize, subsets: usize, coins: usize, count: usize): void {
  const subsetSize: usize = 4 * ((count + 31) >> 5);
  memory.fill(HEADS, 0xff, 4 * MOST_PATTERNS);
  for (let row: usize = 0; row < count; row++) {
    let pattern: usize = 0;
    for (let subset: usize = 0; subset < subsets; subset++) {
      pattern |= ((usize(load<u8>(coins + subset * subsetSize + (row >> 3))) >> (row & 7)) & 1) << subset;
    }
    store<i32>(earlier + 4 * row, load<i32>(HEADS + 4 * pattern));
    store<i32>(HEADS + 4 * pattern, i32(row));
  }
}

/**
 * Writes the sums of up to six subsets, and reads each row only once: rows that are in the same subsets are summed
 * first. `bytes` is a multiple of STRIP, and `work` has room for 64 such rows and 2 * count + 6 numbers.
 */
export function sumSubsets(
  sums: usize,
  subsets: usize,
  coins: usize,
  addresses: usize,
  count: usize,
  bytes: usize,
  work: usize,
): void {
  const earlier = work + MOST_PATTERNS * bytes;
  const list = earlier + 4 * count;
  const patterns: usize = 1 << subsets;
  chain(earlier, subsets, coins, count);
  memory.fill(sums, 0, subsets * bytes);
  // A pattern's sum goes to the subset of its highest bit, and to the pattern without that bit.
  for (let pattern = patterns - 1; pattern > 0; pattern--) {
    let listed: usize = 0;
    for (let row = load<i32>(HEADS + 4 * pattern); row >= 0; row = load<i32>(earlier + 4 * row)) {
      store<usize>(list + 4 * listed++, load<usize>(addresses + 4 * row));
    }
    const highest: usize = 31 - clz(pattern);
    for (let bit = highest + 1; bit < subsets; bit++)
      store<usize>(list + 4 * listed++, work + (pattern | (1 << bit)) * bytes);
    memory.fill(work + pattern * bytes, 0, bytes);
    addRows(work + pattern * bytes, list, listed, bytes);
    store<usize>(LISTED, work + pattern * bytes);
    addRows(sums + highest * bytes, LISTED, 1, bytes);
  }
}
