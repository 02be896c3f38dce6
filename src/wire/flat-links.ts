// Orders and reports on the wire. A run may have millions of links, and as maps with named keys they would cost more
// to pack and unpack than to emulate. So grants and links' reports travel as flat lists of numbers.
import { flatOutcomes, flatRequests, outcomesOf, requestsOf } from "./flat-frames.js";
import { pack, unpack } from "./message-pack.js";
import type { Grant, GrantedNode, LinkReport, Order, Report } from "./messages.js";

interface FlatGrants {
  nodes: GrantedNode[];
  /** Three for each grant: its link, and the places of its ends among the nodes. */
  numbers: number[];
  /** Three for each: when it opens and closes, and its slots a second. */
  times: number[];
}

function flatGrants(grants: readonly Grant[]): FlatGrants {
  const flat: FlatGrants = { nodes: [], numbers: [], times: [] };
  const places = new Map<number, number>();
  const placeOf = (node: GrantedNode): number => {
    if (!places.has(node.number)) places.set(node.number, flat.nodes.push(node) - 1);
    return places.get(node.number) as number;
  };
  for (const { link, open, close, slotRate, ends } of grants) {
    flat.numbers.push(link, placeOf(ends[0]), placeOf(ends[1]));
    flat.times.push(open, close, slotRate);
  }
  return flat;
}

function grantsOf({ nodes, numbers, times }: FlatGrants): Grant[] {
  const grants: Grant[] = [];
  for (let at = 0; at < numbers.length; at += 3) {
    const ends: Grant["ends"] = [nodes[numbers[at + 1]], nodes[numbers[at + 2]]];
    grants.push({ link: numbers[at], open: times[at], close: times[at + 1], slotRate: times[at + 2], ends });
  }
  return grants;
}

function flatReports(links: readonly LinkReport[]): number[] {
  const flat: number[] = [];
  for (const { link, node, offered, received, lost, unsent, starved, packetBytes, messages, messageBytes } of links)
    flat.push(link, node, offered, received, lost, unsent, starved, packetBytes, messages, messageBytes);
  return flat;
}

function reportsOf(flat: readonly number[]): LinkReport[] {
  const links: LinkReport[] = [];
  for (let at = 0; at < flat.length; ) {
    links.push({
      link: flat[at++],
      node: flat[at++],
      offered: flat[at++],
      received: flat[at++],
      lost: flat[at++],
      unsent: flat[at++],
      starved: flat[at++],
      packetBytes: flat[at++],
      messages: flat[at++],
      messageBytes: flat[at++],
    });
  }
  return links;
}

export function packOrder(order: Order): Buffer {
  if (order.type === "outcomes") return pack({ ...order, outcomes: flatOutcomes(order.outcomes) });
  return pack(order.type === "schedule" ? { ...order, grants: flatGrants(order.grants) } : order);
}

export function unpackOrder(bytes: Uint8Array): Order {
  const order = unpack<Order>(bytes);
  if (order.type === "schedule") order.grants = grantsOf(order.grants as unknown as FlatGrants);
  if (order.type === "outcomes") order.outcomes = outcomesOf(order.outcomes as unknown as Uint8Array);
  return order;
}

export function packReport(report: Report): Buffer {
  if (report.type === "frames") return pack({ ...report, frames: flatRequests(report.frames) });
  return pack("links" in report ? { ...report, links: flatReports(report.links) } : report);
}

export function unpackReport(bytes: Uint8Array): Report {
  const report = unpack<Report>(bytes);
  if ("links" in report) report.links = reportsOf(report.links as unknown as number[]);
  if (report.type === "frames") report.frames = requestsOf(report.frames as unknown as Uint8Array);
  return report;
}
