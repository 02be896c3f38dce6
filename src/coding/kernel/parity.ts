// 128 parity checks that every row of a matrix passes, as one SIMD register a column. A vector that fails one is no sum
// of the rows. Finding that takes a tenth of the time of eliminating the vector, and leaves the matrix out of the cache.

const TABLES = memory.data(8 * 256 * 16, 64);

/** Any mix will do that is far from linear over GF(2). */
function scrambled(number: u32): u32 {
  let bits: u32 = (number + 1) * 0x9e3779b1;
  bits = (bits ^ (bits >> 16)) * 0x85ebca6b;
  bits = (bits ^ (bits >> 13)) * 0xc2b2ae35;
  return bits ^ (bits >> 16);
}

/** The sum of those of the 64 registers at `checks` whose bit is set. */
function sumAt(checks: usize, bits: u64): v128 {
  let sum = i64x2.splat(0);
  for (let rest = bits; rest !== 0; rest &= rest - 1) sum = v128.xor(sum, v128.load(checks + 16 * usize(ctz(rest))));
  return sum;
}

function tabulate(checks: usize): void {
  for (let bit: usize = 0; bit < 64; bit++) {
    const table = TABLES + (bit >> 3) * 4096;
    const column = v128.load(checks + 16 * bit);
    const filled: usize = 16 << (bit & 7);
    for (let i: usize = 0; i < filled; i += 16) v128.store(table + filled + i, v128.xor(column, v128.load(table + i)));
  }
}

/**
 * Draws checks for the matrix of `eliminate`: arbitrary in the free columns, and solved for in those with a pivot.
 * They cover its first `words`, which need not be all.
 */
export function drawChecks(checks: usize, matrix: usize, pivots: usize, words: usize, stride: usize): void {
  memory.fill(checks, 0, 1024 * words);
  for (let word = words; word-- > 0; ) {
    const present = load<u64>(pivots + 8 * word);
    const panel = checks + 1024 * word;
    for (let bit: usize = 64; bit-- > 0; ) {
      const column: usize = 64 * word + bit;
      if (((present >> bit) & 1) === 0) {
        for (let at: usize = 16 * column; at < 16 * column + 16; at += 4) store<u32>(checks + at, scrambled(u32(at)));
      } else {
        const above = load<u64>(matrix + column * stride + 8 * word) & ((u64.MAX_VALUE << bit) << 1);
        v128.store(panel + 16 * bit, v128.xor(v128.load(panel + 16 * bit), sumAt(panel, above)));
      }
    }
    tabulate(panel);
    for (let earlier: usize = 0; earlier < word; earlier++) {
      for (let rest = load<u64>(pivots + 8 * earlier); rest !== 0; rest &= rest - 1) {
        const column: usize = 64 * earlier + usize(ctz(rest));
        const bits = load<u64>(matrix + column * stride + 8 * word);
        let sum = v128.load(checks + 16 * column);
        for (let byte: usize = 0; byte < 8; byte++) {
          sum = v128.xor(sum, v128.load(TABLES + byte * 4096 + 16 * (usize(bits >> (8 * byte)) & 255)));
        }
        v128.store(checks + 16 * column, sum);
      }
    }
  }
}

/**
 * Whether the checks that the vector fails are no sum of those that the vectors before it failed. `failures` is the
 * echelon form of those, 128 registers by their lowest bits, and starts as zeros.
 */
export function failsCheck(checks: usize, failures: usize, vector: usize, words: usize): bool {
  let failed = i64x2.splat(0);
  for (let word: usize = 0; word < words; word++) {
    failed = v128.xor(failed, sumAt(checks + 1024 * word, load<u64>(vector + 8 * word)));
  }
  while (v128.any_true(failed)) {
    const low = i64x2.extract_lane(failed, 0);
    const place = failures + 16 * usize(low !== 0 ? ctz(low) : 64 + ctz(i64x2.extract_lane(failed, 1)));
    const earlier = v128.load(place);
    if (!v128.any_true(earlier)) {
      v128.store(place, failed);
      return true;
    }
    failed = v128.xor(failed, earlier);
  }
  return false;
}
