// The paper's claims about velocity classes. Each range is short beside its road, and each link has a whole number
// of slots or very many, so that the formulas' assumptions hold.
import type { Claim } from "./claim.js";
import { bothWays, type Experiment, gainClaim, paperRoad, type Topic, throughputClaim } from "./experiment.js";

const SPEEDS = [20, 25, 30];
const at =
  (speed: number) =>
  (velocity: number): boolean =>
    Math.abs(velocity) === speed;

const shortTrips: Experiment = {
  keys: paperRoad(
    { length: 500, rampSpeed: 10 },
    { rate: 0.1, classes: bothWays(...SPEEDS) },
    { range: 5, packetRate: 20 },
  ),
  vehicles: { quick: 2500, full: 20_000 },
};

export const encounters: Topic = {
  name: "encounters",
  experiments: [shortTrips],
  claims(find) {
    const found = find(shortTrips);
    const lemma = new Map(found.prediction.classes.map((forecast) => [forecast.velocity, forecast.encounters]));
    const meanOf = (velocity: number): number => lemma.get(velocity) as number;
    const exact = (text: string, unit: string, predicted: number, samples: number[]): Claim => ({
      text,
      unit,
      rule: "exact",
      predicted,
      samples,
    });
    return [
      ...SPEEDS.map((speed) =>
        exact(
          `Lemma 1: mean at ${speed} m/s`,
          "passes",
          meanOf(speed),
          found.means(({ passes }) => passes, at(speed)),
        ),
      ),
      exact(
        "Poisson: variance over mean",
        "",
        1,
        found.means(({ passes, velocity }) => (passes - meanOf(velocity)) ** 2 / meanOf(velocity)),
      ),
      exact(
        "Poisson: share with none, at 25 m/s",
        "",
        Math.exp(-meanOf(25)),
        found.means(({ passes }) => Number(passes === 0), at(25)),
      ),
    ];
  },
};

const sixClasses: Experiment = {
  keys: paperRoad(
    { length: 10_000, rampSpeed: 10 },
    { rate: 0.1, classes: bothWays(...SPEEDS) },
    { range: 20, packetRate: 500 },
  ),
  vehicles: { quick: 400, full: 3000 },
};

export const throughput: Topic = {
  name: "throughput",
  experiments: [sixClasses],
  claims(find) {
    const found = find(sixClasses);
    const [slow, , fast] = SPEEDS.map((speed) => found.throughput(at(speed)));
    return [
      ...SPEEDS.map((speed) => throughputClaim(`Theorem 3: the classes of ±${speed} m/s`, found.throughput(at(speed)))),
      throughputClaim("Theorem 4: the average", found.throughput()),
      gainClaim("High-speed gain: 30 over 20 m/s", fast.samples, slow.samples),
    ];
  },
};

function twoWay(rate: number, speed: number, forwardShare = 0.5): Experiment {
  const classes = [
    { velocity: speed, share: forwardShare },
    { velocity: -speed, share: 1 - forwardShare },
  ];
  return {
    keys: paperRoad({ length: 4000, rampSpeed: 20 }, { rate, classes }, { range: 10, packetRate: 80 }),
    vehicles: { quick: 800, full: 5000 },
  };
}

const lopsided = twoWay(0.1, 20, 0.8);

export const density: Topic = {
  name: "density",
  experiments: [lopsided],
  claims(find) {
    const [common, rare] = [20, -20].map((own) => find(lopsided).throughput((velocity) => velocity === own));
    return [
      throughputClaim("The class with 80% of arrivals", common),
      throughputClaim("The class with 20% of arrivals", rare),
      gainClaim("Low-density gain: the rare class over the other", rare.samples, common.samples),
    ];
  },
};

const rates = [0.05, 0.1, 0.2].map((rate) => twoWay(rate, 20));
const doubleSpeed = twoWay(0.1, 40);

export const scaling: Topic = {
  name: "scaling",
  experiments: [...rates, doubleSpeed],
  claims(find) {
    const [low, middle, high, fast] = [...rates, doubleSpeed].map((experiment) => find(experiment).throughput());
    const slopes = high.samples.map(
      (top, n) => (top - middle.samples[n]) / 0.1 / ((middle.samples[n] - low.samples[n]) / 0.05),
    );
    return [
      ...[low, middle, high].map((figures, index) =>
        throughputClaim(`At ${rates[index].keys.traffic.rate} arrivals a second`, figures),
      ),
      { text: "Linear scalability: upper slope over lower", unit: "", rule: "exact", predicted: 1, samples: slopes },
      throughputClaim("At 0.1 a second and twice the speed", fast),
      gainClaim("Mobility reduces throughput: 20 over 40 m/s", middle.samples, fast.samples),
    ];
  },
};
