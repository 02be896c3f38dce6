// GF(2) the slow and obvious way, on BigInt. It shares no code with the kernel that it checks.
function bitsOf(bytes) {
  return BigInt(`0x0${Buffer.from(bytes).reverse().toString("hex")}`);
}

export function blocksIn(bitmap) {
  const blocks = [];
  for (let k = 0; k < 8 * bitmap.length; k++) if ((bitmap[k >> 3] >> (k & 7)) & 1) blocks.push(k);
  return blocks;
}

export function xorOf(blocks, content, blockSize) {
  const sum = new Uint8Array(blockSize);
  for (const k of blocks) for (let i = 0; i < blockSize; i++) sum[i] ^= content[k * blockSize + i] ?? 0;
  return sum;
}

export class PlainRank {
  basis = new Map();

  get rank() {
    return this.basis.size;
  }

  /** Whether the bitmap raised the rank. */
  add(bitmap) {
    for (let row = bitsOf(bitmap); row !== 0n; ) {
      const lowest = row & -row;
      if (!this.basis.has(lowest)) {
        this.basis.set(lowest, row);
        return true;
      }
      row ^= this.basis.get(lowest);
    }
    return false;
  }
}
