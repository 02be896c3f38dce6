// How much of a frame's power reaches a receiver.
import type { Random } from "../../base/random.js";
import type { BuildingLoss, Obstacles } from "../../map/buildings/obstacles.js";
import type { Ray } from "../../map/buildings/walls.js";
import { type FrameRadio, heedsBuildings } from "../../scenario/scenario.js";
import { fromDecibels, levelsOf } from "../air/phy.js";
import type { Place } from "./places.js";

const uniform = (random: Random): number => ((random.int32() >>> 0) + 0.5) / 2 ** 32;

/** By Marsaglia's polar method. */
function normal(random: Random): number {
  for (;;) {
    const x = 2 * uniform(random) - 1;
    const y = 2 * uniform(random) - 1;
    const squared = x * x + y * y;
    if (squared < 1) return x * Math.sqrt((-2 * Math.log(squared)) / squared);
  }
}

/** By the method of Marsaglia and Tsang (2000). It uses no function whose digits depend on the system. */
function gamma(shape: number, random: Random): number {
  if (shape < 1) return gamma(shape + 1, random) * Math.exp(Math.log(uniform(random)) / shape);
  const centre = shape - 1 / 3;
  for (;;) {
    const x = normal(random);
    const root = 1 + x / Math.sqrt(9 * centre);
    const cube = root * root * root;
    if (root > 0 && Math.log(uniform(random)) < (x * x) / 2 + centre * (1 - cube + Math.log(cube)))
      return centre * cube;
  }
}

/** The factor on a frame's power under Nakagami fading. Its mean is 1. */
export function fade(m: number, random: Random): number {
  if (!(Number.isInteger(m) && m <= 8)) return gamma(m, random) / m;
  let product = 1;
  for (let term = 0; term < m; term++) product *= uniform(random);
  return -Math.log(product) / m;
}

/** A margin in metres, so that two nodes which are exactly the range apart hear each other despite rounding. */
const SLACK = 1e-5;

/** With shadowing, a signal is followed as far as this many deviations could lift it. */
const DEVIATIONS = 3;

const OPAQUE: BuildingLoss = { perWall: Infinity, perMetre: 0 };

const toDecibels = (ratio: number): number => (10 * Math.log(ratio)) / Math.LN10;

export class PathLoss {
  /** In milliwatts: what every receiver gets on a disc, and one at 1 m otherwise. */
  readonly onDisc: number;
  readonly #exponent: number;
  readonly #nakagami: number | undefined;
  readonly #shadowing: number;
  readonly #followed: number;
  /** Under log-distance loss, the distance beyond which a signal is too weak to be followed. */
  readonly #reach: number | undefined;
  readonly #obstacles: Obstacles | undefined;
  readonly #buildingLoss: BuildingLoss;
  readonly #ray: Ray = { x: 0, y: 0, dx: 0, dy: 0 };

  constructor(radio: FrameRadio, obstacles?: Obstacles) {
    const { propagation, power, buildings } = radio;
    const { exponent = 0, referenceLoss = 0, nakagami, shadowing = 0 } = propagation === "disc" ? {} : propagation;
    this.onDisc = fromDecibels(power - referenceLoss);
    this.#exponent = exponent;
    this.#nakagami = nakagami;
    this.#shadowing = shadowing;
    this.#followed = levelsOf(radio).followed;
    const strongest = this.onDisc * fromDecibels(DEVIATIONS * shadowing);
    this.#reach = propagation === "disc" ? undefined : Math.exp(Math.log(strongest / this.#followed) / exponent);
    this.#obstacles = heedsBuildings(radio) ? obstacles : undefined;
    this.#buildingLoss = typeof buildings === "object" ? buildings : OPAQUE;
  }

  get hasObstacles(): boolean {
    return this.#obstacles !== undefined;
  }

  /** Whether the distance alone says who hears whom. */
  get isPlainDisc(): boolean {
    return this.#reach === undefined && !this.#obstacles;
  }

  /** How far a signal is followed between two nodes whose link would have this range. */
  reach(range: number): number {
    return this.#reach ?? range + SLACK;
  }

  /**
   * In milliwatts, between two places that are within reach. `from` must have been moved to this time. The loss at 1 m
   * holds for any distance that is less.
   */
  power(distanceSquared: number, from: Place, to: Place, time: number, random: Random): number {
    let mean = this.#meanAt(distanceSquared);
    if (this.#obstacles) {
      const most = this.#headroom(mean);
      to.moveTo(time);
      const loss = this.#obstacles.lossAlong(this.#rayOf(from, to), this.#buildingLoss, most);
      if (loss > 0 && loss > most) return 0;
      if (loss > 0) mean *= fromDecibels(-loss);
    }
    if (this.#shadowing > 0) mean *= fromDecibels(this.#shadowing * normal(random));
    return this.#nakagami === undefined ? mean : mean * fade(this.#nakagami, random);
  }

  /** Whether buildings are sure to keep `power` at 0 while each of the two places moves by up to `margin`. */
  staysSilent(from: Place, to: Place, margin: number): boolean {
    const ray = this.#rayOf(from, to);
    const nearest = Math.max(0, Math.sqrt(ray.dx * ray.dx + ray.dy * ray.dy) - 2 * margin);
    const most = Math.max(0, this.#headroom(this.#meanAt(nearest * nearest)));
    return (this.#obstacles?.lossAlong(ray, this.#buildingLoss, most, margin) ?? 0) > most;
  }

  #meanAt(distanceSquared: number): number {
    const exponent = this.#exponent;
    const squared = Math.max(1, distanceSquared);
    if (exponent === 0) return this.onDisc;
    return this.onDisc / (exponent === 2 ? squared : Math.exp((Math.log(squared) * exponent) / 2));
  }

  /** How many dB a signal with this mean may lose to buildings and still be followed. */
  #headroom(mean: number): number {
    return toDecibels(mean / this.#followed) + DEVIATIONS * this.#shadowing;
  }

  #rayOf(from: Place, to: Place): Ray {
    const ray = this.#ray;
    ray.x = from.x;
    ray.y = from.y;
    ray.dx = to.x - from.x;
    ray.dy = to.y - from.y;
    return ray;
  }
}
