// Peeling with inactivation, on lists of 32-bit integers. ../triangulation.ts says what it is for.
// The columns of row r are columns[starts[r]] up to columns[starts[r + 1]].

function get(list: usize, index: i32): i32 {
  return load<i32>(list + 4 * usize(index));
}

function put(list: usize, index: i32, value: i32): void {
  store<i32>(list + 4 * usize(index), value);
}

/** Adds to an entry, and returns its new value. */
function raise(list: usize, index: i32, by: i32): i32 {
  const value = get(list, index) + by;
  put(list, index, value);
  return value;
}

/** Lists the rows of each column, in the way that `starts` and `columns` list the columns of each row. */
function transpose(starts: usize, columns: usize, count: i32, width: i32, firsts: usize, rowsOf: usize): void {
  const entries = get(starts, count);
  memory.fill(firsts, 0, 4 * usize(width + 1));
  for (let at = 0; at < entries; at++) raise(firsts, get(columns, at), 1);
  for (let column = 1; column <= width; column++) raise(firsts, column, get(firsts, column - 1));
  for (let row = 0, at = 0; row < count; row++) {
    for (const end = get(starts, row + 1); at < end; at++) put(rowsOf, raise(firsts, get(columns, at), -1), row);
  }
}

/** How many rows are on the stacks of those with 0 to 3 unknowns. An entry is stale once the count has fallen. */
const HEIGHTS = memory.data(16, 16);
const STACKS = 4;

function stack(stacks: usize, count: i32, row: i32, left: i32): void {
  if (left < STACKS) put(stacks, left * count + raise(HEIGHTS, left, 1) - 1, row);
}

/** A row with the fewest unknowns but for none, or -1. */
function lightest(stacks: usize, unknowns: usize, count: i32): i32 {
  for (let left = 1; left < STACKS; left++) {
    while (get(HEIGHTS, left) > 0) {
      const row = get(stacks, left * count + raise(HEIGHTS, left, -1));
      if (get(unknowns, row) === left) return row;
    }
  }
  let best = -1;
  for (let row = 0; row < count; row++) {
    if (get(unknowns, row) > 0 && (best < 0 || get(unknowns, row) < get(unknowns, best))) best = row;
  }
  return best;
}

/**
 * Writes the pivot rows and their columns in order, and returns how many there are. `states` gets a byte a column:
 * 1 for a pivot, 2 for an inactive one, 0 if no row names it. `work` has room for width + 1 + 5 * count integers and
 * one for each entry of `columns`.
 */
export function peel(
  starts: usize,
  columns: usize,
  count: i32,
  width: i32,
  pivotRows: usize,
  pivotColumns: usize,
  states: usize,
  work: usize,
): i32 {
  const firsts = work;
  const unknowns = firsts + 4 * usize(width + 1);
  const stacks = unknowns + 4 * usize(count);
  const rowsOf = stacks + 4 * usize(STACKS * count);
  transpose(starts, columns, count, width, firsts, rowsOf);
  memory.fill(states, 0, usize(width));
  memory.fill(HEIGHTS, 0, 16);
  for (let row = 0; row < count; row++) {
    put(unknowns, row, get(starts, row + 1) - get(starts, row));
    stack(stacks, count, row, get(unknowns, row));
  }
  let pivots = 0;
  for (let row = lightest(stacks, unknowns, count); row >= 0; row = lightest(stacks, unknowns, count)) {
    // The pivot is the column in the fewest rows, since setting the others aside frees more.
    let pivot = -1;
    let least = i32.MAX_VALUE;
    for (let at = get(starts, row); get(unknowns, row) > 0; at++) {
      const column = get(columns, at);
      if (load<u8>(states + usize(column)) !== 0) continue;
      store<u8>(states + usize(column), 2);
      const end = get(firsts, column + 1);
      if (end - get(firsts, column) < least) {
        least = end - get(firsts, column);
        pivot = column;
      }
      for (let entry = get(firsts, column); entry < end; entry++) {
        const other = get(rowsOf, entry);
        stack(stacks, count, other, raise(unknowns, other, -1));
      }
    }
    store<u8>(states + usize(pivot), 1);
    put(pivotRows, pivots, row);
    put(pivotColumns, pivots++, pivot);
  }
  return pivots;
}

/** From the last pivot to the first, adds its column's `size` bytes of `table` to those of its row's other columns. */
export function cancelPivots(
  starts: usize,
  columns: usize,
  pivotRows: usize,
  pivotColumns: usize,
  pivots: i32,
  table: usize,
  size: usize,
): void {
  for (let i = pivots - 1; i >= 0; i--) {
    const from = table + usize(get(pivotColumns, i)) * size;
    const end = get(starts, get(pivotRows, i) + 1);
    for (let at = get(starts, get(pivotRows, i)); at < end; at++) {
      const to = table + usize(get(columns, at)) * size;
      if (to === from) continue;
      for (let offset: usize = 0; offset < size; offset += 16) {
        v128.store(to + offset, v128.xor(v128.load(to + offset), v128.load(from + offset)));
      }
    }
  }
}
