// Orders and reports on the wire. A run may have millions of links, and as maps with named keys they would cost more
// to pack and unpack than to emulate. So grants and links' reports travel as flat lists of numbers.
import { flatOutcomes, flatRequests, outcomesOf, requestsOf } from "./flat-frames.js";
import { pack, unpack } from "./message-pack.js";
import type { Grant, GrantedNode, LinkReport, Order, Report } from "./messages.js";

interface FlatGrants {
  nodes: GrantedNode[];
  /** Four for each grant: its link, its radio, and the places of its ends among the nodes. */
  numbers: number[];
  /** Three for each grant: when it opens and closes, and its slots a second. */
  times: number[];
}

function flatGrants(grants: readonly Grant[]): FlatGrants {
  const flat: FlatGrants = { nodes: [], numbers: [], times: [] };
  const places = new Map<number, number>();
  const placeOf = (node: GrantedNode): number => {
    if (!places.has(node.number)) places.set(node.number, flat.nodes.push(node) - 1);
    return places.get(node.number) as number;
  };
  for (const { link, radio, open, close, slotRate, ends } of grants) {
    flat.numbers.push(link, radio, placeOf(ends[0]), placeOf(ends[1]));
    flat.times.push(open, close, slotRate);
  }
  return flat;
}

function grantsOf({ nodes, numbers, times }: FlatGrants): Grant[] {
  const grants: Grant[] = [];
  for (let index = 0; 4 * index < numbers.length; index++) {
    grants.push({
      link: numbers[4 * index],
      radio: numbers[4 * index + 1],
      open: times[3 * index],
      close: times[3 * index + 1],
      slotRate: times[3 * index + 2],
      ends: [nodes[numbers[4 * index + 2]], nodes[numbers[4 * index + 3]]],
    });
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
  if (order.type === "outcomes") return pack({ ...order, outcomes: order.outcomes.map(flatOutcomes) });
  return pack(order.type === "schedule" ? { ...order, grants: flatGrants(order.grants) } : order);
}

export function unpackOrder(bytes: Uint8Array): Order {
  const order = unpack<Order>(bytes);
  if (order.type === "schedule") order.grants = grantsOf(order.grants as unknown as FlatGrants);
  if (order.type === "outcomes") order.outcomes = (order.outcomes as unknown as Uint8Array[]).map(outcomesOf);
  return order;
}

export function packReport(report: Report): Buffer {
  if (report.type === "frames") return pack({ ...report, frames: report.frames.map(flatRequests) });
  return pack("links" in report ? { ...report, links: flatReports(report.links) } : report);
}

export function unpackReport(bytes: Uint8Array): Report {
  const report = unpack<Report>(bytes);
  if ("links" in report) report.links = reportsOf(report.links as unknown as number[]);
  if (report.type === "frames") report.frames = (report.frames as unknown as Uint8Array[]).map(requestsOf);
  return report;
}
