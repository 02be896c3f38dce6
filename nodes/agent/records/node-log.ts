import type { LogEntry } from "../../../src/results/log-entry.js";

/** The order of entries at one moment. A `decoded` entry stands among the packets, after the one that did it. */
const PHASES: Record<LogEntry["event"], number> = {
  packet: 0,
  decoded: 0,
  fetched: 0.5,
  "link-down": 1,
  enter: 2,
  "link-up": 3,
  log: 4,
  drop: 4,
  request: 4,
  asked: 4,
  fetch: 4,
  evict: 4,
  metrics: 5,
  leave: 6,
};

type Fields<Event> = Omit<Extract<LogEntry, { event: Event }>, "t" | "event">;

interface Note {
  t: number;
  event: LogEntry["event"];
  order: number;
  fields: () => object;
}

/** A node's log. Entries come out of order, and their ranks are known later, so they wait here until they can be written. */
export class NodeLog {
  readonly #enabled: boolean;
  #notes: Note[] = [];

  constructor(enabled: boolean) {
    this.#enabled = enabled;
  }

  /** `fields` is called when the entry is written. `order` sorts entries of one moment and phase. */
  note<Event extends LogEntry["event"]>(t: number, event: Event, fields: () => Fields<Event>, order = 0): void {
    if (this.#enabled) this.#notes.push({ t, event, order, fields });
  }

  /** Removes the entries from before `time`, and returns them as JSON lines. */
  take(time: number): string {
    const ready = this.#notes.filter(({ t }) => t < time);
    if (ready.length === 0) return "";
    this.#notes = this.#notes.filter(({ t }) => t >= time);
    ready.sort((a, b) => a.t - b.t || PHASES[a.event] - PHASES[b.event] || a.order - b.order);
    return ready.map(({ t, event, fields }) => `${JSON.stringify({ t, event, ...fields() })}\n`).join("");
  }
}
