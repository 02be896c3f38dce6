import { sumOf } from "../base/arithmetic.js";
import { InputError } from "../base/errors.js";
import { percent } from "../base/numbers.js";
import { suggestion } from "../base/suggestion.js";
import type { NodeKind } from "../mobility/mobility.js";
import { isTraced } from "../scenario/scenario.js";
import { failuresText } from "./channel-text.js";
import type { LogEntry } from "./log-entry.js";
import { infostationsOf, type Run, readLog } from "./read-run.js";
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

/** Every node that left a record, even one still on the road when the run stopped. */
export function nodesOf(run: Run): string[] {
  const unfinished = run.summary.status === "complete" ? [] : run.contacts().flatMap(({ a, b }) => [a, b]);
  return [...new Set([...run.vehicles().map(({ id }) => id), ...infostationsOf(run), ...unfinished])];
}

export function assertNode(run: Run, id: string): void {
  const nodes = nodesOf(run);
  if (!nodes.includes(id)) throw new InputError(`${run.folder}: has no node "${id}". ${suggestion(id, nodes)}`);
}

/** The slots towards a node that brought it nothing. */
async function emptySlots(run: Run, id: string, peers: Iterable<string>): Promise<{ starved: number; lost: number }> {
  const empty = { starved: 0, lost: 0 };
  for (const peer of peers) {
    for await (const entry of readLog(run.folder, peer, (line) => line.includes(JSON.stringify(id)))) {
      if (entry.event !== "link-down" || entry.peer !== id) continue;
      empty.starved += entry.starved;
      empty.lost += entry.lost;
    }
  }
  return empty;
}

function channelReasons(log: readonly LogEntry[]): string[] {
  const links = log.filter((entry) => entry.event === "link-down");
  const [attempts, collisions, faded] = (["peerAttempts", "peerCollisions", "peerFaded"] as const).map((key) =>
    sumOf(links, (entry) => entry[key] ?? 0),
  );
  const busiest = links.reduce((most, { busy = 0 }) => Math.max(most, busy), 0);
  return [
    ...(attempts > 0
      ? [`Of ${attempts} frames that were meant for it, ${failuresText({ attempts, collisions, faded })}.`]
      : []),
    `It found the channel busy for up to ${percent(busiest, 1)} of a link's time.`,
  ];
}

async function reasons(run: Run, vehicle: VehicleRow, log: readonly LogEntry[]): Promise<string[]> {
  const { blocks } = run.summary.content;
  const { scenario } = run;
  const peers = new Set(log.flatMap((entry) => (entry.event === "link-up" ? [entry.peer] : [])));
  if (peers.size === 0) return ["It never had a link."];

  const received = vehicle.fromRamp + vehicle.fromInfostations + vehicle.fromVehicles;
  const redundant = received - vehicle.rank;
  const { starved, lost } = await emptySlots(run, vehicle.id, peers);
  const slots = received + starved + lost;
  const met = peers.size - infostationsOf(run).filter((id) => peers.has(id)).length;
  const found: string[] = [];
  const { channel } = run.summary;
  if (channel) found.push(...channelReasons(log));
  if (!channel && slots < blocks) {
    found.push(`Its links were too few or too short: they had ${slots} slots, and the file needs ${blocks} packets.`);
  }
  if (vehicle.rank === blocks)
    found.push("Its rank was K, but peeling stalled. The decoder `rank` would have finished.");
  if (starved > 0)
    found.push(`Its peers had nothing to send in ${starved} ${channel ? "steps of its links" : "slots"}.`);
  if (lost > 0) found.push(`${lost} packets were lost on their way to it.`);
  if (redundant > 0) found.push(`${redundant} of its packets were redundant: sums of packets that it had already.`);
  if (isTraced(scenario)) {
    if (met === peers.size) found.push("It never came within range of an infostation.");
  } else if (!scenario.road.infostations.includes(vehicle.velocity > 0 ? 0 : scenario.road.length)) {
    found.push("No infostation stands at its entrance.");
  }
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
