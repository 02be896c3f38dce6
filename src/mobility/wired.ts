// Adds the server to a run's nodes, and the links of the backhaul and of cellular to its contacts.
import type { Fleet } from "../content/fleet.js";
import { SERVER_NUMBER } from "../content/role.js";
import { SERVER } from "../scenario/network.js";
import type { Scenario } from "../scenario/scenario.js";
import { hasMesh, wiresOf } from "../scenario/wires.js";
import { type Contact, type Itinerary, type MobilityEvent, type NodePlan, rangeOf, tripOf } from "./mobility.js";

function* wiredEvents(
  events: Iterable<MobilityEvent>,
  scenario: Scenario,
  fleet: Fleet,
  start: number,
): Generator<MobilityEvent> {
  const wires = wiresOf(scenario);
  const itinerary: Itinerary = { kind: "server", number: SERVER_NUMBER, id: SERVER, start, track: [] };
  const server: NodePlan = { ...itinerary, ...fleet.equip(itinerary, SERVER_NUMBER) };
  const meshed: NodePlan[] = [];
  const isMeshed = hasMesh(scenario);
  yield server;
  for (const event of events) {
    yield event;
    if (event.kind === "contact" || event.kind === "leg") continue;
    const radio = wires.find((wire) => rangeOf(event, wire.radio) !== undefined)?.radio;
    const open = event.start;
    const close = tripOf(event)?.leave ?? fleet.lastLeave;
    if (radio === undefined || close <= open) continue;
    const wire = (a: NodePlan, b: NodePlan): Contact => ({ kind: "contact", a, b, radio, isWired: true, open, close });
    yield wire(event, server);
    if (event.kind !== "infostation" || !isMeshed) continue;
    for (const other of meshed) yield wire(other, event);
    meshed.push(event);
  }
}

/** A wire is open for as long as its nodes are there. `start` is when the first node comes into being. */
export function withWires(
  events: Iterable<MobilityEvent>,
  scenario: Scenario,
  fleet: Fleet,
  start: number,
): Iterable<MobilityEvent> {
  return wiresOf(scenario).length > 0 ? wiredEvents(events, scenario, fleet, start) : events;
}
