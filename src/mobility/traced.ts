// A trace as a source of movement. Generated movement has the same form, and also comes through here.

import type { Breathe } from "../base/breathe.js";
import { LIMITS } from "../base/limits.js";
import { Fleet, longestRange } from "../content/fleet.js";
import type { Identity } from "../content/node-directory.js";
import { MAIN_RADIO } from "../content/role.js";
import type { TownMap } from "../map/town-map.js";
import type { LoadedScenario } from "../scenario/loading/load.js";
import {
  type GeneratedScenario,
  hasUserCode,
  heedsBuildings,
  radiosOf,
  type TraceScenario,
} from "../scenario/scenario.js";
import { Spool } from "../trace/reading/spool.js";
import type { Trace } from "../trace/reading/trace.js";
import { buildingWarnings } from "./building-warnings.js";
import {
  type Contact,
  type Mobility,
  type MobilityEvent,
  mostAtOnce,
  type NodePlan,
  rangeBetween,
  rangeOf,
  startOf,
  tripOf,
} from "./mobility.js";
import { findContacts, type Leg } from "./proximity.js";
import { spreadSites } from "./spread-sites.js";
import { type TraceNodes, traceNodes } from "./trace-nodes.js";
import { withWires } from "./wired.js";

function* legsOf(
  { legs, hasHeights, description: { start, end } }: Trace,
  { placed, numbers }: TraceNodes,
): Generator<Leg> {
  // Legs that start together go in order of node, whatever the order of the file's rows.
  const byNode = (one: Leg, other: Leg): number => one.node - other.node;
  let together = placed.flatMap(({ number: node, track }): Leg[] =>
    track.map(([, x, y]) => ({ kind: "leg", node, start, end, x0: x, y0: y, x1: x, y1: y })),
  );
  for (const record of legs ?? []) {
    if (record[0] !== together[0]?.start) {
      yield* together.sort(byNode);
      together = [];
    }
    const node = numbers[record[1]];
    const leg: Leg = {
      kind: "leg",
      node,
      start: record[0],
      end: record[2],
      x0: record[3],
      y0: record[4],
      x1: record[5],
      y1: record[6],
    };
    together.push(hasHeights ? Object.assign(leg, { z0: record[7], z1: record[8] }) : leg);
  }
  yield* together.sort(byNode);
}

function* contactsOf(contacts: Spool, plans: readonly NodePlan[]): Generator<Contact> {
  for (const [open, a, b, close, radio] of contacts)
    yield { kind: "contact", a: plans[a], b: plans[b], radio, open, close };
}

function* legsWith(radio: number, legs: Iterable<Leg>, plans: readonly NodePlan[]): Generator<Leg> {
  for (const leg of legs) if (rangeOf(plans[leg.node], radio) !== undefined) yield leg;
}

/** Of events that start together, those of an earlier source come first. */
function* merged(...sources: Iterable<MobilityEvent>[]): Generator<MobilityEvent> {
  const iterators = sources.map((source) => source[Symbol.iterator]());
  const heads = iterators.map((iterator): MobilityEvent | undefined => iterator.next().value);
  const timeOf = (index: number): number => (heads[index] ? startOf(heads[index]) : Infinity);
  for (;;) {
    let least = 0;
    for (let index = 1; index < heads.length; index++) if (timeOf(index) < timeOf(least)) least = index;
    const event = heads[least];
    if (!event) return;
    yield event;
    heads[least] = iterators[least].next().value;
  }
}

export const NO_INFOSTATION = "There is no infostation, so nothing is distributed. Set infostations.at";

function infostationWarnings(ids: readonly string[], reached: Set<number>, advice: string): string[] {
  const unreached = ids.filter((_, number) => !reached.has(number));
  if (ids.length === 0) return [NO_INFOSTATION];
  if (unreached.length === 0) return [];
  const names = `${unreached.slice(0, 5).join(", ")}${unreached.length > 5 ? ` or ${unreached.length - 5} more` : ""}`;
  return [`No vehicle is ever within range of ${names}${advice}`];
}

/** Finds every contact before it returns. Memory holds only the nodes, and what is on the road at one time. */
export async function traced(
  trace: Trace,
  scenario: TraceScenario | GeneratedScenario,
  refuse: LoadedScenario["refuse"],
  breathe: Breathe,
  map?: TownMap,
): Promise<Mobility> {
  const { road, step } = scenario;
  const { start, end, extent } = trace.description;
  if ((end - start) / step > LIMITS.steps) {
    throw refuse([
      { path: ["step"], message: `cuts the trace into more than ${LIMITS.steps} steps, which is the limit` },
    ]);
  }
  const spread = scenario.infostations?.at && spreadSites(scenario.infostations.at.count, trace, map);
  if (typeof spread === "string") throw refuse([{ path: ["road", "infostations"], message: spread }]);
  const nodes = traceNodes(trace, road, refuse, spread);
  const { itineraries, numbers } = nodes;
  const infostations = itineraries.flatMap(({ kind, id }) => (kind === "infostation" ? [id] : []));
  const identities = itineraries.map((node): Identity => {
    const { id, kind, start } = node;
    return { id, kind, start, leave: tripOf(node)?.leave };
  });
  for (const [index, { type, aliases, host, group }] of trace.nodes.entries())
    if (numbers[index] >= 0) Object.assign(identities[numbers[index]], { type, aliases, host, group });
  const fleet = new Fleet({ scenario, refuse }, () => identities);
  const plans = itineraries.map(
    (node, number): NodePlan => Object.assign(node, fleet.equip(identities[number], number)),
  );
  const trips = plans.flatMap((plan) => tripOf(plan) ?? []);
  const contacts = new Spool(5);
  const reached = new Set<number>();
  try {
    await trace.contacts?.forEach(breathe, ([open, a, b, close]) => {
      const pair = [numbers[a], numbers[b]].sort((one, other) => one - other);
      const haveRadio = pair.every((node) => rangeOf(plans[node], MAIN_RADIO) !== undefined);
      if (pair[1] >= infostations.length && haveRadio) contacts.push([open, ...pair, close, MAIN_RADIO]);
    });
    for (const [radio, keys] of radiosOf(scenario).entries()) {
      const between = (one: number, other: number): number => rangeBetween(plans[one], plans[other], radio, keys);
      const obstacles = keys.buildings === "block" ? map?.obstacles : undefined;
      await findContacts(
        legsWith(radio, legsOf(trace, nodes), plans),
        { range: longestRange(scenario, radio), infostations: infostations.length, between, obstacles },
        (open, a, b, close) => contacts.push([open, a, b, close, radio]),
        breathe,
      );
    }
    await contacts.forEach(breathe, (record) => reached.add(record[1]));
  } catch (error) {
    contacts.release();
    throw error;
  }
  // A user's protocol may send nothing but beacons. Only the end of the run shows whether it needed an infostation.
  const needsNone =
    infostations.length === 0 &&
    (hasUserCode(scenario) ||
      scenario.cellular !== undefined ||
      fleet.audiences.every(({ startsAtVehicle }) => startsAtVehicle));
  const advice = spread ? "" : `. Check infostations.at${trace.project ? ". A pair is [longitude, latitude]" : ""}`;
  const warnings = [
    ...(map?.warnings ?? []),
    ...trace.description.warnings,
    ...nodes.warnings,
    ...(map && extent && radiosOf(scenario).some(heedsBuildings) ? buildingWarnings(map, itineraries, extent) : []),
    ...(needsNone ? [] : infostationWarnings(infostations, reached, advice)),
  ];
  const crowd = mostAtOnce(trips);
  const events = merged(plans, legsOf({ ...trace, hasHeights: false }, nodes), contactsOf(contacts, plans));
  return {
    start,
    end,
    infostations: infostations.length,
    lastLeave: trips.reduce((last, { leave }) => Math.max(last, leave), start),
    crowd,
    mostVehicles: () => crowd,
    ids: () => plans.map(({ id }) => id),
    trace: {
      ...trace.description,
      warnings,
      infostations,
      contacts: contacts.size,
      ...(map && { map: map.description }),
    },
    map,
    events: withWires(events, scenario, fleet, start),
    audiences: fleet.audiences,
    generated: fleet.generated,
    warnings: fleet.warnings,
    release: () => contacts.release(),
  };
}
