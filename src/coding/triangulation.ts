// Peeling with inactivation. A row with one unknown column left solves for it. When there is no such row, columns
// are set aside as inactive until there is. What remains is a small dense system: the spare rows, in those columns.

/** The columns of each row. */
export type SparseRows = readonly (readonly number[])[];

export interface Triangulation {
  /** Row `pivotRows[i]` solves for column `pivotColumns[i]`, from earlier ones and inactive ones. */
  pivotRows: number[];
  pivotColumns: number[];
  inactive: number[];
  /** The rows that solve for no column. */
  spare: number[];
}

/** The rows of column c are `rowsOf[starts[c]]` up to `rowsOf[starts[c + 1]]`. */
function byColumn(rows: SparseRows, width: number): { starts: Int32Array; rowsOf: Int32Array } {
  const starts = new Int32Array(width + 1);
  for (const row of rows) for (const column of row) starts[column]++;
  for (let column = 1; column <= width; column++) starts[column] += starts[column - 1];
  const rowsOf = new Int32Array(starts[width]);
  for (let row = 0; row < rows.length; row++) for (const column of rows[row]) rowsOf[--starts[column]] = row;
  return { starts, rowsOf };
}

export function triangulate(rows: SparseRows, width: number): Triangulation {
  const { starts, rowsOf } = byColumn(rows, width);
  const result: Triangulation = { pivotRows: [], pivotColumns: [], inactive: [], spare: [] };
  const unknowns = Int32Array.from(rows, (row) => row.length);
  const known = new Uint8Array(width);
  const used = new Uint8Array(rows.length);
  // Rows by their count of unknowns. An entry is stale once the count has fallen.
  const queues: number[][] = [[]];
  for (let row = 0; row < rows.length; row++) {
    while (queues.length <= unknowns[row]) queues.push([]);
    queues[unknowns[row]].push(row);
  }
  const settle = (column: number): void => {
    known[column] = 1;
    for (let at = starts[column]; at < starts[column + 1]; at++) queues[--unknowns[rowsOf[at]]].push(rowsOf[at]);
  };
  const weight = (column: number): number => starts[column + 1] - starts[column];

  for (let least = 1; least < queues.length; ) {
    const row = queues[least].pop();
    if (row === undefined) least++;
    if (row === undefined || unknowns[row] !== least) continue;
    let pivot = -1;
    for (const column of rows[row]) if (!known[column] && (pivot < 0 || weight(column) < weight(pivot))) pivot = column;
    for (const column of rows[row]) {
      if (known[column]) continue;
      if (column !== pivot) result.inactive.push(column);
      settle(column);
    }
    used[row] = 1;
    result.pivotRows.push(row);
    result.pivotColumns.push(pivot);
    least = 1;
  }
  for (let row = 0; row < rows.length; row++) if (!used[row]) result.spare.push(row);
  return result;
}

/**
 * Cancels the pivot columns out of every spare row, by adding pivot rows to it. The result has `size` bytes for each
 * column, with a bit for each spare row: for an inactive column, whether that spare row now names it; for a pivot
 * column, whether its pivot row was added.
 */
export function reduceSpareRows(
  rows: SparseRows,
  width: number,
  plan: Triangulation,
): { bits: Uint8Array; size: number } {
  const words = Math.ceil(plan.spare.length / 32);
  const table = new Int32Array(width * words);
  const bits = new Uint8Array(table.buffer);
  for (const [index, row] of plan.spare.entries()) {
    for (const column of rows[row]) bits[4 * column * words + (index >> 3)] ^= 1 << (index & 7);
  }
  for (let i = plan.pivotRows.length - 1; i >= 0; i--) {
    const from = plan.pivotColumns[i] * words;
    for (const column of rows[plan.pivotRows[i]]) {
      const to = column * words;
      if (to !== from) for (let word = 0; word < words; word++) table[to + word] ^= table[from + word];
    }
  }
  return { bits, size: 4 * words };
}
