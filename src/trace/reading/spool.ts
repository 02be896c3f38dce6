import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Breathe } from "../../base/breathe.js";
import { causeOf, RunError } from "../../base/errors.js";

const RECORDS_A_BATCH = 2 ** 18;
const RECORDS_A_READ = 2 ** 11;
const RECORDS_A_BREATH = 2 ** 16;

/** The part of one sorted batch that is in memory. */
interface Cursor {
  values: Float64Array;
  at: number;
  /** The bytes of the file that are still to be read. */
  from: number;
  until: number;
}

/**
 * Records of numbers that go in in any order and come out sorted, first field first. Beyond one batch they are kept
 * in a temporary file, which has no name and so cannot outlive the process.
 */
export class Spool implements Iterable<Float64Array> {
  size = 0;
  readonly #width: number;
  readonly #batchLength: number;
  #batch = new Float64Array(0);
  #used = 0;
  #file: number | undefined;
  /** Where each batch ends in the file. */
  readonly #ends: number[] = [];

  constructor(width: number, recordsABatch = RECORDS_A_BATCH) {
    this.#width = width;
    this.#batchLength = width * recordsABatch;
  }

  push(record: readonly number[]): void {
    if (this.#used === this.#batchLength) this.#spill();
    if (this.#used === this.#batch.length) {
      const larger = new Float64Array(Math.min(this.#batchLength, 4 * (this.#used + this.#width)));
      larger.set(this.#batch);
      this.#batch = larger;
    }
    for (let field = 0; field < this.#width; field++) this.#batch[this.#used++] = record[field];
    this.size++;
  }

  /** The one array is filled again for each record. */
  *[Symbol.iterator](): Generator<Float64Array> {
    const record = new Float64Array(this.#width);
    const stored = this.#ends.map(
      (until, index): Cursor => ({ values: new Float64Array(0), at: 0, from: this.#ends[index - 1] ?? 0, until }),
    );
    const order = (one: Cursor, other: Cursor): number => this.#compare(one.values, one.at, other.values, other.at);
    // A heap, with the cursor of the least record first.
    const cursors = [...stored, { values: this.#sorted(), at: 0, from: 0, until: 0 }]
      .filter((cursor) => this.#fill(cursor))
      .sort(order);
    while (cursors.length > 0) {
      let [cursor] = cursors;
      for (let field = 0; field < this.#width; field++) record[field] = cursor.values[cursor.at++];
      yield record;
      if (!this.#fill(cursor)) cursor = cursors.pop() as Cursor;
      let place = 0;
      for (let child = 1; child < cursors.length; child = 2 * place + 1) {
        if (child + 1 < cursors.length && order(cursors[child + 1], cursors[child]) < 0) child++;
        if (order(cursor, cursors[child]) <= 0) break;
        cursors[place] = cursors[child];
        place = child;
      }
      if (cursors.length > 0) cursors[place] = cursor;
    }
  }

  async forEach(breathe: Breathe, take: (record: Float64Array) => void): Promise<void> {
    let taken = 0;
    for (const record of this) {
      take(record);
      if (++taken % RECORDS_A_BREATH === 0) await breathe();
    }
  }

  release(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }

  #compare(one: Float64Array, at: number, other: Float64Array, otherAt: number): number {
    for (let field = 0; field < this.#width; field++) {
      const difference = one[at + field] - other[otherAt + field];
      if (difference) return difference;
    }
    return 0;
  }

  #sorted(): Float64Array {
    const batch = this.#batch;
    const width = this.#width;
    const starts = Array.from({ length: this.#used / width }, (_, index) => index * width);
    starts.sort((one, other) => this.#compare(batch, one, batch, other));
    const sorted = new Float64Array(this.#used);
    for (let at = 0; at < sorted.length; at++) sorted[at] = batch[starts[Math.floor(at / width)] + (at % width)];
    return sorted;
  }

  #spill(): void {
    const sorted = this.#sorted();
    try {
      if (this.#file === undefined) {
        const path = join(tmpdir(), `twohop-${randomUUID()}`);
        this.#file = openSync(path, "wx+", 0o600);
        unlinkSync(path);
      }
      writeFileSync(this.#file, sorted);
    } catch (error) {
      throw new RunError(`cannot keep the trace in ${tmpdir()}: ${causeOf(error)}. Set TMPDIR to another folder`);
    }
    this.#ends.push((this.#ends.at(-1) ?? 0) + sorted.byteLength);
    this.#used = 0;
  }

  /** Whether the cursor has a record left. */
  #fill(cursor: Cursor): boolean {
    if (cursor.at < cursor.values.length) return true;
    if (cursor.from === cursor.until) return false;
    cursor.values = new Float64Array(Math.min(RECORDS_A_READ * this.#width, (cursor.until - cursor.from) / 8));
    cursor.at = 0;
    cursor.from += readSync(this.#file as number, cursor.values, 0, cursor.values.byteLength, cursor.from);
    return true;
  }
}
