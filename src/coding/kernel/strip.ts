// Rows are processed in strips of 128 bytes: eight SIMD registers, which hold a sum until it is complete.
// A strip may run past the end of a row, so every area is followed by STRIP bytes of slack.
export const STRIP: usize = 128;
/** Tables hold half strips, so that they and what they are added to stay in the cache together. */
export const HALF: usize = 64;

/** Adds the `count` strips whose addresses are listed at `addresses` to the strip at `target`. */
export function addListed(target: usize, addresses: usize, count: usize, offset: usize): void {
  let a = v128.load(target, 0);
  let b = v128.load(target, 16);
  let c = v128.load(target, 32);
  let d = v128.load(target, 48);
  let e = v128.load(target, 64);
  let f = v128.load(target, 80);
  let g = v128.load(target, 96);
  let h = v128.load(target, 112);
  for (let i: usize = 0; i < count; i++) {
    const source = load<usize>(addresses + 4 * i) + offset;
    a = v128.xor(a, v128.load(source, 0));
    b = v128.xor(b, v128.load(source, 16));
    c = v128.xor(c, v128.load(source, 32));
    d = v128.xor(d, v128.load(source, 48));
    e = v128.xor(e, v128.load(source, 64));
    f = v128.xor(f, v128.load(source, 80));
    g = v128.xor(g, v128.load(source, 96));
    h = v128.xor(h, v128.load(source, 112));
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

const SELECTED = memory.data(64 * 4, 16);

/** Adds to the first `bytes` of `target` those of the 64 rows at `panel` whose bit is set in `selector`. */
export function addSelected(target: usize, bytes: usize, panel: usize, stride: usize, selector: u64): void {
  if (selector === 0) return;
  let count: usize = 0;
  for (let rest = selector; rest !== 0; rest &= rest - 1) {
    store<usize>(SELECTED + 4 * count++, panel + usize(ctz(rest)) * stride);
  }
  for (let offset: usize = 0; offset < bytes; offset += STRIP) addListed(target + offset, SELECTED, count, offset);
}

/** Copies the first `bytes`, at most a strip, of each of `count` rows. */
export function copyStrips(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  count: usize,
  bytes: usize,
): void {
  for (let row: usize = 0; row < count; row++) {
    const target = to + row * toStride;
    const source = from + row * fromStride;
    if (bytes < STRIP) memory.copy(target, source, bytes);
    else for (let i: usize = 0; i < STRIP; i += 16) v128.store(target + i, v128.load(source + i));
  }
}
