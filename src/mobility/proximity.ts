// Finds when nodes that move on straight legs are within range. Time is cut into epochs, in which a node has only a few
// legs and does not go far. In each, only nodes whose paths come near each other are compared. The pieces of a contact
// are then joined up.

import Flatbush from "flatbush";
import { sumOf } from "../base/arithmetic.js";
import type { Breathe } from "../base/breathe.js";
import { roundTime, TOLERANCE } from "../base/time.js";
import type { Obstacles } from "../map/buildings/obstacles.js";
import { inSight } from "../map/buildings/sight.js";
import type { Ray } from "../map/buildings/walls.js";
import { distance, type Extent, sidesOf } from "../map/geometry/plane.js";
import { emptyExtent, widen } from "../trace/reading/legs.js";
import type { Interval } from "./link-window.js";
import type { Leg as FlatLeg } from "./mobility.js";

/** Where either of two legs has no heights, the two count as level with each other. */
export type Leg = FlatLeg & { z0?: number; z1?: number };

const LEGS_A_NODE = 8;
/** In an epoch, a node goes about this many times the range, or the distance between nodes if that is longer. */
const STRIDES = 4;
/** Above any node's number, so that a pair is one number. */
const PAIR = 2 ** 21;
/** So that rounding does not cut a link between two nodes that stay exactly the range apart. */
const SLACK = 1 + 1e-11;

interface Path {
  node: number;
  legs: Leg[];
  /** The box around it in the epoch. */
  box: Extent;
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
export function withinRange(one: Leg, other: Leg, range: number): Interval | undefined {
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

function moveIn(leg: Leg, [from, until]: Interval): Ray {
  const x = xOn(leg, from);
  const y = yOn(leg, from);
  return { x, y, dx: xOn(leg, until) - x, dy: yOn(leg, until) - y };
}

/** The parts of a time that two legs share in which no wall is between them, in order. */
export function withinSight(one: Leg, other: Leg, time: Interval, obstacles: Obstacles): Interval[] {
  const [from, until] = time;
  const timeAt = (share: number): number => (share === 1 ? until : from + share * (until - from));
  return inSight(obstacles, moveIn(one, time), moveIn(other, time)).map(([start, end]) => [timeAt(start), timeAt(end)]);
}

function pathsIn(active: Map<number, Leg[]>, [from, until]: Interval): Path[] {
  const paths: Path[] = [];
  for (const [node, all] of active) {
    const legs = all.filter(({ start, end }) => start < until && end > from);
    const box = emptyExtent();
    for (const leg of legs) {
      const start = Math.max(from, leg.start);
      const end = Math.min(until, leg.end);
      widen(box, xOn(leg, start), yOn(leg, start));
      widen(box, xOn(leg, end), yOn(leg, end));
    }
    if (box.x[0] <= box.x[1]) paths.push({ node, legs, box });
  }
  return paths;
}

/** Cuts a time in which nodes go far into several epochs. Otherwise, each node would be compared with most others. */
function epochsIn(paths: readonly Path[], [from, limit]: Interval, range: number): Interval[] {
  const whole = emptyExtent();
  let last = from;
  for (const { box, legs } of paths) {
    widen(whole, box.x[0], box.y[0]);
    widen(whole, box.x[1], box.y[1]);
    last = Math.max(last, legs[legs.length - 1].end);
  }
  const [width, height] = sidesOf(whole);
  const stride = STRIDES * Math.max(range, Math.sqrt((width * height) / paths.length), (width + height) / paths.length);
  const way = sumOf(paths, ({ box }) => distance([0, 0], sidesOf(box))) / paths.length;
  const count = Math.ceil(way / stride) || 1;
  const timeAt = (index: number): number =>
    index < count ? from + ((Math.min(limit, last) - from) * index) / count : limit;
  return Array.from({ length: count }, (_, index) => [timeAt(index), timeAt(index + 1)]);
}

/** Calls `take` for each two paths whose boxes come within `range`, with the lower node first. */
function eachNearPair(paths: readonly Path[], range: number, take: (a: Path, b: Path) => void): void {
  if (paths.length < 2) return;
  const index = new Flatbush(paths.length);
  for (const { box } of paths) index.add(box.x[0], box.y[0], box.x[1], box.y[1]);
  index.finish();
  // A generous margin costs a few comparisons; a tight one could lose a contact to rounding.
  const reach = 1.01 * range;
  for (const path of paths) {
    const { x, y } = path.box;
    for (const near of index.search(x[0] - reach, y[0] - reach, x[1] + reach, y[1] + reach))
      if (path.node < paths[near].node) take(path, paths[near]);
  }
}

type TakeContact = (open: number, a: number, b: number, close: number) => void;

/** Joins the pieces of each pair's contact, and passes on the whole ones. */
class Pieces {
  readonly #open = new Map<number, Interval>();
  readonly #take: TakeContact;

  constructor(take: TakeContact) {
    this.#take = take;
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
    if (close - open > TOLERANCE) this.#take(roundTime(open), Math.floor(pair / PAIR), pair % PAIR, roundTime(close));
  }
}

function compare(
  a: Path,
  b: Path,
  [from, until]: Interval,
  range: number,
  pieces: Pieces,
  obstacles?: Obstacles,
): void {
  const pair = a.node * PAIR + b.node;
  for (let i = 0, k = 0; i < a.legs.length && k < b.legs.length; ) {
    const piece = withinRange(a.legs[i], b.legs[k], range);
    // A piece may be met in several epochs, which changes nothing. Buildings are looked for only in the epoch at hand.
    if (piece && piece[0] < until && piece[1] > from) {
      const inEpoch: Interval = [Math.max(from, piece[0]), Math.min(until, piece[1])];
      for (const part of obstacles ? withinSight(a.legs[i], b.legs[k], inEpoch, obstacles) : [piece])
        pieces.add(pair, part);
    }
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
  /** With these, two nodes must also be in sight of each other. */
  obstacles?: Obstacles;
}

/** `legs` come in order of their start. */
export async function findContacts(
  legs: Iterable<Leg>,
  { range, infostations, obstacles, between = () => range }: Reach,
  take: TakeContact,
  breathe: Breathe,
): Promise<void> {
  const upcoming = legs[Symbol.iterator]();
  const active = new Map<number, Leg[]>();
  const pieces = new Pieces(take);
  for (let next = upcoming.next(); !next.done; ) {
    const from = next.value.start;
    for (let taken = 0; !next.done && (taken < LEGS_A_NODE * active.size || next.value.start === from); taken++) {
      const own = active.get(next.value.node) ?? [];
      active.set(next.value.node, own);
      own.push(next.value);
      next = upcoming.next();
    }
    const until = next.done ? Infinity : next.value.start;
    const paths = pathsIn(active, [from, until]);
    const epochs = epochsIn(paths, [from, until], range);
    for (const epoch of epochs) {
      eachNearPair(epochs.length > 1 ? pathsIn(active, epoch) : paths, range, (a, b) => {
        if (b.node >= infostations) compare(a, b, epoch, between(a.node, b.node), pieces, obstacles);
      });
      pieces.finishBefore(epoch[1]);
      await breathe();
    }
    for (const [node, own] of active) {
      const left = own.filter(({ end }) => end > until);
      if (left.length > 0) active.set(node, left);
      else active.delete(node);
    }
  }
}
