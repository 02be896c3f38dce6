// What a movement model is, and what it is given.
import type * as z from "zod";
import type { InputError } from "../../base/errors.js";
import type { Random } from "../../base/random.js";
import type { Extent, Point } from "../../map/geometry/plane.js";
import type { Network } from "../../map/network/network.js";
import type { Layers, Places, TripKeys } from "./keys.js";
import type { Span } from "./span.js";

/** The way that one trip takes. */
export interface Path {
  points: Point[];
  /** On roads: the speed limit from each point to the next. */
  limits?: number[];
}

/** Nodes that make one trip after another. Their speeds, pauses and warm-up are not the model's concern. */
export interface Travelling extends TripKeys {
  /**
   * The paths of one node, without end. Each starts where the last has ended. The first must be as likely as any
   * later one, which is what lets a run start in the steady state. `index` counts the group's nodes from 0.
   */
  paths(random: Random, index: number): Iterator<Path, never>;
  /** Every path that there can be, if they are few. */
  allPaths?: Path[];
}

export interface Standing {
  placeOf(random: Random, index: number): Point;
}

/** Nodes that have no positions. Each pair starts a meeting every `interval` on average. */
export interface Meeting {
  interval: number;
  duration: Span;
}

export type Motion = Travelling | Standing | Meeting;

export type Key = (string | number)[];

/** The two kinds of shape that a file of places can have. Polygons count as lines. */
export type ShapeKind = "points" | "lines";

/** A place of the scenario, in the metres of the run. */
export interface Site {
  point: Point;
  /** The error for this place, which names where it is written. */
  refuse(cause: string): InputError;
}

/** The roads that a group can use. Every used point can reach every other. */
export interface Streets {
  network: Network;
  /** The points that the map itself has, which leaves out those that were added for sites. */
  mapPoints: number[];
  /** The point of each site. */
  sitePoints: number[];
  /** The edges of a shortest path between two points. */
  shortest(start: number, goal: number): number[];
}

/** What a model is given. Each function throws an error for the user if the scenario cannot provide what it asks for. */
export interface Setting {
  /** A stream that the group's nodes share. */
  random: Random;
  hasRoads: boolean;
  field(): Extent;
  /** Each site is moved onto the nearest of these roads. */
  streets(layers: Layers | undefined, sites?: readonly Site[]): Streets;
  /**
   * One list for each line that a file has, or else one list of all the places. A file that has both points and lines
   * gives the `preferred` kind, which by default is the points.
   */
  sites(written: Places, key: Key, preferred?: ShapeKind): Site[][];
  /** `key` starts from the movement's own keys. */
  refuse(key: Key, cause: string): InputError;
}

export interface Model<Options = never> {
  /** Its keys in a scenario. A key that two models have must be the same object in both. */
  keys: { [Name in keyof Required<Options>]: z.ZodType<Options[Name]> };
  defaults: Partial<Options>;
  /** The keys that have no default, and must be written. */
  required?: (keyof Options)[];
  prepare(options: Options, setting: Setting): Motion;
}
