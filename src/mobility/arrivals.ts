import { type Random, randomStream } from "../base/random.js";
import { roundTime } from "../base/time.js";
import { longestTrip } from "../scenario/highway-span.js";
import type { HighwayScenario, ListedVehicle, PoissonTraffic } from "../scenario/scenario.js";
import { speedAt } from "./speeds.js";

export interface Arrival extends ListedVehicle {
  measured: boolean;
}

/** Always takes two numbers, so that the arrival times do not depend on the kind of traffic. */
function drawVelocity(traffic: PoissonTraffic, random: Random): number {
  const choice = random.double();
  const quantile = random.double();
  if ("speeds" in traffic) return (choice < traffic.speeds.reverseShare ? -1 : 1) * speedAt(traffic.speeds, quantile);
  const classes = traffic.classes.filter(({ share }) => share > 0);
  let weight = choice * classes.reduce((sum, { share }) => sum + share, 0);
  for (const { velocity, share } of classes) {
    weight -= share;
    if (weight < 0) return velocity;
  }
  return classes[classes.length - 1].velocity;
}

/** A Poisson process on [0, span), as pairs of time and velocity. */
function* poisson(traffic: PoissonTraffic, span: number, random: Random): Generator<[number, number]> {
  for (let time = 0; ; ) {
    time -= Math.log(random.double()) / traffic.rate;
    if (time >= span) return;
    yield [roundTime(time), drawVelocity(traffic, random)];
  }
}

/**
 * Every vehicle, in order of entry. Poisson arrivals run for one longest trip before and after the measured time,
 * so that each measured vehicle meets a full road. The warm-up is drawn backwards from 0 from a stream of its own,
 * so a longer road or duration leaves the measured vehicles as they were.
 */
export function* arrivals({ traffic, road, duration, seed }: HighwayScenario): Generator<Arrival> {
  if ("vehicles" in traffic) {
    for (const vehicle of traffic.vehicles.toSorted((one, other) => one.enter - other.enter)) {
      yield { ...vehicle, enter: roundTime(vehicle.enter), measured: true };
    }
    return;
  }
  const trip = longestTrip(traffic, road);
  const warmUp = [...poisson(traffic, trip, randomStream(seed, "warm-up"))].reverse();
  for (const [index, [before, velocity]] of warmUp.entries()) {
    yield { id: `warmup-${index + 1}`, enter: -before, velocity, measured: false };
  }
  let count = 0;
  for (const [enter, velocity] of poisson(traffic, duration + trip, randomStream(seed, "arrivals"))) {
    yield { id: `car-${++count}`, enter, velocity, measured: enter < duration };
  }
}
