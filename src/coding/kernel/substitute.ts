// Solves L U x = payloads with the factors that eliminate.ts leaves, one strip of all the payloads at a time.
import { addPanel } from "./four-russians";
import { addSelected, copyStrips, STRIP } from "./strip";

function forward(matrix: usize, stride: usize, blocks: usize, strips: usize): void {
  for (let first: usize = 0; first < blocks; first += 64) {
    const end = min(first + 64, blocks);
    const selectors = matrix + (first >> 3);
    const panel = strips + first * STRIP;
    for (let row = first + 1; row < end; row++) {
      const below = ~(u64.MAX_VALUE << (row - first));
      addSelected(strips + row * STRIP, STRIP, panel, STRIP, load<u64>(selectors + row * stride) & below);
    }
    addPanel(strips + end * STRIP, STRIP, selectors + end * stride, stride, blocks - end, panel, STRIP, STRIP);
  }
}

function backward(matrix: usize, stride: usize, blocks: usize, strips: usize): void {
  for (let end = blocks; end > 0; end = (end - 1) & ~63) {
    const first = (end - 1) & ~63;
    const selectors = matrix + (first >> 3);
    const panel = strips + first * STRIP;
    for (let row = end - 1; row-- > first; ) {
      const above = u64.MAX_VALUE << (row - first + 1);
      addSelected(strips + row * STRIP, STRIP, panel, STRIP, load<u64>(selectors + row * stride) & above);
    }
    addPanel(strips, STRIP, selectors, stride, first, panel, STRIP, STRIP);
  }
}

/**
 * Turns the payloads, in the order of their pivot columns, into the file's blocks.
 * `strips` has room for one strip a block, rounded up to 64 blocks.
 */
export function substitute(
  matrix: usize,
  stride: usize,
  blocks: usize,
  payloads: usize,
  blockSize: usize,
  strips: usize,
): void {
  for (let offset: usize = 0; offset < blockSize; offset += STRIP) {
    copyStrips(strips, STRIP, payloads + offset, blockSize, blocks, blockSize - offset);
    forward(matrix, stride, blocks, strips);
    backward(matrix, stride, blocks, strips);
    copyStrips(payloads + offset, blockSize, strips, STRIP, blocks, blockSize - offset);
  }
}
