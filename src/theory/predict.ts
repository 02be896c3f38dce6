import { sumOf } from "../base/arithmetic.js";
import { InputError } from "../base/errors.js";
import { trafficMix } from "../mobility/traffic-mix.js";
import { airInterface } from "../radio/channels.js";
import { contentLayout } from "../scenario/files/content.js";
import type { LoadedScenario } from "../scenario/loading/load.js";
import {
  type HighwayScenario,
  isHighway,
  type LinkWindow,
  type PoissonTraffic,
  type Scenario,
} from "../scenario/scenario.js";
import { type Caveat, caveatsOf, otherSystem, timeCaveats } from "./caveats.js";
import { type PacketsNeeded, packetsNeeded } from "./packets-needed.js";
import {
  delayByBursts,
  densityOf,
  encountersWith,
  rampPackets,
  type Setting,
  type TripForecast,
  timeToCollect,
  tripForecast,
} from "./throughput.js";

interface ClassForecast extends TripForecast {
  /** Null for a sample of a continuous distribution, as are the next two. */
  share: number | null;
  /** Vehicles a metre. */
  density: number | null;
  /** `encounters`, split by class. */
  encountersByClass: number[] | null;
  packetsPerSegment: number;
}

/** docs/theory.md describes the fields. */
export interface Prediction {
  window: LinkWindow;
  throughput: number;
  fromInfostations: number;
  fromVehicles: number;
  adjustedThroughput: number;
  segment: number;
  meanInverseSpeed: number;
  vehiclesOnRoad: number;
  systemThroughput: number;
  classes: ClassForecast[];
  packetsNeeded: PacketsNeeded;
  downloadTime: { packets: number; paper: number | null; fromRamp: number | null; mean: number | null };
  caveats: Caveat[];
  /** Further ones, which bear on the download time alone. */
  downloadTimeCaveats: Caveat[];
}

/** What a run or a point of a sweep shows beside its measurements. */
export interface Expectation {
  throughput: number;
  adjustedThroughput: number;
  downloadTime: number | null;
  /** The assumptions that the scenario breaks. */
  breaks: Caveat["assumption"][];
  /** Further ones, of the download time alone. A result of an earlier release has none. */
  downloadTimeBreaks?: Caveat["assumption"][];
}

export const DEFAULT_FAILURE = 0.01;

export function settingOf({ road, radio, content }: HighwayScenario, traffic: PoissonTraffic): Setting {
  const { packetRate } = airInterface(radio, [contentLayout(content)]);
  const { range, window } = radio;
  return {
    road,
    range,
    window,
    packetRate,
    rate: traffic.rate,
    mix: trafficMix(traffic),
    continuous: "speeds" in traffic,
  };
}

function classForecasts(traffic: PoissonTraffic, setting: Setting, segment: number): ClassForecast[] {
  const forecast = (velocity: number): TripForecast & { packetsPerSegment: number } => {
    const trip = tripForecast(velocity, setting);
    return { ...trip, packetsPerSegment: (trip.throughput * segment) / Math.abs(velocity) };
  };
  if ("speeds" in traffic) {
    const { min, max, reverseShare } = traffic.speeds;
    const directions = [...(reverseShare < 1 ? [1] : []), ...(reverseShare > 0 ? [-1] : [])];
    const samples = directions.flatMap((sign) => [min, (min + max) / 2, max].map((speed) => sign * speed));
    return samples.map((velocity) => ({ ...forecast(velocity), share: null, density: null, encountersByClass: null }));
  }
  return setting.mix.map((own) => ({
    ...forecast(own.velocity),
    share: own.share,
    density: densityOf(own, setting.rate),
    encountersByClass: setting.mix.map((other) => encountersWith(other, own.velocity, setting)),
  }));
}

/** Every closed form for a scenario. There are none unless its traffic is Poisson, and its road has a source. */
export function predictFor(scenario: Scenario, failure = DEFAULT_FAILURE): Prediction | undefined {
  if (!isHighway(scenario)) return undefined;
  const { traffic, road } = scenario;
  if (!("rate" in traffic) || road.infostations.length === 0) return undefined;
  const setting = settingOf(scenario, traffic);
  const trips = setting.mix.map(({ velocity }) => tripForecast(velocity, setting));
  const mean = (value: (trip: TripForecast) => number): number =>
    sumOf(trips, (trip, i) => setting.mix[i].share * value(trip));
  const throughput = mean((trip) => trip.throughput);
  const atEnds = mean((trip) => trip.lostAtEnds);
  const inParts = mean((trip) => trip.lostInParts);
  const meanInverseSpeed = mean(({ velocity }) => 1 / Math.abs(velocity));
  const vehiclesOnRoad = traffic.rate * road.length * meanInverseSpeed;
  const segment = road.length / Math.max(1, road.infostations.length - 1);

  const file = contentLayout(scenario.content);
  const needed = packetsNeeded(file, failure);
  // Decoding LT by rank takes about as few packets as the uniform code does.
  const peels = file.code.name === "lt" && file.code.decoder === "peeling";
  const isKnown = needed.own !== null;
  const packets = isKnown ? (needed.own?.packets ?? (peels ? needed.lt : needed.uniform)) : file.blocks;
  const meanPackets = needed.own?.mean ?? needed.uniformMean;
  const timeFor = (count: number): number | null => {
    const time = mean((trip) => timeToCollect(count, trip, setting) ?? Infinity);
    return Number.isFinite(time) ? time : null;
  };
  // For peeling there is a bound, and no mean.
  const meanTime = peels || !isKnown ? null : timeFor(meanPackets);
  const delayOf = (trip: TripForecast): number => {
    const onRamp = rampPackets(trip.velocity, setting) > 0 ? setting.range / road.rampSpeed : 0;
    const onHighway = (timeToCollect(meanPackets, trip, setting) as number) - onRamp;
    return delayByBursts(Math.max(0, onHighway), trip, setting);
  };
  const toBursts = meanTime === null ? 0 : mean(delayOf) / meanTime;
  return {
    window: setting.window,
    throughput,
    fromInfostations: mean((trip) => trip.fromInfostations),
    fromVehicles: mean((trip) => trip.fromVehicles),
    adjustedThroughput: Math.max(0, throughput - atEnds - inParts),
    segment,
    meanInverseSpeed,
    vehiclesOnRoad,
    systemThroughput: vehiclesOnRoad * throughput,
    classes: classForecasts(traffic, setting, segment),
    packetsNeeded: needed,
    downloadTime: {
      packets,
      paper: throughput > 0 && isKnown ? packets / throughput : null,
      fromRamp: isKnown ? timeFor(packets) : null,
      mean: meanTime,
    },
    downloadTimeCaveats: timeCaveats(toBursts),
    caveats: caveatsOf(scenario, setting, { atEnds: atEnds / throughput, inParts: inParts / throughput }),
  };
}

/** Null where the closed forms do not describe the scenario. */
export function expectationFor(scenario: Scenario): Expectation | null {
  const prediction = otherSystem(scenario).length === 0 ? predictFor(scenario) : undefined;
  if (!prediction) return null;
  const { throughput, adjustedThroughput, downloadTime, caveats, downloadTimeCaveats } = prediction;
  return {
    throughput,
    adjustedThroughput,
    downloadTime: downloadTime.mean,
    breaks: caveats.map(({ assumption }) => assumption),
    downloadTimeBreaks: downloadTimeCaveats.map(({ assumption }) => assumption),
  };
}

/**
 * What to show beside stored results, whose release may have known fewer of the assumptions. The content's file may be
 * gone by now, and only its `size` matters.
 */
export function expectationBeside(scenario: Scenario, stored: Expectation | null, size?: number): Expectation | null {
  if (stored === null || scenario.road.infostations.length === 0) return null;
  const now = size === undefined ? null : expectationFor(withContentSize(scenario, size));
  return { ...stored, downloadTimeBreaks: (now ?? stored).downloadTimeBreaks };
}

export function withContentSize(scenario: Scenario, size: number): Scenario {
  return { ...scenario, content: { size, blockSize: scenario.content.blockSize, code: scenario.content.code } };
}

export function predictOrRefuse({ scenario, refuse }: LoadedScenario, failure = DEFAULT_FAILURE): Prediction {
  if (!(failure > 0 && failure < 1)) throw new InputError(`failure: must be above 0 and below 1, but is ${failure}`);
  const prediction = predictFor(scenario, failure);
  if (prediction) return prediction;
  if ("rate" in scenario.traffic) {
    throw refuse([
      {
        path: ["road", "infostations"],
        message: "with none, no vehicle gets a packet, so there is nothing to predict",
      },
    ]);
  }
  throw refuse([
    { path: ["traffic"], message: "the formulas are for Poisson arrivals. Give traffic.rate, with classes or speeds" },
  ]);
}
