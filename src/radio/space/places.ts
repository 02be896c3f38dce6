// Where the radios are, and which may be near each other. Times are in seconds.
import { addToGroup } from "../../base/grouping.js";
import type { Leg, Waypoint } from "../../mobility/mobility.js";

export type Move = Omit<Leg, "kind" | "node">;

/** A node that has one waypoint stays there. */
export function movesOf(track: readonly Waypoint[]): Move[] {
  const points: readonly Waypoint[] = track.length === 1 ? [track[0], [Infinity, track[0][1], track[0][2]]] : track;
  return points.slice(1).map(([end, x1, y1], index) => {
    const [start, x0, y0] = points[index];
    return { start, end, x0, y0, x1, y1 };
  });
}

/** A margin in metres, which is more than the rounding error of a distance. */
const ROUNDING = 1e-6;

/** One node's position, asked for in order of time. */
export class Place {
  x = Number.NaN;
  y = Number.NaN;
  /** The node's moves that are not over, in order of time. */
  readonly moves: Move[] = [];
  #start = Number.NaN;
  #end = -Infinity;
  #x0 = Number.NaN;
  #y0 = Number.NaN;
  #velocityX = Number.NaN;
  #velocityY = Number.NaN;

  /** When the move ends that it was last asked about. */
  get turnsAt(): number {
    return this.#end;
  }

  /** Sets `x` and `y`, and says whether the node is anywhere: between two legs that do not meet, it is not. */
  moveTo(time: number): boolean {
    if (time > this.#end && !this.#turn(time)) return false;
    this.x = this.#x0 + (time - this.#start) * this.#velocityX;
    this.y = this.#y0 + (time - this.#start) * this.#velocityY;
    return true;
  }

  /** The squared distance to another place, as of that place's last `moveTo`. It is NaN if this node is nowhere. */
  distanceSquared({ x, y }: Place, time: number): number {
    if (time > this.#end && !this.#turn(time)) return Number.NaN;
    const dx = this.#x0 + (time - this.#start) * this.#velocityX - x;
    const dy = this.#y0 + (time - this.#start) * this.#velocityY - y;
    return dx * dx + dy * dy;
  }

  /**
   * Until when its distance from another place is sure to change by less than `margin`. Both must have been asked about
   * `time`. NaN if this node is nowhere.
   */
  staysWithin(margin: number, other: Place, time: number): number {
    const speed = Math.abs(this.#velocityX - other.#velocityX) + Math.abs(this.#velocityY - other.#velocityY);
    return Math.min(this.#end, other.#end, time + (margin - ROUNDING) / speed);
  }

  /** How far it moves from `time`, which it must have been moved to, until `until`. Infinity if it turns on the way. */
  travel(time: number, until: number): number {
    const speed = Math.sqrt(this.#velocityX * this.#velocityX + this.#velocityY * this.#velocityY);
    return until > this.#end ? Infinity : speed * (until - time) + ROUNDING;
  }

  #turn(time: number): boolean {
    const { moves } = this;
    while (moves.length > 0 && moves[0].end < time) moves.shift();
    if (moves.length === 0 || moves[0].start > time) return false;
    const { start, end, x0, y0, x1, y1 } = moves[0];
    this.#start = start;
    this.#end = end;
    this.#x0 = x0;
    this.#y0 = y0;
    this.#velocityX = end > start ? (x1 - x0) / (end - start) : 0;
    this.#velocityY = end > start ? (y1 - y0) / (end - start) : 0;
    return true;
  }
}

interface Placed {
  readonly number: number;
  readonly place: Place;
}

/** Where a node starts one of its moves of the epoch. */
interface Start<Node> {
  node: Node;
  x: number;
  y: number;
}

/** In m/s. An epoch lasts as long as this speed takes to cover the reach, or a second. */
const PACE = 400;
const COLUMN = 2 ** 26;

/** A grid of the nodes, which is laid afresh for each epoch in which it is used. */
export class Places<Node extends Placed> {
  readonly #nodes = new Set<Node>();
  readonly #cells = new Map<number, Start<Node>[]>();
  readonly #starts = new Map<Node, Start<Node>[]>();
  readonly #near = new Map<Node, Node[]>();
  readonly #reach: number;
  #side = 0;
  #until = -Infinity;

  constructor(reach: number) {
    this.#reach = reach;
  }

  /** Until then, `near` gives the same nodes, unless a move is added that starts earlier. */
  get until(): number {
    return this.#until;
  }

  /** Each node's moves come in order, and before any time in them is asked about. */
  add(node: Node, move: Move): void {
    this.#nodes.add(node);
    node.place.moves.push(move);
    this.#until = Math.min(this.#until, move.start);
  }

  remove(node: Node): void {
    this.#nodes.delete(node);
  }

  /** Lets go of the moves that are over. */
  forget(time: number): void {
    for (const { place } of this.#nodes) place.moveTo(time);
  }

  /** All other nodes that are within reach at `time`, and some that are not, in order of number. */
  near(node: Node, time: number): readonly Node[] {
    if (time >= this.#until) this.#lay(time);
    let near = this.#near.get(node);
    if (near) return near;
    const found = new Set<Node>();
    const side = this.#side;
    for (const { x, y } of this.#starts.get(node) ?? []) {
      for (let cell = 0; cell < 9; cell++) {
        const key = this.#keyOf(x, y) + ((cell % 3) - 1) * COLUMN + (Math.floor(cell / 3) - 1);
        for (const other of this.#cells.get(key) ?? [])
          if (Math.abs(other.x - x) <= side && Math.abs(other.y - y) <= side) found.add(other.node);
      }
    }
    found.delete(node);
    near = [...found].sort((one, other) => one.number - other.number);
    this.#near.set(node, near);
    return near;
  }

  #keyOf(x: number, y: number): number {
    return Math.floor(x / this.#side) * COLUMN + Math.floor(y / this.#side);
  }

  #lay(from: number): void {
    this.#until = from + Math.max(1, this.#reach / PACE);
    for (const map of [this.#cells, this.#starts, this.#near]) map.clear();
    let longest = 0;
    for (const node of this.#nodes) {
      const starts: Start<Node>[] = [];
      node.place.moveTo(from);
      for (const { start, end, x0, y0, x1, y1 } of node.place.moves) {
        if (start > this.#until) break;
        if (end < from) continue;
        const [first, last] = [from, this.#until].map((time) =>
          end > start ? Math.min(1, Math.max(0, (time - start) / (end - start))) : 0,
        );
        starts.push({ node, x: x0 + first * (x1 - x0), y: y0 + first * (y1 - y0) });
        longest = Math.max(longest, (last - first) * Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0)));
      }
      this.#starts.set(node, starts);
    }
    // The margin also keeps the cells' numbers small.
    this.#side = this.#reach + 2 * longest + 10;
    for (const starts of this.#starts.values()) {
      for (const start of starts) {
        const key = this.#keyOf(start.x, start.y);
        addToGroup(this.#cells, key, start);
      }
    }
  }
}
