import { type Coded, writeBlocks } from "../vector.js";

function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length, 4 * array.length));
  larger.set(array);
  return larger;
}

/** Vectors as lists of columns, one after another. Those of row r are `columns[starts[r]]` up to `starts[r + 1]`. */
export class SparseRows {
  readonly width: number;
  count = 0;
  starts: Int32Array = new Int32Array(1);
  columns: Int32Array = new Int32Array(0);

  constructor(width: number) {
    this.width = width;
  }

  push(packet: Coded): void {
    const end = this.starts[this.count];
    this.starts = withRoom(this.starts, this.count + 2);
    this.columns = withRoom(this.columns, end + this.width);
    this.starts[++this.count] = end + writeBlocks(packet, this.width, this.columns, end);
  }

  /** Of the rows from `first` on, keeps those that are `wanted`. */
  keep(first: number, wanted: (row: number) => boolean): void {
    const { starts, columns, count } = this;
    this.count = first;
    for (let row = first, from = starts[first]; row < count; row++) {
      const until = starts[row + 1];
      const to = starts[this.count];
      if (wanted(row)) {
        if (to < from) columns.copyWithin(to, from, until);
        starts[++this.count] = to + until - from;
      }
      from = until;
    }
  }
}
