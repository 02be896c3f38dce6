// The paper's claims about a continuous distribution of speeds.
import type { Observation } from "../study/observation.js";
import { type Experiment, paperRoad, type Topic, throughputClaim } from "./experiment.js";

// Two vehicles of nearly one speed can stay linked for the whole road, and the ramp is slow enough to stock for
// that. Links of 100 slots would then cost billions of packets, so these are short, and each is credited with the
// half packet that it loses on average.
const wideMotorway: Experiment = {
  keys: paperRoad(
    { length: 2000, rampSpeed: 0.2 },
    { rate: 1.5, speeds: { min: 20, max: 35 } },
    { range: 10, packetRate: 50 },
  ),
  vehicles: { quick: 600, full: 4500 },
};

function rateFrom(vehicle: Observation, side: "alongside" | "oncoming"): number {
  return (vehicle[side].packets + vehicle[side].links / 2) / (vehicle.leave - vehicle.enter);
}

function total(vehicle: Observation): number {
  const fromInfostation = (vehicle.fromInfostations + 1 / 2) / (vehicle.leave - vehicle.enter);
  return fromInfostation + rateFrom(vehicle, "alongside") + rateFrom(vehicle, "oncoming");
}

export const continuous: Topic = {
  name: "continuous",
  experiments: [wideMotorway],
  claims(find) {
    const found = find(wideMotorway);
    const { throughput, fromVehicles } = found.prediction;
    const between = (low: number, high: number): { predicted: number; samples: number[] } => ({
      predicted: throughput,
      samples: found.corrected(
        found.means(total, (velocity) => Math.abs(velocity) >= low && Math.abs(velocity) <= high),
        () => true,
      ),
    });
    const from = (side: "alongside" | "oncoming"): { predicted: number; samples: number[] } => {
      const [forward, reverse] = [1, -1].map((sign) => {
        const rates = found.means(
          (vehicle) => rateFrom(vehicle, side),
          (velocity) => sign * velocity > 0,
        );
        return found.corrected(rates, (velocity) => sign * velocity > 0 === (side === "alongside"));
      });
      return { predicted: fromVehicles / 2, samples: forward.map((rate, index) => (rate + reverse[index]) / 2) };
    };
    return [
      throughputClaim("Theorem 5: the average", between(20, 35)),
      ...[20, 25, 30].map((low) =>
        throughputClaim(`Perfect fairness: ${low} to ${low + 5} m/s`, between(low, low + 5)),
      ),
      throughputClaim("Directions yield alike: from its own", from("alongside")),
      throughputClaim("Directions yield alike: from the other", from("oncoming")),
    ];
  },
};
