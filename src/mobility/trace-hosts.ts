// Fits a trace of The ONE to the hosts of a scenario's groups. As in The ONE, each is there from 0 to the duration.
import type { Breathe } from "../base/breathe.js";
import type { LoadedScenario } from "../scenario/loading/load.js";
import { hostsOf } from "../scenario/populations.js";
import { Spool } from "../trace/reading/spool.js";
import type { Trace, TraceNode } from "../trace/reading/trace.js";

async function contactsUntil(contacts: Spool, duration: number, breathe: Breathe): Promise<Spool> {
  const kept = new Spool(4);
  await contacts.forEach(breathe, ([open, a, b, close]) => {
    if (open < duration && close > 0) kept.push([Math.max(0, open), a, b, Math.min(close, duration)]);
  });
  return kept;
}

/** A node stands still before its first leg and after its last. This also sums the legs into the nodes' `metres`. */
async function legsUntil(legs: Spool, nodes: readonly TraceNode[], duration: number, breathe: Breathe): Promise<Spool> {
  const kept = new Spool(7);
  const lastPlaces = new Map<number, [time: number, x: number, y: number]>();
  await legs.forEach(breathe, ([start, node, end, x0, y0, x1, y1]) => {
    if (nodes[node].start === Infinity || start >= duration) return;
    const until = Math.min(end, duration);
    const share = until < end ? (until - start) / (end - start) : 1;
    const x = x0 + share * (x1 - x0);
    const y = y0 + share * (y1 - y0);
    if (!lastPlaces.has(node) && start > 0) kept.push([0, node, start, x0, y0, x0, y0]);
    kept.push([start, node, until, x0, y0, x, y]);
    nodes[node].metres += Math.sqrt((x - x0) ** 2 + (y - y0) ** 2);
    lastPlaces.set(node, [until, x, y]);
  });
  for (const [node, [time, x, y]] of lastPlaces) if (time < duration) kept.push([time, node, duration, x, y, x, y]);
  return kept;
}

/** A host that the trace does not have never has a link. The trace that is given may be released afterwards. */
export async function withHosts(trace: Trace, { scenario, refuse }: LoadedScenario, breathe: Breathe): Promise<Trace> {
  const { duration } = scenario;
  const { description } = trace;
  const hosts = hostsOf(scenario);
  const refusal = (message: string): Error => refuse([{ path: ["traffic", "trace"], message }]);
  if (trace.nodes.some(({ host }) => host === undefined) || trace.hasHeights)
    throw refusal("groups with a prefix need The ONE's contact events, or its movement without heights");
  const stranger = trace.contacts && trace.nodes.find(({ host }) => !hosts[Number(host)]);
  if (stranger) throw refusal(`it names the host ${stranger.host}, but the groups' last host is ${hosts.length - 1}`);

  const present = { aliases: [], start: 0, end: duration, metres: 0, seconds: duration };
  const unseen = new Set(hosts);
  const nodes = trace.nodes.map((node): TraceNode => {
    const host = hosts[Number(node.host)];
    // The ONE moves only the nodes that its file has from the first moment.
    if (!host || (trace.legs && node.start > description.start)) return { ...node, start: Infinity };
    unseen.delete(host);
    return { ...node, ...present, id: host.id, group: host.group };
  });
  const leftOut = nodes.filter(({ start }) => start === Infinity).length;
  for (const { id, group, number } of unseen) nodes.push({ ...present, id, group, host: String(number) });
  const warnings = [
    ...description.warnings,
    ...(leftOut > 0
      ? [`${leftOut} of the trace's nodes are left out: they start late, or the groups have no host for them`]
      : []),
    ...(unseen.size > 0 ? [`${unseen.size} of the hosts are not in the trace, and never have a link`] : []),
  ];
  const contacts = trace.contacts && (await contactsUntil(trace.contacts, duration, breathe));
  const legs = trace.legs && (await legsUntil(trace.legs, nodes, duration, breathe));
  return {
    nodes,
    contacts,
    legs,
    description: { ...description, nodes: hosts.length, start: 0, end: duration, warnings },
    release: () => (contacts ?? legs)?.release(),
  };
}
