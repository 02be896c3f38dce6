// The times that a highway scenario covers.
import { roundTime } from "../base/time.js";
import type { HighwayScenario, PoissonTraffic, Road } from "./scenario.js";

export function longestTrip(traffic: PoissonTraffic, road: Road): number {
  if ("speeds" in traffic) return road.length / traffic.speeds.min;
  const present = traffic.classes.filter(({ share }) => share > 0);
  return road.length / Math.min(...present.map(({ velocity }) => Math.abs(velocity)));
}

export function rampTime({ radio, road }: HighwayScenario): number {
  return radio.range / road.rampSpeed;
}

export function highwaySpan(scenario: HighwayScenario): { start: number; end: number } {
  const { traffic, road, duration } = scenario;
  if ("rate" in traffic) {
    const trip = longestTrip(traffic, road);
    return { start: roundTime(-trip - rampTime(scenario)), end: roundTime(duration + 2 * trip) };
  }
  let start = Infinity;
  let end = -Infinity;
  for (const { enter, velocity } of traffic.vehicles) {
    start = Math.min(start, roundTime(enter) - rampTime(scenario));
    end = Math.max(end, enter + road.length / Math.abs(velocity));
  }
  return { start: roundTime(start), end: roundTime(end) };
}
