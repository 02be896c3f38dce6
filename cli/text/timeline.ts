import { bar, count, counted, decimal, metres, percent } from "../../src/base/numbers.js";
import type { LinkQuality } from "../../src/radio/air/frames.js";
import { infostationsOf, type Run } from "../../src/results/folder/read-run.js";
import type { NodeHistory } from "../../src/results/history/node-history.js";
import type { LogEntry } from "../../src/results/log-entry.js";
import type { VehicleRow } from "../../src/results/rows.js";
import { metricNumber } from "../../src/results/text/metric-text.js";
import { isHighway } from "../../src/scenario/scenario.js";
import { ownMessagesText } from "./message-tables.js";
import { sightText } from "./sight-text.js";
import { table } from "./table.js";
import { downloadTable } from "./vehicle-table.js";

const RANK_BAR = 16;

/** On a highway, a phrase to follow a time. */
function whereAt({ scenario }: Run, vehicle: VehicleRow | null, time: number): string {
  if (!vehicle || !isHighway(scenario)) return "";
  if (time <= vehicle.enter) return ", on the ramp";
  return `, ${metres(Math.abs(vehicle.velocity) * (time - vehicle.enter))} into its trip`;
}

function remark(run: Run, entry: LogEntry, { vehicle }: NodeHistory): string | undefined {
  const onHighway = isHighway(run.scenario);
  switch (entry.event) {
    case "enter":
      return onHighway ? `joins the highway at ${decimal(entry.velocity)} m/s` : "appears";
    case "leave":
      return `${onHighway ? "leaves the highway" : "leaves"}${entry.dropped || entry.expired ? `; its buffer dropped ${counted(entry.dropped ?? 0, "packet")}, and ${count(entry.expired ?? 0)} expired` : ""}`;
    case "log":
      return `${entry.name}${entry.details === undefined ? "" : ` ${JSON.stringify(entry.details)}`}`;
    case "request":
      return `asks for ${entry.file}${entry.deadline === null ? "" : `, within ${decimal(entry.deadline)} s`}`;
    case "asked":
      return `${entry.peer} asks for ${entry.file}: ${entry.found}`;
    case "fetch":
      return `fetches ${counted(entry.blocks, "block")} of ${entry.file} from ${entry.from}`;
    case "fetched":
      return `has all of ${entry.file}`;
    case "evict":
      return `evicts ${entry.file}${{ full: "", expired: ", which has expired", protocol: ", as its protocol asks" }[entry.cause]}`;
    case "metrics":
      return `own measures: ${Object.entries(entry.values)
        .map(([name, value]) => `${name} ${metricNumber(value)}`)
        .join(", ")}`;
    case "decoded": {
      const { sha256 } = run.summary.files?.find(({ id }) => id === entry.file) ?? run.summary.content;
      // The summary has no digest of a generated message, but a run fails if one is wrong.
      const withoutDigest = run.summary.status === "complete" ? "SHA-256 verified" : "the run did not finish";
      const verdict = sha256 === "" ? withoutDigest : entry.sha256 === sha256 ? "SHA-256 verified" : "WRONG SHA-256";
      const check = entry.sha256 === null ? "no payloads to verify" : verdict;
      return `DECODED ${entry.file === undefined ? "" : `${entry.file} `}after ${counted(entry.packets, "packet")}${whereAt(run, vehicle, entry.t)}; ${check}`;
    }
    default:
      return undefined;
  }
}

/** Both directions together. */
function qualityCells(quality: Partial<LinkQuality>): string[] {
  const {
    attempts = 0,
    collisions = 0,
    faded = 0,
    peerAttempts = 0,
    peerCollisions = 0,
    peerFaded = 0,
    busy = 0,
  } = quality;
  return [...[attempts + peerAttempts, collisions + peerCollisions, faded + peerFaded].map(count), percent(busy, 1)];
}

const peerOf = ({ peer, radio }: { peer: string; radio?: string }): string =>
  radio === undefined ? peer : `${peer} (${radio})`;

function timeline(run: Run, history: NodeHistory): string[] {
  const ranks = history.log.flatMap((entry) =>
    history.kind !== "vehicle" && entry.event === "link-down" ? entry.rank : [],
  );
  const blocks = history.vehicle?.blocks ?? ranks[0] ?? run.summary.content.blocks;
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
      ...(run.summary.channel ? ["attempts", "collided", "too weak", "busy"] : ["starved"]),
      ...(blocks > 0 ? ["rank", `of ${count(blocks)}`] : []),
    ],
  ];
  for (const entry of history.log) {
    const time = entry.t.toFixed(2).padStart(width);
    const text = remark(run, entry, history);
    if (text !== undefined) rows.push(`${time}  ${text}`);
    if (entry.event === "link-up") opened.set(peerOf(entry), entry.t);
    if (entry.event !== "link-down") continue;
    const { received, innovative, sent, starved, rank } = entry;
    const peer = peerOf(entry);
    const counts = [
      ...[received, innovative, sent].map(count),
      ...(run.summary.channel ? qualityCells(entry) : [count(starved)]),
      ...(blocks > 0 ? [count(rank), bar(rank / blocks, RANK_BAR)] : []),
    ];
    rows.push([time, opened.get(peer)?.toFixed(2) ?? "", peer, ...counts]);
  }
  return table(`rrl${"r".repeat(run.summary.channel ? 8 : 5)}l`, rows);
}

function verdict(run: Run, { id, kind, vehicle, log, whyNot, whyLate, downloads = [] }: NodeHistory): string[] {
  const blocks = vehicle?.blocks ?? run.summary.content.blocks;
  if (kind !== "vehicle") {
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
  const direct = isHighway(run.scenario)
    ? `${counted(fromRamp, "packet")} on the ramp, ${count(fromInfostations)} from infostations on the highway`
    : `${counted(fromInfostations, "packet")} from infostations`;
  const byCellular = vehicle.fromCellular ? ` It also got ${count(vehicle.fromCellular)} by cellular.` : "";
  const sources = `It received ${direct} and ${count(fromVehicles)} from vehicles.${byCellular}`;
  if (blocks === 0 && downloads.length === 0) return [`${id} wanted nothing.`, sources];
  if (whyLate) {
    const late = whyLate.flatMap(({ file, wantedAt, reasons }) => [
      "",
      `${file}, wanted at ${decimal(wantedAt, 1)} s:`,
      ...reasons.map((reason) => `  - ${reason}`),
    ]);
    const good = downloads.length - whyLate.length;
    return [`${id} got ${count(good)} of its ${counted(downloads.length, "download")} in time.`, sources, ...late];
  }
  if (decodedAt !== null) {
    return [
      `${id} decoded${run.summary.files ? " all that it wants" : ""} at ${decimal(decodedAt)} s${whereAt(run, vehicle, decodedAt)}: a download time of ${decimal(downloadTime ?? 0)} s.`,
      sources,
    ];
  }
  return [
    `${id} did not decode${run.summary.files ? " all that it wants" : ""}: it left with rank ${count(rank)} of ${count(blocks)}${rank < blocks ? `, ${count(blocks - rank)} short` : ""}.`,
    sources,
    ...whyNot.map((reason) => `  - ${reason}`),
  ];
}

export function timelineText(run: Run, history: NodeHistory): string[] {
  const { id, messages, outOfSight } = history;
  const hidden = outOfSight ? ["", ...sightText(id, outOfSight, infostationsOf(run))] : [];
  if (messages) return [...timeline(run, history), ...hidden, "", ...ownMessagesText({ id, messages })];
  const files = history.downloads?.length ? ["", ...downloadTable(history.downloads, "file")] : [];
  return [...timeline(run, history), ...hidden, ...files, "", ...verdict(run, history)];
}
