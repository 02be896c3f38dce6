import { InputError } from "../../base/errors.js";
import { suggestion } from "../../base/suggestion.js";
import type { NodeKind } from "../../content/role.js";
import { infostationsOf, type Run } from "../folder/read-run.js";
import type { LogEntry } from "../log-entry.js";
import type { DownloadRow, VehicleRow } from "../rows.js";
import { Explainer } from "../text/why-not.js";

/** All that a run holds about one node. */
export interface NodeHistory {
  id: string;
  kind: NodeKind;
  /** Null for an infostation, and for a vehicle that had not left when the run stopped. */
  vehicle: VehicleRow | null;
  log: LogEntry[];
  /** Why the vehicle did not decode, in sentences. */
  whyNot: string[];
  /** With `content.files`. */
  downloads?: DownloadRow[];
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

export async function nodeHistory(run: Run, id: string): Promise<NodeHistory> {
  assertNode(run, id);
  const vehicle = run.vehicles().find((row) => row.id === id) ?? null;
  const log: LogEntry[] = [];
  for await (const entry of run.log(id)) log.push(entry);
  const whyNot = vehicle?.decodedAt === null ? await new Explainer(run).reasons(vehicle, log) : [];
  const downloads = run.summary.files && { downloads: run.downloads().filter((row) => row.vehicle === id) };
  return { id, kind: infostationsOf(run).includes(id) ? "infostation" : "vehicle", vehicle, log, whyNot, ...downloads };
}
