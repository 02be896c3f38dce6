// The paper's closed forms for one vehicle's trip, in both link windows. docs/theory.md writes them out.
import { sumOf } from "../base/arithmetic.js";
import { TOLERANCE } from "../base/time.js";
import type { LinkWindow, Road, VelocityClass } from "../scenario/scenario.js";

export interface Setting {
  road: Road;
  /** r */
  range: number;
  window: LinkWindow;
  /** Rp */
  packetRate: number;
  /** lambda */
  rate: number;
  mix: VelocityClass[];
  /** Whether `mix` slices a continuous distribution, in which no two vehicles have one velocity. */
  continuous: boolean;
}

export interface TripForecast {
  velocity: number;
  /** t = L / |v| */
  tripTime: number;
  /** The mean of the Poisson number of vehicles that it passes or is passed by. */
  encounters: number;
  packetsPerTrip: number;
  /** E[Ci], and its two parts, in packets a second. */
  throughput: number;
  fromInfostations: number;
  fromVehicles: number;
  /** What the ends of the road, and the part-packet at the end of each link, take off `throughput`. */
  lostAtEnds: number;
  lostInParts: number;
}

/** rho = lambda * p / |v|, in vehicles a metre. */
export function densityOf({ velocity, share }: VelocityClass, rate: number): number {
  return (rate * share) / Math.abs(velocity);
}

/** Lemma 1: lambda * pm * |tm - ti|, with signed trip times. */
export function encountersWith(other: VelocityClass, velocity: number, { rate, road }: Setting): number {
  return rate * other.share * Math.abs(road.length / other.velocity - road.length / velocity);
}

/** The metres of relative travel for which a whole link lasts. */
export function reach({ range, window }: Setting): number {
  return window === "range" ? 2 * range : range;
}

/** For each infostation, the metres of the highway on which a vehicle is linked to it. */
function coveredStretches(velocity: number, { road, range, window }: Setting): number[] {
  return road.infostations.map((position) => {
    const before = velocity > 0 ? position : road.length - position;
    return Math.min(range, before) + (window === "range" ? Math.min(range, road.length - before) : 0);
  });
}

function partPacket(slots: number): number {
  return Math.max(0, slots - Math.floor(slots + TOLERANCE));
}

export function tripForecast(velocity: number, setting: Setting): TripForecast {
  const { road, range, window, packetRate, rate, mix, continuous } = setting;
  const speed = Math.abs(velocity);
  const tripTime = road.length / speed;
  const stretches = coveredStretches(velocity, setting);
  const partners = mix.filter((other) => continuous || window === "range" || other.velocity !== velocity);
  const fromInfostations = (packetRate * sumOf(stretches, (metres) => metres)) / road.length;
  const fromVehicles = (packetRate / 2) * reach(setting) * sumOf(partners, (other) => densityOf(other, rate));
  const partOf = (other: VelocityClass): number => {
    if (continuous) return 1 / 2;
    return other.velocity === velocity
      ? 0
      : partPacket(((packetRate / 2) * reach(setting)) / Math.abs(other.velocity - velocity));
  };
  const parts =
    sumOf(mix, (other) => encountersWith(other, velocity, setting) * partOf(other)) +
    sumOf(stretches, (metres) => partPacket((packetRate * metres) / speed));
  const throughput = fromInfostations + fromVehicles;
  return {
    velocity,
    tripTime,
    encounters: sumOf(mix, (other) => encountersWith(other, velocity, setting)),
    packetsPerTrip: throughput * tripTime,
    throughput,
    fromInfostations,
    fromVehicles,
    lostAtEnds: fromVehicles * (range <= road.length ? range / (2 * road.length) : 1 - road.length / (2 * range)),
    lostInParts: parts / tripTime,
  };
}

/** The packets that a vehicle gets on its ramp. */
export function rampPackets(velocity: number, { road, range, packetRate }: Setting): number {
  const hasRamp = road.infostations.includes(velocity > 0 ? 0 : road.length);
  return hasRamp ? Math.floor((packetRate * range) / road.rampSpeed + TOLERANCE) : 0;
}

/**
 * Packets from vehicles come a link at a time, so their count by a given time varies. The mean time to collect them is
 * then longer than the time at which the expected count suffices: to second order, by the growth of the count's
 * variance over twice the square of its rate. `seconds` is the time on the highway until then.
 */
export function delayByBursts(seconds: number, { velocity, fromVehicles }: TripForecast, setting: Setting): number {
  const { window, packetRate, rate, mix, continuous } = setting;
  const partners = mix.filter((other) => continuous || window === "range" || other.velocity !== velocity);
  const growth = sumOf(partners, (other) => {
    const closing = Math.abs(other.velocity - velocity);
    const overlap = Math.min(seconds, reach(setting) / closing);
    return densityOf(other, rate) * overlap * (2 * reach(setting) - closing * overlap);
  });
  return fromVehicles > 0 ? (growth * packetRate * packetRate) / (8 * fromVehicles * fromVehicles) : 0;
}

/** Seconds from the start of the ramp until the expected count of packets is `packets`; null if the trip ends first. */
export function timeToCollect(packets: number, trip: TripForecast, setting: Setting): number | null {
  const { road, range, window, packetRate } = setting;
  const onRamp = rampPackets(trip.velocity, setting);
  if (packets <= onRamp) return packets / packetRate;
  const speed = Math.abs(trip.velocity);
  const collected = (metres: number): number => {
    const covered = sumOf(road.infostations, (position) => {
      const at = trip.velocity > 0 ? position : road.length - position;
      return Math.max(0, Math.min(metres, window === "range" ? at + range : at) - Math.max(0, at - range));
    });
    return onRamp + (packetRate * covered + trip.fromVehicles * metres) / speed;
  };
  if (collected(road.length) < packets) return null;
  let low = 0;
  let high = road.length;
  for (let halvings = 0; halvings < 50; halvings++) {
    if (collected((low + high) / 2) < packets) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return (onRamp > 0 ? range / road.rampSpeed : 0) + high / speed;
}
