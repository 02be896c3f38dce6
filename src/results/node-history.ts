import { InputError } from "../errors.js";
import { infostationId, type NodeKind } from "../mobility/mobility.js";
import { suggestion } from "../suggestion.js";
import type { LogEntry } from "./log-entry.js";
import { type Run, readLog } from "./read-run.js";
import type { VehicleRow } from "./rows.js";

/** All that a run holds about one node. */
export interface NodeHistory {
  id: string;
  kind: NodeKind;
  /** Null for an infostation, and for a vehicle that had not left when the run stopped. */
  vehicle: VehicleRow | null;
  log: LogEntry[];
  /** Why the vehicle did not decode, in sentences. */
  whyNot: string[];
}

function infostationsOf(run: Run): string[] {
  return run.scenario.road.infostations.map((_, index) => infostationId(index));
}

/** Every node that left a trace, even one still on the road when the run stopped. */
export function nodesOf(run: Run): string[] {
  const unfinished = run.summary.status === "complete" ? [] : run.contacts().flatMap(({ a, b }) => [a, b]);
  return [...new Set([...run.vehicles().map(({ id }) => id), ...infostationsOf(run), ...unfinished])];
}

export function assertNode(run: Run, id: string): void {
  const nodes = nodesOf(run);
  if (!nodes.includes(id)) throw new InputError(`${run.folder}: has no node "${id}". ${suggestion(id, nodes)}`);
}

async function slotsStarvedTowards(run: Run, id: string, peers: Iterable<string>): Promise<number> {
  let starved = 0;
  for (const peer of peers) {
    for await (const entry of readLog(run.folder, peer, JSON.stringify(id))) {
      if (entry.event === "link-down" && entry.peer === id) starved += entry.starved;
    }
  }
  return starved;
}

async function reasons(run: Run, vehicle: VehicleRow, log: readonly LogEntry[]): Promise<string[]> {
  const { blocks } = run.summary.content;
  const { infostations, length } = run.scenario.road;
  const peers = new Set(log.flatMap((entry) => (entry.event === "link-up" ? [entry.peer] : [])));
  if (peers.size === 0) return ["It never had a link."];

  const received = vehicle.fromRamp + vehicle.fromInfostations + vehicle.fromVehicles;
  const redundant = received - vehicle.rank;
  const starved = await slotsStarvedTowards(run, vehicle.id, peers);
  const met = peers.size - infostationsOf(run).filter((id) => peers.has(id)).length;
  const found: string[] = [];
  if (received + starved < blocks) {
    found.push(
      `Its links were too few or too short: they had ${received + starved} slots, and the file needs ${blocks} packets.`,
    );
  }
  if (vehicle.rank === blocks)
    found.push("Its rank was K, but peeling stalled. The decoder `rank` would have finished.");
  if (starved > 0) found.push(`Its peers had nothing to send in ${starved} slots.`);
  if (redundant > 0) found.push(`${redundant} of its packets were redundant: sums of packets that it had already.`);
  if (!infostations.includes(vehicle.velocity > 0 ? 0 : length)) found.push("No infostation stands at its entrance.");
  found.push(met === 0 ? "It met no other vehicle." : `It met ${met} other vehicle${met === 1 ? "" : "s"}.`);
  return found;
}

export async function nodeHistory(run: Run, id: string): Promise<NodeHistory> {
  assertNode(run, id);
  const vehicle = run.vehicles().find((row) => row.id === id) ?? null;
  const log: LogEntry[] = [];
  for await (const entry of run.log(id)) log.push(entry);
  const whyNot = vehicle?.decodedAt === null ? await reasons(run, vehicle, log) : [];
  return { id, kind: infostationsOf(run).includes(id) ? "infostation" : "vehicle", vehicle, log, whyNot };
}
