// Peeling with inactivation. A row with one unknown column left solves for it. When there is no such row, columns
// are set aside as inactive until there is. What remains is a small dense system: the spare rows, in those columns.
import { heap, heap32, kernel, scratch } from "../runtime/kernel.js";
import type { SparseRows } from "./sparse-rows.js";

export interface Triangulation {
  /** Row `pivotRows[i]` solves for column `pivotColumns[i]`, from earlier ones and inactive ones. */
  pivotRows: ArrayLike<number>;
  pivotColumns: ArrayLike<number>;
  inactive: number[];
  /** The rows that solve for no column. */
  spare: number[];
}

/** Copies the rows into the kernel's scratch space. Returns where their starts and columns are, and more areas. */
function lay({ starts, columns, count }: SparseRows, ...sizes: number[]): number[] {
  const areas = scratch(4 * (count + 1), 4 * starts[count], ...sizes);
  heap32().set(starts.subarray(0, count + 1), areas[0] / 4);
  heap32().set(columns.subarray(0, starts[count]), areas[1] / 4);
  return areas;
}

const INACTIVE = 2;

export function triangulate(rows: SparseRows): Triangulation {
  const { count, width } = rows;
  const workSize = 4 * (width + 1 + 5 * count + rows.starts[count]);
  const [starts, columns, rowList, columnList, states, work] = lay(rows, 4 * width, 4 * width, width, workSize);
  const pivots = kernel.peel(starts, columns, count, width, rowList, columnList, states, work);
  const [pivotRows, pivotColumns] = [rowList, columnList].map((list) => heap32().slice(list / 4, list / 4 + pivots));
  const plan: Triangulation = { pivotRows, pivotColumns, inactive: [], spare: [] };
  const memory = heap();
  const used = new Uint8Array(count);
  for (let column = 0; column < width; column++) if (memory[states + column] === INACTIVE) plan.inactive.push(column);
  for (let i = 0; i < pivots; i++) used[pivotRows[i]] = 1;
  for (let row = used.indexOf(0); row >= 0; row = used.indexOf(0, row + 1)) plan.spare.push(row);
  return plan;
}

/**
 * Cancels the pivot columns out of every spare row, by adding pivot rows to it. The result has `size` bytes for each
 * column, with a bit for each spare row: for an inactive column, whether that spare row now names it; for a pivot
 * column, whether its pivot row was added.
 */
export function reduceSpareRows(rows: SparseRows, plan: Triangulation): { bits: Uint8Array; size: number } {
  const { pivotRows, pivotColumns, spare } = plan;
  const size = 16 * Math.ceil(spare.length / 128);
  const listSize = 4 * pivotRows.length;
  const [starts, columns, rowList, columnList, table] = lay(rows, listSize, listSize, rows.width * size);
  heap32().set(pivotRows, rowList / 4);
  heap32().set(pivotColumns, columnList / 4);
  const bits = heap()
    .subarray(table, table + rows.width * size)
    .fill(0);
  for (const [index, row] of spare.entries()) {
    for (let at = rows.starts[row]; at < rows.starts[row + 1]; at++)
      bits[rows.columns[at] * size + (index >> 3)] ^= 1 << (index & 7);
  }
  kernel.cancelPivots(starts, columns, rowList, columnList, pivotRows.length, table, size);
  return { bits: bits.slice(), size };
}
