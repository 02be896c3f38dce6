// Over GF(256): a few payloads at once, from tables of 0 to 15 times each block.
import { HALF, STRIP } from "./strip";

const TABULATED_ROWS: usize = 16;
/** For each of those rows, 16 half strips, of which the first stays zero. */
const MULTIPLES = memory.data(16 * 16 * 64, 64);
const MOST_PAYLOADS: usize = 128;
const MOST_FACTORS: usize = 8192;
/** For each factor, where among the multiples its two nibbles point. */
const PLACES = memory.data(4 * 8192, 64);

export function areFew(count: usize, width: usize): bool {
  return count <= MOST_PAYLOADS && count * width <= MOST_FACTORS;
}

export function doubled(bytes: v128): v128 {
  return v128.xor(i8x16.add(bytes, bytes), v128.and(i8x16.lt_s(bytes, i8x16.splat(0)), i8x16.splat(0x1d)));
}

/** The low nibble only moves up. The table has what each high one comes to. */
function sixteenTimes(bytes: v128): v128 {
  const table = i8x16(
    0,
    0x1d,
    0x3a,
    0x27,
    0x74,
    0x69,
    0x4e,
    0x53,
    -0x18,
    -0x0b,
    -0x2e,
    -0x31,
    -0x64,
    -0x7f,
    -0x5a,
    -0x45,
  );
  const low = i8x16.splat(15);
  return v128.xor(i16x8.shl(v128.and(bytes, low), 4), i8x16.swizzle(table, v128.and(i16x8.shr_u(bytes, 4), low)));
}

/** Writes 0 to 15 times half a strip of each of `count` rows. */
function tabulateMultiples(rows: usize, stride: usize, count: usize): void {
  for (let row: usize = 0; row < count; row++) {
    for (let i: usize = 0; i < HALF; i += 16) {
      const to = MULTIPLES + 16 * HALF * row + i;
      const one = v128.load(rows + row * stride + i);
      const two = doubled(one);
      const three = v128.xor(two, one);
      const four = doubled(two);
      const eight = doubled(four);
      v128.store(to, one, 64);
      v128.store(to, two, 128);
      v128.store(to, three, 192);
      const twelve = v128.xor(eight, four);
      v128.store(to, four, 256);
      v128.store(to, v128.xor(four, one), 320);
      v128.store(to, v128.xor(four, two), 384);
      v128.store(to, v128.xor(four, three), 448);
      v128.store(to, eight, 512);
      v128.store(to, v128.xor(eight, one), 576);
      v128.store(to, v128.xor(eight, two), 640);
      v128.store(to, v128.xor(eight, three), 704);
      v128.store(to, twelve, 768);
      v128.store(to, v128.xor(twelve, one), 832);
      v128.store(to, v128.xor(twelve, two), 896);
      v128.store(to, v128.xor(twelve, three), 960);
    }
  }
}

/** Adds to the two halves of a strip the multiples that the factors' low nibbles name, and those that the high ones do. */
function addMultiples(sums: usize, places: usize, count: usize): void {
  let a = v128.load(sums, 0);
  let b = v128.load(sums, 16);
  let c = v128.load(sums, 32);
  let d = v128.load(sums, 48);
  let e = v128.load(sums, 64);
  let f = v128.load(sums, 80);
  let g = v128.load(sums, 96);
  let h = v128.load(sums, 112);
  for (let place = places; place < places + 4 * count; place += 4) {
    const low = usize(load<u16>(place, 0));
    const high = usize(load<u16>(place, 2));
    a = v128.xor(a, v128.load(low, MULTIPLES + 0));
    b = v128.xor(b, v128.load(low, MULTIPLES + 16));
    c = v128.xor(c, v128.load(low, MULTIPLES + 32));
    d = v128.xor(d, v128.load(low, MULTIPLES + 48));
    e = v128.xor(e, v128.load(high, MULTIPLES + 0));
    f = v128.xor(f, v128.load(high, MULTIPLES + 16));
    g = v128.xor(g, v128.load(high, MULTIPLES + 32));
    h = v128.xor(h, v128.load(high, MULTIPLES + 48));
  }
  v128.store(sums, a, 0);
  v128.store(sums, b, 16);
  v128.store(sums, c, 32);
  v128.store(sums, d, 48);
  v128.store(sums, e, 64);
  v128.store(sums, f, 80);
  v128.store(sums, g, 96);
  v128.store(sums, h, 112);
}

/** The same as `multiply256`, with tables that are small enough for a few payloads to pay for. */
export function multiplyFew(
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
  for (let row: usize = 0; row < count; row++) {
    for (let column: usize = 0; column < width; column++) {
      const factor = usize(load<u8>(factors + row * factorStride + column));
      const table = (column % TABULATED_ROWS) * 16 * HALF;
      store<u16>(PLACES + 4 * (row * width + column), table + (factor & 15) * HALF, 0);
      store<u16>(PLACES + 4 * (row * width + column), table + (factor >> 4) * HALF, 2);
    }
  }
  for (let offset: usize = 0; offset < blockSize; offset += HALF) {
    memory.fill(strips, 0, count * STRIP);
    for (let first: usize = 0; first < width; first += TABULATED_ROWS) {
      const rows = min(TABULATED_ROWS, width - first);
      tabulateMultiples(blocks + first * blockSize + offset, blockSize, rows);
      for (let row: usize = 0; row < count; row++)
        addMultiples(strips + row * STRIP, PLACES + 4 * (row * width + first), rows);
    }
    const isWhole = offset + HALF <= blockSize;
    for (let row: usize = 0; row < count; row++) {
      const sums = strips + row * STRIP;
      const target = payloads + row * payloadStride + offset;
      for (let i: usize = 0; i < HALF; i += 16) {
        const high = sixteenTimes(v128.load(sums + HALF + i));
        v128.store((isWhole ? target : sums) + i, v128.xor(v128.load(sums + i), high));
      }
      if (!isWhole) memory.copy(target, sums, blockSize - offset);
    }
  }
}
