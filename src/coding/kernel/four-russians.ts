// The method of four Russians: tabulate every sum of a few rows once, then add one entry instead of those rows.
import { addSelected, STRIP } from "./strip";

const MOST_BITS: usize = 8;
const TABLES = memory.data(8 * 256 * 128, 64);

/** Fills `table` with the 2^bits sums of the `bits` strips at `rows`; entry n sums the rows whose bit is set in n. */
function tabulate(table: usize, rows: usize, stride: usize, bits: usize): void {
  for (let i: usize = 0; i < STRIP; i += 16) v128.store(table + i, i64x2.splat(0));
  for (let bit: usize = 0; bit < bits; bit++) {
    const row = rows + bit * stride;
    const a = v128.load(row, 0);
    const b = v128.load(row, 16);
    const c = v128.load(row, 32);
    const d = v128.load(row, 48);
    const e = v128.load(row, 64);
    const f = v128.load(row, 80);
    const g = v128.load(row, 96);
    const h = v128.load(row, 112);
    const filled = STRIP << bit;
    for (let from = table; from < table + filled; from += STRIP) {
      const to = from + filled;
      v128.store(to, v128.xor(a, v128.load(from, 0)), 0);
      v128.store(to, v128.xor(b, v128.load(from, 16)), 16);
      v128.store(to, v128.xor(c, v128.load(from, 32)), 32);
      v128.store(to, v128.xor(d, v128.load(from, 48)), 48);
      v128.store(to, v128.xor(e, v128.load(from, 64)), 64);
      v128.store(to, v128.xor(f, v128.load(from, 80)), 80);
      v128.store(to, v128.xor(g, v128.load(from, 96)), 96);
      v128.store(to, v128.xor(h, v128.load(from, 112)), 112);
    }
  }
}

/** Adds one entry of each table to each of `count` strips. */
function addEntries(
  targets: usize,
  targetStride: usize,
  selectors: usize,
  selectorStride: usize,
  count: usize,
  bits: usize,
): void {
  const mask: usize = (1 << bits) - 1;
  const tableSize = STRIP << bits;
  const end = TABLES + ((63 + bits) / bits) * tableSize;
  for (let row: usize = 0; row < count; row++) {
    let selector = load<u64>(selectors + row * selectorStride);
    if (selector === 0) continue;
    const target = targets + row * targetStride;
    let a = v128.load(target, 0);
    let b = v128.load(target, 16);
    let c = v128.load(target, 32);
    let d = v128.load(target, 48);
    let e = v128.load(target, 64);
    let f = v128.load(target, 80);
    let g = v128.load(target, 96);
    let h = v128.load(target, 112);
    for (let table = TABLES; table < end; table += tableSize) {
      const entry = table + (usize(selector) & mask) * STRIP;
      selector >>= bits;
      a = v128.xor(a, v128.load(entry, 0));
      b = v128.xor(b, v128.load(entry, 16));
      c = v128.xor(c, v128.load(entry, 32));
      d = v128.xor(d, v128.load(entry, 48));
      e = v128.xor(e, v128.load(entry, 64));
      f = v128.xor(f, v128.load(entry, 80));
      g = v128.xor(g, v128.load(entry, 96));
      h = v128.xor(h, v128.load(entry, 112));
    }
    v128.store(target, a, 0);
    v128.store(target, b, 16);
    v128.store(target, c, 32);
    v128.store(target, d, 48);
    v128.store(target, e, 64);
    v128.store(target, f, 80);
    v128.store(target, g, 96);
    v128.store(target, h, 112);
  }
}

/** The table width in bits that needs the fewest strip operations, or 0 if adding the rows one by one does. */
function cheapestWidth(selectors: usize, selectorStride: usize, count: usize): usize {
  let least: usize = 0;
  let rows: usize = 0;
  for (let row: usize = 0; row < count; row++) {
    const selected = usize(popcnt(load<u64>(selectors + row * selectorStride)));
    least += selected;
    rows += usize(selected > 0);
  }
  let best: usize = 0;
  for (let bits: usize = 4; bits <= MOST_BITS; bits++) {
    // Writing an entry costs about twice as much as adding one.
    const cost: usize = ((63 + bits) / bits) * ((2 << bits) + rows);
    if (cost < least) {
      least = cost;
      best = bits;
    }
  }
  return best;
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
  for (let offset: usize = 0; offset < bytes; offset += STRIP) {
    let table = TABLES;
    for (let first: usize = 0; first < 64; first += bits) {
      tabulate(table, panel + first * panelStride + offset, panelStride, min(bits, 64 - first));
      table += STRIP << bits;
    }
    addEntries(targets + offset, targetStride, selectors, selectorStride, count, bits);
  }
}
