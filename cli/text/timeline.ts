import type { LogEntry } from "../../src/results/log-entry.js";
import type { NodeHistory } from "../../src/results/node-history.js";
import type { Run } from "../../src/results/read-run.js";
import type { VehicleRow } from "../../src/results/rows.js";
import { bar, count, counted, decimal, metres } from "./numbers.js";
import { table } from "./table.js";

const RANK_BAR = 16;

function whereAt(vehicle: VehicleRow, time: number): string {
  if (time <= vehicle.enter) return "on the ramp";
  return `${metres(Math.abs(vehicle.velocity) * (time - vehicle.enter))} into its trip`;
}

function remark(entry: LogEntry, { vehicle }: NodeHistory, sha256: string): string | undefined {
  switch (entry.event) {
    case "enter":
      return `joins the highway at ${decimal(entry.velocity)} m/s`;
    case "leave":
      return "leaves the highway";
    case "log":
      return `${entry.name}${entry.details === undefined ? "" : ` ${JSON.stringify(entry.details)}`}`;
    case "decoded": {
      const verdict = entry.sha256 === sha256 ? "SHA-256 verified" : "WRONG SHA-256";
      const check = entry.sha256 === null ? "no payloads to verify" : verdict;
      return `DECODED after ${counted(entry.packets, "packet")}${vehicle ? `, ${whereAt(vehicle, entry.t)}` : ""}; ${check}`;
    }
    default:
      return undefined;
  }
}

function timeline(history: NodeHistory, { blocks, sha256 }: Run["summary"]["content"]): string[] {
  const opened = new Map<string, number>();
  const width = history.log.reduce((most, { t }) => Math.max(most, t.toFixed(2).length), "time, s".length);
  const rows: (string[] | string)[] = [
    [
      "time, s".padStart(width),
      "link since",
      "peer",
      "received",
      "innovative",
      "sent",
      "starved",
      "rank",
      `of ${count(blocks)}`,
    ],
  ];
  for (const entry of history.log) {
    const time = entry.t.toFixed(2).padStart(width);
    const text = remark(entry, history, sha256);
    if (text !== undefined) rows.push(`${time}  ${text}`);
    if (entry.event === "link-up") opened.set(entry.peer, entry.t);
    if (entry.event !== "link-down") continue;
    const { peer, received, innovative, sent, starved, rank } = entry;
    const counts = [received, innovative, sent, starved, rank].map(count);
    rows.push([time, opened.get(peer)?.toFixed(2) ?? "", peer, ...counts, bar(rank / blocks, RANK_BAR)]);
  }
  return table("rrlrrrrrl", rows);
}

function verdict({ id, kind, vehicle, log, whyNot }: NodeHistory, blocks: number): string[] {
  if (kind === "infostation") {
    const sent = log.flatMap((entry) => (entry.event === "link-down" ? [entry.sent] : []));
    return [
      `${id} sent ${counted(
        sent.reduce((sum, one) => sum + one, 0),
        "packet",
      )} over ${counted(sent.length, "link")}.`,
    ];
  }
  if (!vehicle) return [`${id} was still on the road when the run stopped.`];
  const { fromRamp, fromInfostations, fromVehicles, rank, decodedAt, downloadTime } = vehicle;
  const sources = `It received ${counted(fromRamp, "packet")} on the ramp, ${count(fromInfostations)} from infostations on the highway and ${count(fromVehicles)} from vehicles.`;
  if (decodedAt !== null) {
    return [
      `${id} decoded at ${decimal(decodedAt)} s, ${whereAt(vehicle, decodedAt)}: a download time of ${decimal(downloadTime ?? 0)} s.`,
      sources,
    ];
  }
  return [
    `${id} did not decode: it left with rank ${count(rank)} of ${count(blocks)}${rank < blocks ? `, ${count(blocks - rank)} short` : ""}.`,
    sources,
    ...whyNot.map((reason) => `  - ${reason}`),
  ];
}

export function timelineText(run: Run, history: NodeHistory): string[] {
  const { content } = run.summary;
  return [...timeline(history, content), "", ...verdict(history, content.blocks)];
}
