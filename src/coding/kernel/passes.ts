// A pass adds one entry of each table to each of `count` half strips. It finishes 16 bytes at a time, since V8 does all
// the loads between two stores before any of their sums, and more would not fit the registers. Each offset is spelt
// out, and so becomes part of an instruction.
import { HALF } from "./strip";

export const TABLES = memory.data(8 * 256 * 64, 64);
/** The bytes of a table for 8 bits, and for 5. */
const LARGE: usize = 256 * 64;
const SMALL: usize = 32 * 64;

/** For selectors of 64 bits, and eight tables of 8. */
export function passOfEight(targets: usize, stride: usize, selectors: usize, step: usize, count: usize): void {
  let sum: v128;
  for (let to = targets, at = selectors, end = targets + count * stride; to < end; to += stride, at += step) {
    if (load<u64>(at) === 0) continue;
    const a = usize(load<u8>(at, 0)) * HALF;
    const b = usize(load<u8>(at, 1)) * HALF;
    const c = usize(load<u8>(at, 2)) * HALF;
    const d = usize(load<u8>(at, 3)) * HALF;
    const e = usize(load<u8>(at, 4)) * HALF;
    const f = usize(load<u8>(at, 5)) * HALF;
    const g = usize(load<u8>(at, 6)) * HALF;
    const h = usize(load<u8>(at, 7)) * HALF;
    sum = v128.load(to, 0);
    sum = v128.xor(sum, v128.xor(v128.load(a, TABLES), v128.load(b, TABLES + LARGE)));
    sum = v128.xor(sum, v128.xor(v128.load(c, TABLES + 2 * LARGE), v128.load(d, TABLES + 3 * LARGE)));
    sum = v128.xor(sum, v128.xor(v128.load(e, TABLES + 4 * LARGE), v128.load(f, TABLES + 5 * LARGE)));
    sum = v128.xor(sum, v128.xor(v128.load(g, TABLES + 6 * LARGE), v128.load(h, TABLES + 7 * LARGE)));
    v128.store(to, sum, 0);
    sum = v128.load(to, 16);
    sum = v128.xor(sum, v128.xor(v128.load(a, TABLES + 16), v128.load(b, TABLES + LARGE + 16)));
    sum = v128.xor(sum, v128.xor(v128.load(c, TABLES + 2 * LARGE + 16), v128.load(d, TABLES + 3 * LARGE + 16)));
    sum = v128.xor(sum, v128.xor(v128.load(e, TABLES + 4 * LARGE + 16), v128.load(f, TABLES + 5 * LARGE + 16)));
    sum = v128.xor(sum, v128.xor(v128.load(g, TABLES + 6 * LARGE + 16), v128.load(h, TABLES + 7 * LARGE + 16)));
    v128.store(to, sum, 16);
    sum = v128.load(to, 32);
    sum = v128.xor(sum, v128.xor(v128.load(a, TABLES + 32), v128.load(b, TABLES + LARGE + 32)));
    sum = v128.xor(sum, v128.xor(v128.load(c, TABLES + 2 * LARGE + 32), v128.load(d, TABLES + 3 * LARGE + 32)));
    sum = v128.xor(sum, v128.xor(v128.load(e, TABLES + 4 * LARGE + 32), v128.load(f, TABLES + 5 * LARGE + 32)));
    sum = v128.xor(sum, v128.xor(v128.load(g, TABLES + 6 * LARGE + 32), v128.load(h, TABLES + 7 * LARGE + 32)));
    v128.store(to, sum, 32);
    sum = v128.load(to, 48);
    sum = v128.xor(sum, v128.xor(v128.load(a, TABLES + 48), v128.load(b, TABLES + LARGE + 48)));
    sum = v128.xor(sum, v128.xor(v128.load(c, TABLES + 2 * LARGE + 48), v128.load(d, TABLES + 3 * LARGE + 48)));
    sum = v128.xor(sum, v128.xor(v128.load(e, TABLES + 4 * LARGE + 48), v128.load(f, TABLES + 5 * LARGE + 48)));
    sum = v128.xor(sum, v128.xor(v128.load(g, TABLES + 6 * LARGE + 48), v128.load(h, TABLES + 7 * LARGE + 48)));
    v128.store(to, sum, 48);
  }
}

/** For selectors of 32 bits: four tables of 5, then two of 6. */
export function passOfSix(targets: usize, stride: usize, selectors: usize, step: usize, count: usize): void {
  let sum: v128;
  for (let to = targets, at = selectors, end = targets + count * stride; to < end; to += stride, at += step) {
    const selector = usize(load<u32>(at));
    if (selector === 0) continue;
    const a = (selector & 31) * HALF;
    const b = ((selector >> 5) & 31) * HALF;
    const c = ((selector >> 10) & 31) * HALF;
    const d = ((selector >> 15) & 31) * HALF;
    const e = ((selector >> 20) & 63) * HALF;
    const f = (selector >> 26) * HALF;
    sum = v128.load(to, 0);
    sum = v128.xor(sum, v128.xor(v128.load(a, TABLES), v128.load(b, TABLES + SMALL)));
    sum = v128.xor(sum, v128.xor(v128.load(c, TABLES + 2 * SMALL), v128.load(d, TABLES + 3 * SMALL)));
    sum = v128.xor(sum, v128.xor(v128.load(e, TABLES + 4 * SMALL), v128.load(f, TABLES + 6 * SMALL)));
    v128.store(to, sum, 0);
    sum = v128.load(to, 16);
    sum = v128.xor(sum, v128.xor(v128.load(a, TABLES + 16), v128.load(b, TABLES + SMALL + 16)));
    sum = v128.xor(sum, v128.xor(v128.load(c, TABLES + 2 * SMALL + 16), v128.load(d, TABLES + 3 * SMALL + 16)));
    sum = v128.xor(sum, v128.xor(v128.load(e, TABLES + 4 * SMALL + 16), v128.load(f, TABLES + 6 * SMALL + 16)));
    v128.store(to, sum, 16);
    sum = v128.load(to, 32);
    sum = v128.xor(sum, v128.xor(v128.load(a, TABLES + 32), v128.load(b, TABLES + SMALL + 32)));
    sum = v128.xor(sum, v128.xor(v128.load(c, TABLES + 2 * SMALL + 32), v128.load(d, TABLES + 3 * SMALL + 32)));
    sum = v128.xor(sum, v128.xor(v128.load(e, TABLES + 4 * SMALL + 32), v128.load(f, TABLES + 6 * SMALL + 32)));
    v128.store(to, sum, 32);
    sum = v128.load(to, 48);
    sum = v128.xor(sum, v128.xor(v128.load(a, TABLES + 48), v128.load(b, TABLES + SMALL + 48)));
    sum = v128.xor(sum, v128.xor(v128.load(c, TABLES + 2 * SMALL + 48), v128.load(d, TABLES + 3 * SMALL + 48)));
    sum = v128.xor(sum, v128.xor(v128.load(e, TABLES + 4 * SMALL + 48), v128.load(f, TABLES + 6 * SMALL + 48)));
    v128.store(to, sum, 48);
  }
}
