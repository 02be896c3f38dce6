// GF(256), with the polynomial 0x11D. To multiply by a byte is to add those of 1, x, ..., x^7 times the row that its
// bits name, so payloads need only doubling and the binary kernel's sums.
import { addPanel } from "./four-russians";
import { areFew, doubled, multiplyFew } from "./multiples";
import { addListed, copyStrips, STRIP } from "./strip";

const PANEL = memory.data(64 * 128, 64);
/** For each factor: its products with the 16 low nibbles, and with the 16 high ones. */
const NIBBLES = memory.data(256 * 32, 32);
const INVERSES = memory.data(256);
const COUNTS = memory.data(8 * 4, 16);

function product(factor: u32, value: u32): u8 {
  let sum: u32 = 0;
  for (let power = factor, bits = value; bits !== 0; bits >>= 1) {
    if (bits & 1) sum ^= power;
    power = (power << 1) ^ (power & 0x80 ? 0x11d : 0);
  }
  return u8(sum);
}

function tabulate(): void {
  // The powers of x are all the non-zero bytes, and 0x8E is 1 / x.
  for (let n = 0, power: u8 = 1, inverse: u8 = 1; n < 255; n++) {
    store<u8>(INVERSES + power, inverse);
    for (let nibble: u32 = 0; nibble < 16; nibble++) {
      store<u8>(NIBBLES + 32 * usize(power) + nibble, product(power, nibble));
      store<u8>(NIBBLES + 32 * usize(power) + nibble, product(power, nibble << 4), 16);
    }
    power = product(power, 2);
    inverse = product(inverse, 0x8e);
  }
}

/** Writes 1, x, ..., x^7 times each of eight strips. */
function expand(rows: usize, stride: usize): void {
  for (let row: usize = 0; row < 8; row++) {
    for (let i: usize = 0; i < STRIP; i += 32) {
      let a = v128.load(rows + row * stride + i, 0);
      let b = v128.load(rows + row * stride + i, 16);
      for (let to = PANEL + 8 * STRIP * row + i, end = to + 8 * STRIP; to < end; to += STRIP) {
        v128.store(to, a, 0);
        v128.store(to, b, 16);
        a = doubled(a);
        b = doubled(b);
      }
    }
  }
}

/**
 * Writes `count` payloads, each the sum of the `width` blocks times its row of factors. Rows are padded with zeros,
 * and `blocks` is readable, up to a multiple of 8. `strips` has room for `count` strips.
 */
export function multiply256(
  payloads: usize,
  payloadStride: usize,
  factors: usize,
  factorStride: usize,
  count: usize,
  blocks: usize,
  width: usize,
  blockSize: usize,
  strips: usize,
): void {
  if (areFew(count, width)) {
    multiplyFew(payloads, payloadStride, factors, factorStride, count, blocks, width, blockSize, strips);
    return;
  }
  for (let offset: usize = 0; offset < blockSize; offset += STRIP) {
    memory.fill(strips, 0, count * STRIP);
    for (let first: usize = 0; first < width; first += 8) {
      expand(blocks + first * blockSize + offset, blockSize);
      addPanel(strips, STRIP, factors + first, factorStride, count, PANEL, STRIP, STRIP);
    }
    copyStrips(payloads + offset, payloadStride, strips, STRIP, count, blockSize - offset);
  }
}

/**
 * Writes one sum of the `count` rows listed at `addresses`, each times its factor, by Horner's rule on the factors'
 * bits. It changes up to a strip past the end. `lists` has room for 8 * count addresses.
 */
export function sum256(
  target: usize,
  addresses: usize,
  factors: usize,
  count: usize,
  bytes: usize,
  lists: usize,
): void {
  for (let bit: usize = 0; bit < 8; bit++) {
    let listed: usize = 0;
    for (let i: usize = 0; i < count; i++) {
      store<usize>(lists + 4 * (bit * count + listed), load<usize>(addresses + 4 * i));
      listed += (usize(load<u8>(factors + i)) >> bit) & 1;
    }
    store<usize>(COUNTS + 4 * bit, listed);
  }
  for (let strip = target; strip < target + bytes; strip += STRIP) {
    for (let i: usize = 0; i < STRIP; i += 16) v128.store(strip + i, i64x2.splat(0));
    for (let done: usize = 0; done < 8; done++) {
      const bit = usize(7) - done;
      for (let i: usize = 0; i < STRIP; i += 16) v128.store(strip + i, doubled(v128.load(strip + i)));
      addListed(strip, lists + 4 * bit * count, load<usize>(COUNTS + 4 * bit), strip - target);
    }
  }
}

/** `bytes` is a multiple of 16. */
function addMultiple(target: usize, source: usize, factor: u8, bytes: usize): void {
  const low = v128.load(NIBBLES + 32 * usize(factor), 0);
  const high = v128.load(NIBBLES + 32 * usize(factor), 16);
  const mask = i8x16.splat(15);
  for (let i: usize = 0; i < bytes; i += 16) {
    const value = v128.load(source + i);
    const lows = i8x16.swizzle(low, v128.and(value, mask));
    const highs = i8x16.swizzle(high, v128.and(i16x8.shr_u(value, 4), mask));
    v128.store(target + i, v128.xor(v128.load(target + i), v128.xor(lows, highs)));
  }
}

/**
 * One step of Gauss-Jordan inversion in place. Row p of `matrix` is there if byte p of `pivots` is set. It says that
 * block p is the sum of its factors times the payloads that took the pivot columns, and the blocks of the others.
 * Returns the column that `vector` takes, or -1 if it is a sum of those before it. `work` has room for a row.
 */
export function eliminate256(
  matrix: usize,
  pivots: usize,
  width: usize,
  stride: usize,
  vector: usize,
  work: usize,
): i32 {
  if (load<u8>(INVERSES + 1) === 0) tabulate();
  for (let i: usize = 0; i < stride; i += 16)
    v128.store(work + i, v128.andnot(v128.load(vector + i), v128.load(pivots + i)));
  for (let p: usize = 0; p < width; p++) {
    const factor = load<u8>(vector + p) & load<u8>(pivots + p);
    if (factor !== 0) addMultiple(work, matrix + p * stride, factor, stride);
  }
  let column: usize = 0;
  while (column < width && (load<u8>(work + column) & ~load<u8>(pivots + column)) === 0) column++;
  if (column === width) return -1;

  const row = matrix + column * stride;
  const inverse = load<u8>(INVERSES + load<u8>(work + column));
  store<u8>(work + column, 1);
  for (let i: usize = 0; i < stride; i += 16) v128.store(row + i, i64x2.splat(0));
  addMultiple(row, work, inverse, stride);
  // To add a multiple of this clears the factor in `column`, and puts the new one there.
  store<u8>(row + column, inverse ^ 1);
  for (let p: usize = 0; p < width; p++) {
    const factor = load<u8>(matrix + p * stride + column) & load<u8>(pivots + p);
    if (factor !== 0) addMultiple(matrix + p * stride, row, factor, stride);
  }
  store<u8>(row + column, inverse);
  store<u8>(pivots + column, 0xff);
  return i32(column);
}
