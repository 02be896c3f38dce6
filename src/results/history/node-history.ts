import { InputError } from "../../base/errors.js";
import { quoted } from "../../base/shell-word.js";
import { suggestion } from "../../base/suggestion.js";
import type { NodeKind } from "../../content/role.js";
import { SERVER } from "../../scenario/network.js";
import { ALL_INFOSTATIONS, listsDownloads } from "../../scenario/scenario.js";
import { wiresOf } from "../../scenario/wires.js";
import { infostationsOf, type Run } from "../folder/read-run.js";
import type { LogEntry } from "../log-entry.js";
import type { DownloadRow, MessageRow, VehicleRow } from "../rows.js";
import { hasOnlyMessages, isAddressee } from "../text/message-text.js";
import { type HiddenTime, SightHistory } from "./out-of-sight.js";
import { isLate, judgesByRequest, LateExplainer } from "./why-late.js";
import { Explainer } from "./why-not.js";

/** All that a run holds about one node. */
export interface NodeHistory {
  id: string;
  kind: NodeKind;
  /** Null for an infostation, and for a vehicle that had not left when the run stopped. */
  vehicle: VehicleRow | null;
  log: LogEntry[];
  /** Why the vehicle did not decode, in sentences. */
  whyNot: string[];
  /** If the run lists its downloads. */
  downloads?: DownloadRow[];
  /** In a run with requests, a backhaul or deadlines: why each download was late or never done. It takes the place of `whyNot`. */
  whyLate?: { file: string; wantedAt: number; reasons: string[] }[];
  /** In a run with buildings: when another node was within range, and a building stood between the two. */
  outOfSight?: HiddenTime[];
  /** In a run that has nothing but generated messages: those that it made, and those that are for it. */
  messages?: { from: MessageRow[]; for: MessageRow[] };
}

/** Every node that left a record, even one still on the road when the run stopped. */
export function nodesOf(run: Run): string[] {
  const unfinished = run.summary.status === "complete" ? [] : run.contacts().flatMap(({ a, b }) => [a, b]);
  return [...new Set([...run.vehicles().map(({ id }) => id), ...infostationsOf(run), ...unfinished])];
}

const hasServer = ({ scenario }: Run): boolean => wiresOf(scenario).length > 0;

export function assertNode(run: Run, id: string): void {
  const nodes = [...nodesOf(run), ...(hasServer(run) ? [SERVER] : [])];
  if (nodes.includes(id)) return;
  const isMessage = run.messages().some((message) => message.id === id);
  const advice = isMessage ? `That is a message, so write --message ${quoted(id)}` : suggestion(id, nodes);
  throw new InputError(`${run.folder}: has no node "${id}". ${advice}`);
}

function messagesOf(run: Run, id: string, group: string | undefined): NodeHistory["messages"] {
  const all = run.messages();
  return {
    from: all.filter(({ source }) => source === id),
    for: all.filter((message) => isAddressee(message, id, group)),
  };
}

export async function nodeHistory(run: Run, id: string): Promise<NodeHistory> {
  const history = await historyOfContent(run, id);
  const infostations = new Set(infostationsOf(run));
  // Infostations have no links with each other.
  const peers = history.kind === "infostation" ? nodesOf(run).filter((peer) => !infostations.has(peer)) : undefined;
  const outOfSight = SightHistory.of(run)?.hiddenFrom(id, peers);
  return { ...history, ...(outOfSight && { outOfSight }) };
}

async function historyOfContent(run: Run, id: string): Promise<NodeHistory> {
  assertNode(run, id);
  const vehicle = run.vehicles().find((row) => row.id === id) ?? null;
  const log: LogEntry[] = [];
  for await (const entry of run.log(id)) log.push(entry);
  const kind = infostationsOf(run).includes(id)
    ? "infostation"
    : id === SERVER && hasServer(run)
      ? "server"
      : "vehicle";
  if (hasOnlyMessages(run.summary)) {
    const messages = messagesOf(run, id, kind === "infostation" ? ALL_INFOSTATIONS : vehicle?.group);
    return { id, kind, vehicle, log, whyNot: [], messages };
  }
  const downloads = run.downloads().filter((row) => row.vehicle === id);
  const history = {
    id,
    kind,
    vehicle,
    log,
    whyNot: [],
    ...(listsDownloads(run.scenario) && { downloads }),
  } satisfies NodeHistory;
  if (!vehicle) return history;
  if (!judgesByRequest(run, downloads))
    return { ...history, whyNot: vehicle.decodedAt === null ? await new Explainer(run).reasons(vehicle, log) : [] };
  const explainer = new LateExplainer(run);
  const whyLate: NodeHistory["whyLate"] = [];
  for (const row of downloads.filter(isLate))
    whyLate.push({
      file: row.file,
      wantedAt: row.wantedAt,
      reasons: await explainer.reasons(row, downloads, log, vehicle.leave),
    });
  return { ...history, whyLate };
}
