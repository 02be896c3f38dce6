import { type Contact, type Mobility, type NodePlan, startOf } from "../src/mobility/mobility.js";
import { stepAt } from "../src/time.js";

/** A stretch of time that ends with step `until`, and the nodes and contacts that start in it. */
export interface Stretch {
  until: number;
  nodes: NodePlan[];
  contacts: Contact[];
  last: boolean;
}

/** A stretch ends early once it has this many contacts, which bounds a schedule's size in dense traffic. */
const MOST_CONTACTS = 20_000;

/** Cuts a run into stretches of at most `steps` steps. Time in which no vehicle is on the road is skipped. */
export function* stretches(mobility: Mobility, step: number, steps: number): Generator<Stretch> {
  const events = mobility.events[Symbol.iterator]();
  let next = events.next();
  const nextStep = (): number => (next.done ? Infinity : stepAt(startOf(next.value), step));
  // The first step by whose start every vehicle so far has left.
  let emptyFrom = -Infinity;
  let until = -Infinity;
  for (let last = false; !last; ) {
    until = (until >= emptyFrom && !next.done ? nextStep() - 1 : until) + steps;
    const nodes: NodePlan[] = [];
    const contacts: Contact[] = [];
    for (; !next.done && nextStep() <= until; next = events.next()) {
      const event = next.value;
      if (event.kind === "vehicle") emptyFrom = Math.max(emptyFrom, stepAfter(event.leave, step));
      if (event.kind !== "contact") nodes.push(event);
      else if (contacts.push(event) === MOST_CONTACTS) until = nextStep();
    }
    last = next.done === true && until >= emptyFrom;
    // A run with no node at all has no time either.
    yield { until: Number.isFinite(until) ? until : 0, nodes, contacts, last };
  }
}

/** A step by whose end a host has reported all about a vehicle that leaves at `time`. */
export function stepAfter(time: number, step: number): number {
  return stepAt(time, step) + 1;
}
