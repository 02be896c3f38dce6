// GF(256) the slow and obvious way. It shares no code with the kernel that it checks.
export function times(a, b) {
  let product = 0;
  for (let bit = 0; bit < 8; bit++) if ((b >> bit) & 1) product ^= a << bit;
  for (let bit = 14; bit >= 8; bit--) if ((product >> bit) & 1) product ^= 0x11d << (bit - 8);
  return product;
}

/** `factors` are of the blocks from `first` on. */
export function sumOf(factors, content, blockSize, first = 0) {
  const sum = new Uint8Array(blockSize);
  for (const [k, factor] of factors.entries())
    for (let i = 0; factor !== 0 && i < blockSize; i++)
      sum[i] ^= times(factor, content[(first + k) * blockSize + i] ?? 0);
  return sum;
}

/** A logged vector as a factor for each block. GF(2) lies within GF(256), so this serves for both. */
export function factorsOf(bytes, field) {
  return field === 256
    ? [...bytes]
    : [...bytes].flatMap((byte) => [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => (byte >> bit) & 1));
}

export class PlainRank256 {
  rows = new Map();

  get rank() {
    return this.rows.size;
  }

  /** Whether the factors raised the rank. */
  add(factors) {
    let row = [...factors];
    for (let column = 0; column < row.length; column++) {
      const [pivot, own] = [this.rows.get(column), row[column]];
      if (own === 0) continue;
      if (!pivot) return Boolean(this.rows.set(column, row));
      row = row.map((value, k) => times(value, pivot[column]) ^ times(pivot[k], own));
    }
    return false;
  }
}
