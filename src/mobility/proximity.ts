// Finds when nodes that move on straight legs are within range. Time is cut into epochs of a few legs a node; in
// each, only nodes whose paths come near each other are compared, and the pieces of a contact are joined up.
import { roundTime, TOLERANCE } from "../base/time.js";
import type { Breathe, Spool } from "../trace/reading/spool.js";
import type { Interval } from "./link-window.js";
import type { Leg as FlatLeg } from "./mobility.js";

/** Where either of two legs has no heights, the two count as level with each other. */
export type Leg = FlatLeg & { z0?: number; z1?: number };

const LEGS_A_NODE = 8;
/** Above any node's number, so that a pair is one number. */
const PAIR = 2 ** 21;
/** So that rounding does not cut a link between two nodes that stay exactly the range apart. */
const SLACK = 1 + 1e-11;

interface Path {
  node: number;
  legs: Leg[];
  /** The box around it in the epoch, widened by the range on one side, with the longer axis of all first. */
  low: [number, number];
  high: [number, number];
}

function xOn(leg: Leg, time: number): number {
  return leg.x0 + ((time - leg.start) / (leg.end - leg.start)) * (leg.x1 - leg.x0);
}

function yOn(leg: Leg, time: number): number {
  return leg.y0 + ((time - leg.start) / (leg.end - leg.start)) * (leg.y1 - leg.y0);
}

function zOn({ start, end, z0 = Number.NaN, z1 = Number.NaN }: Leg, time: number): number {
  return z0 + ((time - start) / (end - start)) * (z1 - z0);
}

/** The one interval, in the time that two legs share, in which they are at most `range` apart. */
function withinRange(one: Leg, other: Leg, range: number): Interval | undefined {
  const start = Math.max(one.start, other.start);
  const end = Math.min(one.end, other.end);
  if (end <= start) return undefined;
  const x = xOn(other, start) - xOn(one, start);
  const y = yOn(other, start) - yOn(one, start);
  const dx = xOn(other, end) - xOn(one, end) - x;
  const dy = yOn(other, end) - yOn(one, end) - y;
  const z = one.z0 === undefined ? 0 : zOn(other, start) - zOn(one, start) || 0;
  const dz = one.z0 === undefined ? 0 : zOn(other, end) - zOn(one, end) - z || 0;
  const startsIn = x * x + y * y + z * z <= range * range * SLACK;
  const endsIn = (x + dx) ** 2 + (y + dy) ** 2 + (z + dz) ** 2 <= range * range * SLACK;
  if (startsIn && endsIn) return [start, end];
  // Measured from the closest approach, which loses no digits on a long leg.
  const squared = dx * dx + dy * dy + dz * dz;
  const closest = -(x * dx + y * dy + z * dz) / squared;
  const crossed = (x * dy - y * dx) ** 2 + (y * dz - z * dy) ** 2 + (z * dx - x * dz) ** 2;
  const reach = Math.sqrt((range * range - crossed / squared) / squared);
  const open = startsIn ? 0 : Math.max(0, closest - reach);
  const close = endsIn ? 1 : Math.min(1, closest + reach);
  return open < close ? [start + open * (end - start), start + close * (end - start)] : undefined;
}

function pathsIn(active: Map<number, Leg[]>, [from, until]: Interval, range: number): Path[] {
  const paths = [...active].map(([node, legs]): Path => {
    const times = (leg: Leg): number[] => [
      Math.min(Math.max(from, leg.start), leg.end),
      Math.min(Math.max(until, leg.start), leg.end),
    ];
    const path: Path = { node, legs, low: [Infinity, Infinity], high: [-Infinity, -Infinity] };
    for (const leg of legs) {
      for (const time of times(leg)) {
        for (const [axis, at] of [xOn(leg, time), yOn(leg, time)].entries()) {
          path.low[axis] = Math.min(path.low[axis], at);
          path.high[axis] = Math.max(path.high[axis], at + 1.01 * range);
        }
      }
    }
    return path;
  });
  const span = (axis: number): number =>
    paths.reduce((most, { high }) => Math.max(most, high[axis]), -Infinity) -
    paths.reduce((least, { low }) => Math.min(least, low[axis]), Infinity);
  if (span(1) > span(0)) for (const { low, high } of paths) for (const pair of [low, high]) pair.reverse();
  return paths.sort((one, other) => one.low[0] - other.low[0]);
}

/** Joins the pieces of each pair's contact, and puts whole ones in a spool as [open, a, b, close]. */
class Pieces {
  readonly #open = new Map<number, Interval>();
  readonly #contacts: Spool;

  constructor(contacts: Spool) {
    this.#contacts = contacts;
  }

  add(pair: number, piece: Interval): void {
    const known = this.#open.get(pair);
    if (known && piece[0] <= known[1] + TOLERANCE) {
      known[1] = Math.max(known[1], piece[1]);
      return;
    }
    if (known) this.#finish(pair, known);
    this.#open.set(pair, piece);
  }

  finishBefore(time: number): void {
    for (const [pair, interval] of this.#open) if (interval[1] < time - TOLERANCE) this.#finish(pair, interval);
  }

  #finish(pair: number, [open, close]: Interval): void {
    this.#open.delete(pair);
    if (close - open > TOLERANCE)
      this.#contacts.push([roundTime(open), Math.floor(pair / PAIR), pair % PAIR, roundTime(close)]);
  }
}

function compare(a: Path, b: Path, [from, until]: Interval, range: number, pieces: Pieces): void {
  for (let i = 0, k = 0; i < a.legs.length && k < b.legs.length; ) {
    const piece = withinRange(a.legs[i], b.legs[k], range);
    // A piece may be met in several epochs, which changes nothing.
    if (piece && piece[0] < until && piece[1] > from) pieces.add(a.node * PAIR + b.node, piece);
    if (a.legs[i].end < b.legs[k].end) i++;
    else k++;
  }
}

interface Reach {
  /** The longest, where the range `between` two nodes depends on which they are. */
  range: number;
  between?(one: number, other: number): number;
  /** Nodes below this number do not link with each other. */
  infostations: number;
}

/** `legs` come in order of their start. */
export async function findContacts(
  legs: Iterable<Leg>,
  { range, infostations, between = () => range }: Reach,
  contacts: Spool,
  breathe: Breathe,
): Promise<void> {
  const upcoming = legs[Symbol.iterator]();
  const active = new Map<number, Leg[]>();
  const pieces = new Pieces(contacts);
  for (let next = upcoming.next(); !next.done; ) {
    const from = next.value.start;
    for (let taken = 0; !next.done && (taken < LEGS_A_NODE * active.size || next.value.start === from); taken++) {
      const own = active.get(next.value.node) ?? [];
      active.set(next.value.node, own);
      own.push(next.value);
      next = upcoming.next();
    }
    const epoch: Interval = [from, next.done ? Infinity : next.value.start];
    const paths = pathsIn(active, epoch, range);
    for (const [index, one] of paths.entries()) {
      for (let later = index + 1; later < paths.length && paths[later].low[0] <= one.high[0]; later++) {
        const other = paths[later];
        if (other.low[1] > one.high[1] || one.low[1] > other.high[1] || Math.max(one.node, other.node) < infostations)
          continue;
        if (one.node < other.node) compare(one, other, epoch, between(one.node, other.node), pieces);
        else compare(other, one, epoch, between(one.node, other.node), pieces);
      }
    }
    pieces.finishBefore(epoch[1]);
    for (const [node, own] of active) {
      const left = own.filter(({ end }) => end > epoch[1]);
      if (left.length > 0) active.set(node, left);
      else active.delete(node);
    }
    await breathe();
  }
}
