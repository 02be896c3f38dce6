// Why a vehicle did not get what it wants, in sentences.

import { sumOf } from "../../base/arithmetic.js";
import { counted, decimal, percent } from "../../base/numbers.js";
import { isHighway } from "../../scenario/scenario.js";
import { infostationsOf, type Run, readLog } from "../folder/read-run.js";
import { SightHistory } from "../history/out-of-sight.js";
import type { LogEntry } from "../log-entry.js";
import type { DownloadRow, VehicleRow } from "../rows.js";
import type { FileSummary } from "../summary.js";
import { failuresText } from "./channel-text.js";

/** At most this many files get a sentence of their own. */
const MOST_FILES = 10;

type EmptySlots = Map<string, { starved: number; lost: number }>;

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

function fileReason(
  row: DownloadRow,
  file: FileSummary | undefined,
  { leave }: VehicleRow,
  log: readonly LogEntry[],
): string {
  // The summary does not list generated messages.
  if (!file) return `${row.file}: this message did not reach it. \`inspect --message ${row.file}\` says why.`;
  const until = Math.min(leave, file.expires ?? Infinity);
  const links = sumOf(log, ({ event, t }) =>
    event === "link-up" && t < until ? 1 : event === "link-down" && t <= row.wantedAt ? -1 : 0,
  );
  const end = until < leave ? `it expired at ${decimal(until, 1)} s` : "the vehicle left";
  if (until <= row.wantedAt) return `${row.file}: the vehicle was not there while it existed.`;
  if (row.received > 0)
    return `${row.file}: ${end} with rank ${row.rank} of ${row.blocks}, from ${counted(row.received, "packet")}.`;
  return `${row.file}: no packet of it came before ${end}. The vehicle had ${counted(links, "link")} in that time.`;
}

/** It reads each peer's log once, however many vehicles it is asked about. */
export class Explainer {
  readonly #run: Run;
  readonly #infostations: Set<string>;
  readonly #selfish: Set<string>;
  readonly #downloads = new Map<string, DownloadRow[]>();
  readonly #files: Map<string, FileSummary>;
  /** By sender, and then by receiver: the slots that brought nothing. */
  readonly #empty = new Map<string, EmptySlots>();
  #sight: SightHistory | undefined;

  constructor(run: Run) {
    const { groups } = run.scenario;
    this.#run = run;
    this.#infostations = new Set(infostationsOf(run));
    this.#selfish = new Set(
      (groups ? run.vehicles() : []).flatMap(({ id, group = "" }) => (groups?.[group]?.relays === false ? id : [])),
    );
    this.#files = new Map(run.summary.files?.map((file) => [file.id, file]));
    for (const row of run.downloads())
      if (!this.#downloads.get(row.vehicle)?.push(row)) this.#downloads.set(row.vehicle, [row]);
  }

  async reasons(vehicle: VehicleRow, log: readonly LogEntry[]): Promise<string[]> {
    const peers = [...new Set(log.flatMap((entry) => (entry.event === "link-up" ? [entry.peer] : [])))];
    if (vehicle.blocks === 0) return [];
    const hidden = this.#hiddenReasons(vehicle.id);
    if (peers.length === 0) return ["It never had a link.", ...hidden];
    const missed = (this.#downloads.get(vehicle.id) ?? []).filter(({ decodedAt }) => decodedAt === null);
    return [
      ...missed.slice(0, MOST_FILES).map((row) => fileReason(row, this.#files.get(row.file), vehicle, log)),
      ...(missed.length > MOST_FILES ? [`It lacks ${counted(missed.length - MOST_FILES, "more file")}.`] : []),
      ...(this.#run.summary.channel ? channelReasons(log) : []),
      ...(await this.#supplyReasons(vehicle, peers, missed)),
      ...this.#companyReasons(vehicle, peers, hidden.length > 0),
      ...hidden,
    ];
  }

  #hiddenReasons(vehicle: string): string[] {
    this.#sight ??= SightHistory.of(this.#run);
    const seconds = sumOf(
      this.#sight?.hiddenFrom(vehicle, this.#infostations) ?? [],
      ({ from, until }) => until - from,
    );
    return seconds > 0 ? [`For ${decimal(seconds, 1)} s it had an infostation in range, but behind a building.`] : [];
  }

  async #supplyReasons(
    vehicle: VehicleRow,
    peers: readonly string[],
    missed: readonly DownloadRow[],
  ): Promise<string[]> {
    const { channel, content, files } = this.#run.summary;
    const { id, rank, blocks = content.blocks } = vehicle;
    const received = vehicle.fromRamp + vehicle.fromInfostations + vehicle.fromVehicles;
    const others = files ? received - sumOf(missed, (row) => row.received) : 0;
    const redundant = received - others - (files ? sumOf(missed, (row) => row.rank) : rank);
    let starved = 0;
    let lost = 0;
    for (const peer of peers) {
      const empty = (await this.#emptySlotsOf(peer)).get(id);
      starved += empty?.starved ?? 0;
      lost += empty?.lost ?? 0;
    }
    const slots = received + starved + lost;
    const needs = `${files ? "what it wants" : "the file"} needs ${blocks} packets`;
    const had = `sums of packets that it had already${content.generation ? ", or of generations that were complete" : ""}`;
    return [
      !channel && slots < blocks && `Its links were too few or too short: they had ${slots} slots, and ${needs}.`,
      rank === blocks && "Its rank was K, but peeling stalled. The decoder `rank` would have finished.",
      starved > 0 && `Its peers had nothing to send in ${starved} ${channel ? "steps of its links" : "slots"}.`,
      lost > 0 && `${lost} packets were lost on their way to it.`,
      redundant > 0 && `${redundant} of its packets were redundant: ${had}.`,
      others > 0 && `${others} of its packets were of other files.`,
    ].filter((reason) => reason !== false);
  }

  #companyReasons({ velocity }: VehicleRow, peers: readonly string[], wasHidden: boolean): string[] {
    const { scenario } = this.#run;
    const met = peers.filter((id) => !this.#infostations.has(id));
    const selfish = met.filter((id) => this.#selfish.has(id)).length;
    const unserved = isHighway(scenario)
      ? !scenario.road.infostations.includes(velocity > 0 ? 0 : scenario.road.length) &&
        "No infostation stands at its entrance."
      : met.length === peers.length && !wasHidden && "It never came within range of an infostation.";
    const company = `It met ${counted(met.length, "other vehicle")}${selfish > 0 ? `, of which ${selfish} did not relay` : ""}.`;
    return [
      ...(unserved && this.#infostations.size > 0 ? [unserved] : []),
      met.length === 0 ? "It met no other vehicle." : company,
    ];
  }

  async #emptySlotsOf(sender: string): Promise<EmptySlots> {
    if (this.#empty.has(sender)) return this.#empty.get(sender) as EmptySlots;
    const empty: EmptySlots = new Map();
    for await (const entry of readLog(this.#run.folder, sender, (line) => line.includes("link-down"))) {
      if (entry.event !== "link-down") continue;
      const { starved = 0, lost = 0 } = empty.get(entry.peer) ?? {};
      empty.set(entry.peer, { starved: starved + entry.starved, lost: lost + entry.lost });
    }
    this.#empty.set(sender, empty);
    return empty;
  }
}
