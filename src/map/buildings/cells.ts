// A grid of square cells over the buildings, each with the list of those whose box reaches into it.

/** The grid has at most about this many cells, however far apart the buildings are. */
const MOST_CELLS = 4_000_000;
/** In metres: so that a wall which lies on the border of two cells is in both. */
const MARGIN = 1e-3;

export class Cells {
  readonly west: number;
  readonly south: number;
  readonly side: number;
  readonly columns: number;
  readonly rows: number;
  /** For each cell, row by row, the place in `buildings` at which its list starts. One more entry ends the last list. */
  readonly starts: Int32Array;
  readonly buildings: Int32Array;

  /** `boxes` has the least x and y of each building, and its greatest. A cell is about as large as a building. */
  constructor(boxes: Float64Array) {
    const count = boxes.length / 4;
    const whole = [Infinity, Infinity, -Infinity, -Infinity];
    let area = 0;
    for (let at = 0; at < boxes.length; at += 4) {
      for (const axis of [0, 1]) {
        whole[axis] = Math.min(whole[axis], boxes[at + axis] - MARGIN);
        whole[2 + axis] = Math.max(whole[2 + axis], boxes[at + 2 + axis] + MARGIN);
      }
      area += (boxes[at + 2] - boxes[at]) * (boxes[at + 3] - boxes[at + 1]);
    }
    const width = whole[2] - whole[0];
    const height = whole[3] - whole[1];
    this.west = whole[0];
    this.south = whole[1];
    this.side = Math.max(
      1.5 * Math.sqrt(area / count),
      Math.sqrt((width * height) / MOST_CELLS),
      (width + height) / MOST_CELLS,
    );
    this.columns = Math.floor(width / this.side) + 1;
    this.rows = Math.floor(height / this.side) + 1;

    const eachEntry = (take: (cell: number, building: number) => void): void => {
      for (let building = 0, at = 0; building < count; building++, at += 4)
        this.eachIn(
          boxes[at] - MARGIN,
          boxes[at + 1] - MARGIN,
          boxes[at + 2] + MARGIN,
          boxes[at + 3] + MARGIN,
          (cell) => take(cell, building),
        );
    };
    const starts = new Int32Array(this.columns * this.rows + 1);
    eachEntry((cell) => starts[cell]++);
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    this.buildings = new Int32Array(starts[starts.length - 1]);
    eachEntry((cell, building) => {
      this.buildings[--starts[cell]] = building;
    });
    this.starts = starts;
  }

  /** Calls `take` for each cell that a rectangle reaches into. */
  eachIn(west: number, south: number, east: number, north: number, take: (cell: number) => void): void {
    const { side, columns } = this;
    const firstColumn = Math.max(0, Math.floor((west - this.west) / side));
    const lastColumn = Math.min(columns - 1, Math.floor((east - this.west) / side));
    const lastRow = Math.min(this.rows - 1, Math.floor((north - this.south) / side));
    for (let row = Math.max(0, Math.floor((south - this.south) / side)); row <= lastRow; row++)
      for (let column = firstColumn; column <= lastColumn; column++) take(row * columns + column);
  }
}
