import type { FileLayout } from "../code.js";
import type { Coded } from "../vector.js";
import type { Decoder } from "./decoder.js";
import { SparseRows } from "./sparse-rows.js";
import { solveSparse } from "./sparse-solution.js";

/** Luby's decoder, which solves only packets with one unknown block left. It may need packets well beyond rank K. */
export class PeelingDecoder implements Decoder {
  readonly #file: FileLayout;
  readonly #byRank: Decoder;
  readonly #packets: Coded[] = [];
  readonly #rows: SparseRows;
  readonly #unknowns: number[] = [];
  /** For each block, the rows that wait for it; null once it is known. */
  readonly #waiting: (number[] | null)[];
  readonly #plan = { pivotRows: [] as number[], pivotColumns: [] as number[], inactive: [], spare: [] };

  /** `byRank` says which packets are innovative. */
  constructor(file: FileLayout, byRank: Decoder) {
    this.#file = file;
    this.#rows = new SparseRows(file.blocks);
    this.#byRank = byRank;
    this.#waiting = Array.from({ length: file.blocks }, () => []);
  }

  get rank(): number {
    return this.#byRank.rank;
  }

  get complete(): boolean {
    return this.#plan.pivotRows.length === this.#file.blocks;
  }

  add(packets: readonly Coded[]): boolean[] {
    let taken = 0;
    while (taken < packets.length && !this.complete) this.#peel(packets[taken++]);
    const innovative = this.#byRank.add(packets.slice(0, taken));
    return Array.from({ length: taken }, (_, i) => innovative[i] ?? false);
  }

  solve(): Uint8Array {
    return solveSparse(this.#file, this.#packets, this.#rows, this.#plan);
  }

  release(): void {
    this.#byRank.release();
  }

  #unknownIn(row: number): Int32Array {
    const { starts, columns } = this.#rows;
    return columns.subarray(starts[row], starts[row + 1]).filter((column) => this.#waiting[column] !== null);
  }

  #peel(packet: Coded): void {
    const added = this.#rows.count;
    this.#rows.push(packet);
    this.#packets.push(packet);
    const unknown = this.#unknownIn(added);
    this.#unknowns.push(unknown.length);
    for (const column of unknown) this.#waiting[column]?.push(added);

    const ripple = [added];
    for (const row of ripple) {
      if (this.#unknowns[row] !== 1) continue;
      const [column] = this.#unknownIn(row);
      this.#plan.pivotRows.push(row);
      this.#plan.pivotColumns.push(column);
      for (const other of this.#waiting[column] as number[]) if (--this.#unknowns[other] === 1) ripple.push(other);
      this.#waiting[column] = null;
    }
  }
}
