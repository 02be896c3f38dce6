// The contacts of nodes that have no positions.
import type { Random } from "../base/random.js";
import { roundTime } from "../base/time.js";
import type { Meeting } from "./parts/model.js";
import { boundsOf, drawFrom, drawIndex } from "./parts/span.js";

/** A group, whose nodes have the numbers from `first` on. */
export interface Crowd extends Meeting {
  first: number;
  count: number;
}

export type Contact = [open: number, a: number, b: number, close: number];

/** Meetings a second, over all the pairs that have one node in each group. The two may be the same group. */
export function meetingRate(one: Crowd, other: Crowd): number {
  if (one === other) return (one.count * (one.count - 1)) / 2 / one.interval;
  return (one.count * other.count) / Math.sqrt(one.interval * other.interval);
}

function drawPair(one: Crowd, other: Crowd, random: Random): [lower: number, higher: number] {
  for (;;) {
    const a = one.first + drawIndex(one.count, random);
    const b = other.first + drawIndex(other.count, random);
    if (a !== b) return [Math.min(a, b), Math.max(a, b)];
  }
}

/**
 * The contacts between two groups, cut to the time from 0 to `until`, and in no order. Meetings of one pair that
 * overlap are one contact. Without a `warmup`, meetings may be under way at time 0 as at any other.
 */
export function* meetingsOf(
  one: Crowd,
  other: Crowd,
  { warmup = Infinity, until }: { warmup?: number; until: number },
  random: Random,
): Generator<Contact> {
  const rate = meetingRate(one, other);
  const longest = Math.max(boundsOf(one.duration)[1], boundsOf(other.duration)[1]);
  /** The last contact of each pair, for as long as a later meeting may join it. */
  const recent = new Map<string, Contact>();
  let nextSweep = 0;
  for (let time = -Math.min(warmup, longest); ; ) {
    time -= Math.log(random.double()) / rate;
    if (time >= until) break;
    const [a, b] = drawPair(one, other, random);
    const { duration } = random.double() < 0.5 ? one : other;
    const open = roundTime(Math.max(0, time));
    const close = roundTime(Math.min(until, time + drawFrom(duration, random)));
    if (close <= open) continue;
    const last = recent.get(`${a} ${b}`);
    if (last && open <= last[3]) {
      last[3] = Math.max(last[3], close);
      continue;
    }
    if (last) yield last;
    recent.set(`${a} ${b}`, [open, a, b, close]);
    if (time < nextSweep) continue;
    nextSweep = time + longest;
    for (const [pair, contact] of recent) if (contact[3] < open && recent.delete(pair)) yield contact;
  }
  yield* recent.values();
}
