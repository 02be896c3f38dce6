// AssemblyScript: all XOR work over GF(2). The caller owns the memory from `heapBase` up; see ../kernel.ts.
export { eliminate } from "./eliminate";
export { eliminate256, multiply256, sum256 } from "./field256";
export { addBlocks, addRows, copy, multiply } from "./multiply";
export { drawChecks, failsCheck } from "./parity";
export { cancelPivots, peel } from "./peel";
export { addSubset, sumSubsets } from "./subsets";
export { substitute } from "./substitute";

export function heapBase(): usize {
  return __heap_base;
}
