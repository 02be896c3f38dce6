import type { FileLayout } from "../code.js";
import { codeOf } from "../codes.js";
import type { Ticket } from "../runtime/helper.js";
import { type Coded, Form, payloadOf, writeBitmap } from "../vector.js";
import type { Decoder } from "./decoder.js";
import { Echelon } from "./echelon.js";

/** Rows beyond the missing rank to take in one pass. More are wasted work; fewer often need another pass. */
const SPARE_ROWS = 16;
/**
 * How many of the 128 parity checks that are drawn at a time may be used up. With the 8 that remain, an innovative
 * vector goes unnoticed once in 256 times.
 */
const CHECKS_TO_SPEND = 120;
/**
 * A dense random vector can be told from all earlier ones by its first columns: as many as the rank, and this many
 * more.
 */
const COLUMNS_TO_SPARE = 144;
/** A smaller matrix, or a larger batch, is quicker to eliminate than to check. */
const CHECKED = { leastBlocks: 512, mostPackets: 48 };

/**
 * Gaussian elimination on the whole matrix. That is slow for a few rows at a time, so packets that parity checks prove
 * to be innovative are put off until there is a batch.
 */
export class DenseDecoder implements Decoder {
  readonly #file: FileLayout;
  readonly #echelon: Echelon;
  /** The innovative packets, by pivot column. */
  readonly #packets: Coded[];
  #rows = 0;
  readonly #putOff: Coded[] = [];
  #checksLeft = 0;

  constructor(file: FileLayout) {
    this.#file = file;
    this.#echelon = new Echelon(file.blocks);
    this.#packets = new Array(file.blocks);
  }

  get rank(): number {
    return this.#rows + this.#putOff.length;
  }

  get complete(): boolean {
    return this.rank === this.#file.blocks;
  }

  add(packets: readonly Coded[]): boolean[] {
    if (this.#provesInnovative(packets)) {
      this.#putOff.push(...packets);
      return packets.map(() => true);
    }
    const putOff = this.#putOff.splice(0);
    return putOff.length === 0
      ? this.#eliminate(packets)
      : this.#eliminate([...putOff, ...packets]).slice(putOff.length);
  }

  /** Eliminates what was put off, and draws new checks. */
  #renewChecks(): void {
    const { blocks, code } = this.#file;
    const isDense = codeOf(code).form === Form.bitmap && !code.systematic;
    this.#eliminate(this.#putOff.splice(0));
    this.#echelon.drawChecks(isDense ? this.#rows + COLUMNS_TO_SPARE : blocks);
    this.#checksLeft = CHECKS_TO_SPEND;
  }

  #provesInnovative(packets: readonly Coded[]): boolean {
    const { blocks } = this.#file;
    const isWorthIt = blocks >= CHECKED.leastBlocks && packets.length <= CHECKED.mostPackets;
    if (!isWorthIt || this.rank + packets.length >= blocks || packets.some(({ form }) => form === Form.block)) {
      this.#checksLeft = 0;
      return false;
    }
    if (this.#checksLeft < packets.length) this.#renewChecks();
    const failing = packets.filter((packet) =>
      this.#echelon.failsCheck((memory, at) => writeBitmap(packet, blocks, memory, at)),
    );
    this.#checksLeft -= failing.length;
    return failing.length === packets.length;
  }

  #eliminate(packets: readonly Coded[]): boolean[] {
    const { blocks } = this.#file;
    const innovative: boolean[] = [];
    while (innovative.length < packets.length && !this.complete) {
      const batch = packets.slice(innovative.length, innovative.length + blocks - this.rank + SPARE_ROWS);
      const columns = this.#echelon.add(batch.length, (row, memory, at) => writeBitmap(batch[row], blocks, memory, at));
      for (let i = 0; i < batch.length && !this.complete; i++) {
        innovative.push(columns[i] >= 0);
        if (columns[i] < 0) continue;
        this.#packets[columns[i]] = batch[i];
        this.#rows++;
      }
    }
    return innovative;
  }

  solve(): Uint8Array {
    const { blocks, blockSize, size } = this.#file;
    return this.#echelon.solve(blockSize, (column) => payloadOf(this.#packets[column], blocks)).subarray(0, size);
  }

  solveAside(): Ticket | undefined {
    const { blocks, blockSize, size } = this.#file;
    return this.#echelon.solveAside(blockSize, size, (column) => payloadOf(this.#packets[column], blocks));
  }

  release(): void {
    this.#echelon.release();
  }
}
