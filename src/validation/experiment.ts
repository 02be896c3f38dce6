import { meanOf, sumOf } from "../base/arithmetic.js";
import type { HighwayScenario, PoissonTraffic, Scenario } from "../scenario/scenario.js";
import type { Observation } from "../study/observation.js";
import { type Prediction, predictFor, settingOf } from "../theory/predict.js";
import type { Setting } from "../theory/throughput.js";
import type { Claim } from "./claim.js";

/** A scenario to replicate. */
export interface Experiment {
  /** Its keys, but for the seed and the duration. `traffic.rate` is a number. */
  keys: { traffic: { rate: number } & Record<string, unknown> } & Record<string, unknown>;
  /** Measured vehicles in a replication, on average. */
  vehicles: { quick: number; full: number };
}

/** Claims that are tested on the same experiments. */
export interface Topic {
  name: string;
  experiments: Experiment[];
  /** `find` gives the findings of one of this topic's experiments. */
  claims(find: (experiment: Experiment) => Findings): Claim[];
}

/** The vehicles of each replication of an experiment, and the paper's view of it. */
export class Findings {
  readonly setting: Setting;
  readonly prediction: Prediction;
  readonly #duration: number;
  readonly #replications: Observation[][];

  constructor(scenario: Scenario, replications: Observation[][]) {
    this.setting = settingOf(scenario as HighwayScenario, scenario.traffic as PoissonTraffic);
    this.prediction = predictFor(scenario) as Prediction;
    this.#duration = scenario.duration;
    this.#replications = replications;
  }

  /** For each replication, the mean of `value` over the measured vehicles that `among` picks. */
  means(value: (vehicle: Observation) => number, among: (velocity: number) => boolean = () => true): number[] {
    return this.#replications.map((all) =>
      meanOf(
        all.filter(({ measured, velocity }) => measured && among(velocity)),
        value,
      ),
    );
  }

  /**
   * For each replication, the vehicles a metre of the velocities that `among` picks, less what the arrival rate
   * promises. It is averaged over the time in which the measured vehicles drove, and its expectation is 0.
   */
  surplusDensity(among: (velocity: number) => boolean): number[] {
    const { road, rate, mix } = this.setting;
    const from = (road.length * this.prediction.meanInverseSpeed) / 2;
    const until = from + this.#duration;
    const promised = sumOf(mix, ({ velocity, share }) => (among(velocity) ? (rate * share) / Math.abs(velocity) : 0));
    const presence = ({ velocity, enter, leave }: Observation): number =>
      among(velocity) ? Math.max(0, Math.min(leave, until) - Math.max(enter, from)) : 0;
    return this.#replications.map((all) => sumOf(all, presence) / (road.length * this.#duration) - promised);
  }

  /** Throughputs, less what the formula credits to a surplus of `partners`: Rp r / 2 for each vehicle a metre. */
  corrected(throughputs: readonly number[], partners: (velocity: number) => boolean): number[] {
    const { packetRate, range } = this.setting;
    return this.surplusDensity(partners).map(
      (surplus, index) => throughputs[index] - (packetRate * range * surplus) / 2,
    );
  }

  /** The corrected throughput of the classes that `among` picks, weighed by their shares. */
  throughput(among: (velocity: number) => boolean = () => true): { predicted: number; samples: number[] } {
    const classes = this.prediction.classes.filter(({ velocity }) => among(velocity));
    const weighed = (value: (index: number) => number): number =>
      sumOf(classes, ({ share }, index) => (share ?? 0) * value(index)) / sumOf(classes, ({ share }) => share ?? 0);
    const byClass = classes.map(({ velocity: own }) =>
      this.corrected(
        this.means(
          (vehicle) => vehicle.throughput,
          (velocity) => velocity === own,
        ),
        (velocity) => velocity !== own,
      ),
    );
    return {
      predicted: weighed((index) => classes[index].throughput),
      samples: this.#replications.map((_, replication) => weighed((index) => byClass[index][replication])),
    };
  }
}

export function throughputClaim(text: string, figures: { predicted: number; samples: number[] }): Claim {
  return { text, unit: "packets/s", rule: "near", ...figures };
}

/** That one figure is above another, replication by replication. */
export function gainClaim(
  text: string,
  higher: readonly number[],
  lower: readonly number[],
  unit = "packets/s",
): Claim {
  return { text, unit, rule: "above", predicted: 0, samples: higher.map((value, index) => value - lower[index]) };
}

/** The paper's window, and a file so small that decoding it takes no time. */
export function paperRoad(
  road: Record<string, unknown>,
  traffic: Experiment["keys"]["traffic"],
  radio: { range: number; packetRate: number },
  content: Record<string, unknown> = { size: 8, blockSize: 1 },
): Experiment["keys"] {
  return { step: 1, road, traffic, radio: { ...radio, window: "approach" }, content };
}

export function bothWays(...speeds: number[]): { velocity: number }[] {
  return [...speeds, ...speeds.map((speed) => -speed)].map((velocity) => ({ velocity }));
}
