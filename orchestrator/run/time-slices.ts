import { sumOf } from "../../src/base/arithmetic.js";
import { stepAt } from "../../src/base/time.js";
import { type Contact, type Leg, type Mobility, type NodePlan, startOf } from "../../src/mobility/mobility.js";

/** A slice of time that ends with step `until`, and the nodes, legs and contacts that start in it. */
export interface TimeSlice {
  until: number;
  nodes: NodePlan[];
  legs: Leg[];
  contacts: Contact[];
  /** What its links could carry in an average step. */
  slotsAStep: number;
  /** When the last vehicle leaves; Infinity while that is not known. */
  end: number;
  last: boolean;
}

/** A link takes about as much memory as this many slots. */
const LINK_COST = 4;

interface SliceLimits {
  steps: number;
  /** A slice's packets are all in memory at once, so it ends early when its links could carry about this many. */
  slots: number;
  /** It also ends early once this many more links have opened than were open at its start. */
  links: number;
  /** A link's slots a second, both directions together. */
  slotRate: number;
}

/** Cuts a run into slices. Time in which no vehicle is on the road is skipped. */
export function* timeSlices(mobility: Mobility, step: number, limits: SliceLimits): Generator<TimeSlice> {
  const events = mobility.events[Symbol.iterator]();
  let next = events.next();
  const nextStep = (): number => (next.done ? Infinity : stepAt(startOf(next.value), step));
  // The first step by whose start every vehicle so far has left.
  let emptyFrom = -Infinity;
  let lastLeave = -Infinity;
  let open: Contact[] = [];
  let until = -Infinity;
  for (let last = false; !last; ) {
    const from = until >= emptyFrom && !next.done ? nextStep() - 1 : until;
    open = open.filter(({ close }) => close > from * step);
    const slotsAStep = open.length * limits.slotRate * step;
    until = from + Math.max(1, Math.min(limits.steps, Math.floor(limits.slots / slotsAStep)));
    const slotsOf = (contact: Contact): number =>
      limits.slotRate * (Math.min(contact.close, until * step) - Math.max(contact.open, from * step));
    let slots = sumOf(open, slotsOf) + LINK_COST * open.length;

    const nodes: NodePlan[] = [];
    const legs: Leg[] = [];
    const contacts: Contact[] = [];
    for (; !next.done && nextStep() <= until; next = events.next()) {
      const event = next.value;
      if (event.kind === "vehicle") {
        lastLeave = Math.max(lastLeave, event.leave);
        emptyFrom = stepAfter(lastLeave, step);
      }
      if (event.kind === "contact") {
        contacts.push(event);
        slots += LINK_COST + slotsOf(event);
      } else if (event.kind === "leg") {
        legs.push(event);
        slots++;
      } else {
        nodes.push(event);
      }
      if (slots > 2 * limits.slots || contacts.length > limits.links + open.length) until = nextStep();
    }
    open = open.concat(contacts);
    last = next.done === true && until >= emptyFrom;
    // A run with no node at all has no time either.
    yield {
      until: Number.isFinite(until) ? until : 0,
      nodes,
      legs,
      contacts,
      // Afresh, since the slice may have been cut short.
      slotsAStep: sumOf(open, slotsOf) / Math.max(1, until - from) || 0,
      end: mobility.lastLeave ?? (next.done ? lastLeave : Infinity),
      last,
    };
  }
}

/** A step by whose end a host has reported all about a vehicle that leaves at `time`. */
export function stepAfter(time: number, step: number): number {
  return stepAt(time, step) + 1;
}
