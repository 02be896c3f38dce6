import { sumOf } from "../../src/base/arithmetic.js";
import { stepAt } from "../../src/base/time.js";
import { type Contact, type Leg, type Mobility, type NodePlan, startOf, tripOf } from "../../src/mobility/mobility.js";

/** A slice of time that ends with step `until`, and the nodes, legs and contacts that start in it. */
export interface TimeSlice {
  until: number;
  nodes: NodePlan[];
  legs: Leg[];
  contacts: Contact[];
  /** What its links could carry in an average step. */
  slotsAStep: number;
  /** How many steps a host may run before it reports their results. */
  reportEvery: number;
  /** When the last vehicle leaves; Infinity while that is not known. */
  end: number;
  last: boolean;
}

/** A link takes about as much memory as this many slots. */
const LINK_COST = 4;
/** Each slice costs some work for every open link and every node, so it should cover this many slots of each link. */
const LEAST_SLOTS_A_LINK = 20;

/** Logs and results wait in a host's memory for at most this many steps of work. */
const MOST_STEPS_UNREPORTED = 4096;

export interface SliceLimits {
  /** A slice in which something starts has at most this many steps. */
  steps: number;
  /** A slice's packets may all be in memory at once, so it ends early when its links could carry about this many. */
  slots: number;
  /** Where very many links are open, it may have more, up to this many. */
  mostSlots?: number;
  /** It also ends early once this many more links have opened than were open at its start. */
  links: number;
  /** A link's slots a second, both directions together. */
  slotRate: number;
  /** Whether hosts go step by step. They then need not hold a whole slice's packets, so it can be of any length. */
  isLockstep: boolean;
}

/** Cuts a run into slices. A stretch in which nothing starts is one slice, however long it is. */
export function* timeSlices(mobility: Mobility, stepSeconds: number, limits: SliceLimits): Generator<TimeSlice> {
  const events = mobility.events[Symbol.iterator]();
  let next = events.next();
  const nextStep = (): number => (next.done ? Infinity : stepAt(startOf(next.value), stepSeconds));
  /** The first step by whose start every vehicle so far has left. */
  let emptyFrom = -Infinity;
  let lastLeave = -Infinity;
  let open: Contact[] = [];
  let until = next.done ? -1 : nextStep() - 1;
  for (let last = false; !last; ) {
    const from = until;
    open = open.filter(({ close }) => close > from * stepSeconds);
    const room = Math.max(limits.slots, Math.min(limits.mostSlots ?? 0, LEAST_SLOTS_A_LINK * open.length));
    const stepsThatFit = Math.floor(room / (open.length * limits.slotRate * stepSeconds));
    const length = Math.max(1, Math.min(limits.steps, stepsThatFit));
    until = from + length;
    if (limits.isLockstep || open.length === 0) until = Math.max(until, next.done ? emptyFrom : nextStep() - 1);
    const slotsOf = ({ open: opening, close }: Contact): number =>
      limits.slotRate * (Math.min(close, until * stepSeconds) - Math.max(opening, from * stepSeconds));
    let slots = sumOf(open, slotsOf) + LINK_COST * open.length;

    const nodes: NodePlan[] = [];
    const legs: Leg[] = [];
    const contacts: Contact[] = [];
    for (; !next.done && nextStep() <= until; next = events.next()) {
      const event = next.value;
      if (event.kind === "contact" && event.isWired) {
        contacts.push(event);
        slots += LINK_COST;
      } else if (event.kind === "contact") {
        contacts.push(event);
        slots += LINK_COST + slotsOf(event);
      } else if (event.kind === "leg") {
        legs.push(event);
        slots++;
      } else {
        nodes.push(event);
        lastLeave = Math.max(lastLeave, tripOf(event)?.leave ?? -Infinity);
        emptyFrom = stepAfter(lastLeave, stepSeconds);
      }
      if (slots > 2 * room || contacts.length > limits.links + open.length) until = nextStep();
    }
    // A wire has no slots, and is idle for most of its time.
    open = open.concat(contacts.filter(({ isWired }) => !isWired));
    last = next.done === true && until >= emptyFrom;
    yield {
      until,
      nodes,
      legs,
      contacts,
      // The slots are summed again, since the slice may have been cut short.
      slotsAStep: sumOf(open, slotsOf) / (until - from),
      reportEvery: Math.min(length, MOST_STEPS_UNREPORTED),
      end: mobility.lastLeave ?? (next.done ? lastLeave : Infinity),
      last,
    };
  }
}

/** A step by whose end a host has reported all about a vehicle that leaves at `time`. */
export function stepAfter(time: number, stepSeconds: number): number {
  return stepAt(time, stepSeconds) + 1;
}
