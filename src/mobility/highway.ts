// The paper's highway as a source of movement. Time is cut into epochs; in each, only nodes whose stretches of road
// come within range are compared, and a contact is reported in the epoch in which it opens.

import { sumOf } from "../base/arithmetic.js";
import { roundTime } from "../base/time.js";
import { Fleet, longestRange } from "../content/fleet.js";
import type { Identity } from "../content/node-directory.js";
import { MAIN_RADIO } from "../content/role.js";
import { highwaySpan, rampTime } from "../scenario/highway-span.js";
import { infostationIds } from "../scenario/ids.js";
import type { LoadedScenario } from "../scenario/loading/load.js";
import type { HighwayScenario, Radio } from "../scenario/scenario.js";
import { radiosOf } from "../scenario/scenario.js";
import { type Arrival, arrivals } from "./arrivals.js";
import { type Interval, linkWindow, type Motion, xAt } from "./link-window.js";
import {
  type Contact,
  type Itinerary,
  type Mobility,
  mostAtOnce,
  type NodePlan,
  rangeBetween,
  startOf,
  type Trip,
  type Waypoint,
} from "./mobility.js";
import { trafficMix } from "./traffic-mix.js";
import { withWires } from "./wired.js";

interface Mover extends Motion {
  plan: NodePlan;
  /** Its stretch of road in the epoch at hand, lengthened by the range. */
  low: number;
  high: number;
}

/** The least number of epochs in the fastest vehicle's trip. More mean fewer comparisons but more sorting. */
const EPOCHS_A_TRIP = 100;

function infostationMover(id: string, position: number, number: number, start: number, fleet: Fleet): Mover {
  const itinerary: Itinerary = { kind: "infostation", number, id, start, track: [[start, position, 0]] };
  const plan = Object.assign(itinerary, fleet.equip(itinerary, number));
  return { plan, origin: position, velocity: 0, enter: -Infinity, leave: Infinity, low: position, high: position };
}

function motionOf({ enter, velocity }: Arrival, { road }: HighwayScenario): Motion {
  return { origin: velocity > 0 ? 0 : road.length, velocity, enter, leave: enter + road.length / Math.abs(velocity) };
}

function itineraryOf(arrival: Arrival, number: number, scenario: HighwayScenario): Itinerary & Trip {
  const { road, radio } = scenario;
  const { origin, enter, leave } = motionOf(arrival, scenario);
  const track: Waypoint[] = [
    [enter, origin, 0],
    [roundTime(leave), road.length - origin, 0],
  ];
  // The ramp meets the highway at a right angle.
  if (road.infostations.includes(origin)) track.unshift([roundTime(enter - rampTime(scenario)), origin, radio.range]);
  return { kind: "vehicle", ...arrival, number, start: track[0][0], leave: roundTime(leave), track };
}

function vehicleMover(arrival: Arrival, number: number, scenario: HighwayScenario, fleet: Fleet): Mover {
  const itinerary = itineraryOf(arrival, number, scenario);
  const plan = Object.assign(itinerary, fleet.equip(itinerary, number));
  const { origin, velocity, enter, leave } = motionOf(arrival, scenario);
  return { plan, origin, velocity, enter, leave, low: origin, high: origin };
}

function windowOf(a: Mover, b: Mover, radios: readonly Radio[], number: number): Interval | undefined {
  const radio = radios[number];
  const range = rangeBetween(a.plan, b.plan, number, radio);
  if (b.plan.kind === "infostation" || Number.isNaN(range)) return undefined;
  const onHighway = linkWindow(a, b, range === radio.range ? radio : { range, window: radio.window });
  if (a.plan.kind !== "infostation" || a.origin !== b.origin) return onHighway;
  // The ramp is as long as radio.range, whatever the ranges of these two.
  const ramp = radios[MAIN_RADIO].range;
  const open = range >= ramp ? b.plan.start : roundTime(b.enter - ((b.enter - b.plan.start) * range) / ramp);
  return [open, onHighway?.[1] ?? b.enter];
}

/** It sorts `movers` along the road, which leaves little to do for the next epoch. */
function contactsOpening(
  movers: Mover[],
  from: number,
  until: number,
  radios: readonly Radio[],
  longest: number,
): Contact[] {
  for (const mover of movers) {
    const first = xAt(mover, Math.min(Math.max(from, mover.enter), mover.leave));
    const last = xAt(mover, Math.min(Math.max(until, mover.enter), mover.leave));
    mover.low = Math.min(first, last);
    // A generous margin costs a few comparisons; a tight one could lose a contact to rounding.
    mover.high = Math.max(first, last) + 1.01 * longest;
  }
  movers.sort((one, other) => one.low - other.low);
  const contacts: Contact[] = [];
  for (let index = 0; index < movers.length; index++) {
    const mover = movers[index];
    for (let next = index + 1; next < movers.length && movers[next].low <= mover.high; next++) {
      const other = movers[next];
      const a = mover.plan.number < other.plan.number ? mover : other;
      const b = a === mover ? other : mover;
      for (let radio = 0; radio < radios.length; radio++) {
        const window = windowOf(a, b, radios, radio);
        if (!window || window[0] < from || window[0] >= until) continue;
        contacts.push({ kind: "contact", a: a.plan, b: b.plan, radio, open: window[0], close: window[1] });
      }
    }
  }
  return contacts.sort((x, y) => x.open - y.open || x.a.number - y.a.number || x.b.number - y.b.number);
}

function* highwayEvents(scenario: HighwayScenario, start: number, fleet: Fleet): Generator<NodePlan | Contact> {
  const { road, radio } = scenario;
  const infostations = infostationIds(road).map((id, number) =>
    infostationMover(id, road.infostations[number], number, start, fleet),
  );
  const radios = radiosOf(scenario);
  const longest = Math.max(...radios.map((_, number) => longestRange(scenario, number)));
  yield* infostations.map(({ plan }) => plan);

  const stride = Math.max(radio.range, road.length / EPOCHS_A_TRIP);
  const upcoming = arrivals(scenario);
  let next = upcoming.next();
  let number = infostations.length;
  let vehicles: Mover[] = [];
  let movers = [...infostations];
  for (let from = start; vehicles.length > 0 || !next.done; ) {
    const nextStart = (): number => (next.done ? Infinity : roundTime(next.value.enter - rampTime(scenario)));
    if (vehicles.length === 0) from = Math.max(from, nextStart());
    const fastest = vehicles.reduce((most, { velocity }) => Math.max(most, Math.abs(velocity)), 0);
    const until = from + Math.max(1e-3, fastest > 0 ? stride / fastest : 0);
    while (!next.done && nextStart() < until) {
      const mover = vehicleMover(next.value, number++, scenario, fleet);
      vehicles.push(mover);
      movers.push(mover);
      next = upcoming.next();
    }
    const starting = vehicles.map(({ plan }) => plan).filter((plan) => plan.start >= from && plan.start < until);
    const contacts = contactsOpening(movers, from, until, radios, longest);
    yield* [...starting, ...contacts].sort((one, other) => startOf(one) - startOf(other));
    vehicles = vehicles.filter(({ leave }) => leave >= until);
    movers = movers.filter(({ leave }) => leave >= until);
    from = until;
  }
}

function crowdOf({ traffic, road }: HighwayScenario): number {
  const trip = (velocity: number): number => road.length / Math.abs(velocity);
  if ("vehicles" in traffic)
    return mostAtOnce(traffic.vehicles.map(({ enter, velocity }) => ({ enter, leave: enter + trip(velocity) })));
  return traffic.rate * sumOf(trafficMix(traffic), ({ velocity, share }) => share * trip(velocity));
}

export function highway(scenario: HighwayScenario, refuse: LoadedScenario["refuse"]): Mobility {
  const span = highwaySpan(scenario);
  const identities = (): Identity[] => [
    ...infostationIds(scenario.road).map((id): Identity => ({ id, kind: "infostation", start: span.start })),
    ...Array.from(arrivals(scenario), (arrival): Identity => {
      const { id, kind, start, leave } = itineraryOf(arrival, 0, scenario);
      return { id, kind, start, leave };
    }),
  ];
  const fleet = new Fleet({ scenario, refuse }, identities);
  return {
    ...span,
    infostations: scenario.road.infostations.length,
    crowd: crowdOf(scenario),
    mostVehicles: () =>
      mostAtOnce(
        Array.from(arrivals(scenario), (arrival) => ({
          enter: itineraryOf(arrival, 0, scenario).start,
          leave: motionOf(arrival, scenario).leave,
        })),
      ),
    ids: () => identities().map(({ id }) => id),
    events: withWires(highwayEvents(scenario, span.start, fleet), scenario, fleet, span.start),
    audiences: fleet.audiences,
    generated: fleet.generated,
    warnings: fleet.warnings,
  };
}
