import jstat from "jstat";
import { sumOf } from "../base/arithmetic.js";
import { withPortablePower } from "../base/portable-power.js";
import type { PoissonTraffic, Speeds, VelocityClass } from "../scenario/scenario.js";

/** Slices of a continuous distribution, for the midpoint rule. The error in a smooth mean is about a millionth. */
const SLICES = 200;

function timeSlices(speeds: Speeds): VelocityClass[] {
  const { min, max, reverseShare } = speeds;
  const below = (speed: number): number =>
    speeds.distribution === "uniform" ? speed : jstat.normal.cdf(speed, speeds.mean, speeds.deviation);
  // Of equal ratio, so that 1 / |v| changes as little across the slowest as across the fastest.
  const edge = (index: number): number => min * (max / min) ** (index / SLICES);
  return Array.from({ length: SLICES }, (_, index) => {
    const velocity = (edge(index) + edge(index + 1)) / 2;
    const weight = below(edge(index + 1)) - below(edge(index));
    return [
      { velocity, share: weight * (1 - reverseShare) },
      { velocity: -velocity, share: weight * reverseShare },
    ];
  }).flat();
}

/** The traffic as classes of different velocities, whose shares are above 0 and sum to 1. */
export function trafficMix(traffic: PoissonTraffic): VelocityClass[] {
  const given = "classes" in traffic ? traffic.classes : withPortablePower(() => timeSlices(traffic.speeds));
  const total = sumOf(given, ({ share }) => share);
  const shares = new Map<number, number>();
  for (const { velocity, share } of given)
    if (share > 0) shares.set(velocity, (shares.get(velocity) ?? 0) + share / total);
  return [...shares].map(([velocity, share]) => ({ velocity, share }));
}
