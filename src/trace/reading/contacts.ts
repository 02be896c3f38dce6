// The contacts of a trace that has no positions.
import { roundTime, TOLERANCE } from "../../base/time.js";
import type { Reading } from "./reading.js";
import type { Spool } from "./spool.js";
import type { Clock } from "./times.js";
import type { Findings } from "./trace.js";

export const WITH_ITSELF = "A contact of a host with itself is left out";

/** Whole contacts, in seconds. */
export class Contacts {
  readonly #reading: Reading;
  readonly #spool: Spool;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#spool = reading.spool(4);
  }

  add(pair: readonly number[], open: number, close: number, line: number): void {
    const { cut } = this.#reading;
    const from = Math.max(open, cut.start);
    const until = Math.min(close, cut.end);
    if (until - from > TOLERANCE) this.#spool.push([cut.moved(from), ...pair, cut.moved(until)]);
    else if (close - open <= TOLERANCE) this.#reading.warn("A contact that lasts no time is left out", line);
  }

  /** Every node is there from `start` to `end`. */
  findings(start: number, end: number, clock: Clock): Findings {
    const { nodes, cut } = this.#reading;
    const from = Math.max(start, cut.start);
    const until = Math.min(end, cut.end);
    for (const node of from <= until ? nodes : []) {
      node.start = cut.moved(from);
      node.end = cut.moved(until);
    }
    const unplaced = { columns: null, extent: null, degrees: null, speed: null };
    return {
      units: { position: null, time: clock.unit },
      origin: clock.origin,
      nodes,
      contacts: this.#spool,
      ...unplaced,
    };
  }
}

/** Times in which two nodes met, in any order and the file's unit. Those of a pair that touch or overlap are one contact. */
export class Sightings {
  first = Infinity;
  #last = -Infinity;
  readonly #reading: Reading;
  readonly #spool: Spool;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#spool = reading.spool(5);
  }

  /** With an `end` of Infinity, it lasts as long as the trace. */
  add(one: string, other: string, start: number, end: number, line: number): void {
    const [a, b] = [one, other].map((id) => this.#reading.node(id, line));
    this.first = Math.min(this.first, start);
    this.#last = Math.max(this.#last, end < Infinity ? end : start);
    if (a === b) this.#reading.warn(WITH_ITSELF, line);
    else this.#spool.push([Math.min(a, b), Math.max(a, b), start, end, line]);
  }

  /** Each one starts `lead` seconds before the file says. */
  async join(clock: Clock, lead = 0): Promise<Findings> {
    const contacts = new Contacts(this.#reading);
    let open: Parameters<Contacts["add"]> | undefined;
    await this.#spool.forEach(this.#reading.breathe, ([a, b, start, end, line]) => {
      const from = roundTime(clock.seconds(start) - lead);
      const until = clock.seconds(Math.min(end, this.#last));
      if (open && open[0][0] === a && open[0][1] === b && from <= open[2] + TOLERANCE) {
        open[2] = Math.max(open[2], until);
        return;
      }
      if (open) contacts.add(...open);
      open = [[a, b], from, until, line];
    });
    if (open) contacts.add(...open);
    this.#spool.release();
    return contacts.findings(roundTime(clock.seconds(this.first) - lead), clock.seconds(this.#last), clock);
  }
}
