// The method of four Russians: tabulate every sum of a few rows once, then add one entry instead of those rows.

import { passOfEight, passOfSix, TABLES } from "./passes";
import { addSelected, HALF } from "./strip";

/** Fills `table` with the 2^bits sums of the `bits` half strips at `rows`; entry n sums the rows whose bit is set in n. */
function tabulate(table: usize, rows: usize, stride: usize, bits: usize): void {
  for (let i: usize = 0; i < HALF; i += 16) v128.store(table + i, i64x2.splat(0));
  for (let bit: usize = 0; bit < bits; bit++) {
    const row = rows + bit * stride;
    const a = v128.load(row, 0);
    const b = v128.load(row, 16);
    const c = v128.load(row, 32);
    const d = v128.load(row, 48);
    const filled = HALF << bit;
    for (let from = table; from < table + filled; from += HALF) {
      const to = from + filled;
      v128.store(to, v128.xor(a, v128.load(from, 0)), 0);
      v128.store(to, v128.xor(b, v128.load(from, 16)), 16);
      v128.store(to, v128.xor(c, v128.load(from, 32)), 32);
      v128.store(to, v128.xor(d, v128.load(from, 48)), 48);
    }
  }
}

/** The width of the smallest tables that need the fewest strip operations, or 0 if adding the rows one by one does. */
function cheapestWidth(selectors: usize, selectorStride: usize, count: usize): usize {
  // Of many rows, a sample says enough.
  const apart = max<usize>(1, count / 32);
  let selected: usize = 0;
  let rows: usize = 0;
  for (let row: usize = 0; row < count; row += apart) {
    const bits = usize(popcnt(load<u64>(selectors + row * selectorStride)));
    selected += apart * bits;
    rows += apart * usize(bits > 0);
  }
  // Writing an entry costs about twice as much as adding one, and a pass reads and writes each target.
  const byFive: usize = 2 * 512 + 16 * rows;
  const byEight: usize = 2 * 2048 + 10 * rows;
  if (selected + 2 * rows <= min(byFive, byEight)) return 0;
  return byFive <= byEight ? 5 : 8;
}

/** For each of `count` targets, adds to its first `bytes` those of the 64 rows at `panel` that its selector names. */
export function addPanel(
  targets: usize,
  targetStride: usize,
  selectors: usize,
  selectorStride: usize,
  count: usize,
  panel: usize,
  panelStride: usize,
  bytes: usize,
): void {
  const bits = cheapestWidth(selectors, selectorStride, count);
  if (bits === 0) {
    for (let row: usize = 0; row < count; row++) {
      addSelected(targets + row * targetStride, bytes, panel, panelStride, load<u64>(selectors + row * selectorStride));
    }
    return;
  }
  const rowsAPass: usize = bits === 8 ? 64 : 32;
  for (let offset: usize = 0; offset < bytes; offset += HALF) {
    for (let first: usize = 0; first < 64; first += rowsAPass) {
      for (let row: usize = 0, table = TABLES; row < rowsAPass; ) {
        const width: usize = bits === 5 && row >= 20 ? 6 : bits;
        tabulate(table, panel + (first + row) * panelStride + offset, panelStride, width);
        table += HALF << width;
        row += width;
      }
      const part = selectors + (first >> 3);
      if (bits === 8) passOfEight(targets + offset, targetStride, part, selectorStride, count);
      else passOfSix(targets + offset, targetStride, part, selectorStride, count);
    }
  }
}
