// How much of a frame's power reaches a receiver.
import type { Random } from "../../base/random.js";
import type { Propagation } from "../../scenario/scenario.js";
import { fromDecibels, NOISE } from "../air/phy.js";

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

export class PathLoss {
  /** On a disc, this is what every receiver gets. */
  readonly #power: number;
  readonly #exponent: number;
  readonly #nakagami: number | undefined;
  /** Under log-distance loss, where the mean signal sinks below the noise. It is followed no further. */
  readonly #reach: number | undefined;

  constructor(propagation: Propagation, decibelMilliwatts: number) {
    const { exponent = 0, referenceLoss = 0, nakagami } = propagation === "disc" ? {} : propagation;
    this.#power = fromDecibels(decibelMilliwatts - referenceLoss);
    this.#exponent = exponent;
    this.#nakagami = nakagami;
    this.#reach = propagation === "disc" ? undefined : Math.exp(Math.log(this.#power / NOISE) / exponent);
  }

  get isDisc(): boolean {
    return this.#reach === undefined;
  }

  /** How far a signal is followed between two nodes whose link would have this range. */
  reach(range: number): number {
    return this.#reach ?? range + SLACK;
  }

  /** In milliwatts, at a distance within reach. The loss at 1 m holds for any that is less. */
  power(distanceSquared: number, random: Random): number {
    const exponent = this.#exponent;
    if (exponent === 0) return this.#power;
    const squared = Math.max(1, distanceSquared);
    const mean = this.#power / (exponent === 2 ? squared : Math.exp((Math.log(squared) * exponent) / 2));
    return this.#nakagami === undefined ? mean : mean * fade(this.#nakagami, random);
  }
}
