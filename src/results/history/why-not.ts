// Why a vehicle did not get what it wants, in sentences.

import { sumOf } from "../../base/arithmetic.js";
import { addToGroup } from "../../base/grouping.js";
import { counted, decimal, percent } from "../../base/numbers.js";
import { isHighway } from "../../scenario/scenario.js";
import { infostationsOf, type Run, readLog } from "../folder/read-run.js";
import type { LogEntry } from "../log-entry.js";
import type { DownloadRow, MessageRow, VehicleRow } from "../rows.js";
import type { FileSummary } from "../summary.js";
import { failuresText } from "../text/channel-text.js";
import { Sources } from "./listed-sources.js";
import { SightHistory } from "./out-of-sight.js";
import { MessageExplainer } from "./why-undelivered.js";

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

/** A file that the vehicle lacks. */
export interface Lack {
  row: DownloadRow;
  cause: string;
}

/** `others` are the packets of other files that the vehicle got. */
function fileCause(
  row: DownloadRow,
  file: FileSummary,
  { leave }: VehicleRow,
  log: readonly LogEntry[],
  others: number,
): string {
  const until = Math.min(leave, file.expires ?? Infinity);
  const links = sumOf(log, ({ event, t }) =>
    event === "link-up" && t < until ? 1 : event === "link-down" && t <= row.wantedAt ? -1 : 0,
  );
  const end = until < leave ? `it expired at ${decimal(until, 1)} s` : "the vehicle left";
  if (until <= row.wantedAt) return "The vehicle was not there while it existed.";
  if (links === 0) return `The vehicle had no link between ${decimal(row.wantedAt, 1)} s and when ${end}.`;
  const busy = others > 0 ? `, while its links brought ${counted(others, "packet")} of other files` : "";
  if (row.received === 0)
    return `None of the vehicle's ${counted(links, "link")} brought any of it before ${end}${busy}.`;
  if (row.received < row.blocks)
    return `Only ${row.received} of the ${row.blocks} packets that it needs came before ${end}${busy}.`;
  return `Its ${counted(row.received, "packet")} gave only rank ${row.rank} of ${row.blocks} before ${end}, because the others were redundant.`;
}

/** It reads each peer's log once, however many vehicles it is asked about. */
export class Explainer {
  readonly #run: Run;
  readonly #infostations: Set<string>;
  readonly #sources: Sources;
  readonly #downloads = new Map<string, DownloadRow[]>();
  readonly #files: Map<string, FileSummary>;
  /** By sender, and then by receiver: the slots that brought nothing. */
  readonly #empty = new Map<string, EmptySlots>();
  #sight: SightHistory | undefined;
  #messages: { rows: Map<string, MessageRow>; explainer: MessageExplainer } | undefined;

  constructor(run: Run) {
    this.#run = run;
    this.#infostations = new Set(infostationsOf(run));
    this.#sources = new Sources(run);
    this.#files = new Map(run.summary.files?.map((file) => [file.id, file]));
    for (const row of run.downloads()) addToGroup(this.#downloads, row.vehicle, row);
  }

  /** The causes for the vehicle as a whole, and then those for its first few files. */
  async reasons(vehicle: VehicleRow, log: readonly LogEntry[]): Promise<string[]> {
    const lacks = this.lacks(vehicle, log);
    const more = lacks.length - MOST_FILES;
    return [
      ...(await this.causes(vehicle, log)),
      ...lacks.slice(0, MOST_FILES).map(({ row, cause }) => `${row.file}: ${cause}`),
      ...(more > 0 ? [`The table above has the ${counted(more, "further file")} that it lacks.`] : []),
    ];
  }

  lacks(vehicle: VehicleRow, log: readonly LogEntry[]): Lack[] {
    const received = vehicle.fromRamp + vehicle.fromInfostations + vehicle.fromVehicles;
    return this.#missedBy(vehicle).map((row) => {
      const file = this.#files.get(row.file);
      const cause =
        this.#originCause(row.file) ?? (file && fileCause(row, file, vehicle, log, received - row.received));
      return { row, cause: cause ?? "This message reached another of its addressees." };
    });
  }

  /** There are none if all that the vehicle lacks is explained by where that started. */
  async causes(vehicle: VehicleRow, log: readonly LogEntry[]): Promise<string[]> {
    const peers = [...new Set(log.flatMap((entry) => (entry.event === "link-up" ? [entry.peer] : [])))];
    if (vehicle.blocks === 0) return [];
    const hidden = this.#hiddenReasons(vehicle.id);
    if (peers.length === 0) return ["It never had a link.", ...hidden];
    const missed = this.#missedBy(vehicle);
    if (missed.length > 0 && missed.every(({ file }) => this.#originCause(file))) return [];
    const company = this.#companyReasons(vehicle, peers, hidden.length > 0);
    return [
      ...company.slice(0, -1),
      ...hidden,
      ...(await this.#supplyReasons(vehicle, peers, missed)),
      ...(this.#run.summary.channel ? channelReasons(log) : []),
      ...company.slice(-1),
    ];
  }

  #missedBy({ id }: VehicleRow): DownloadRow[] {
    return (this.#downloads.get(id) ?? []).filter(({ decodedAt }) => decodedAt === null);
  }

  /** Why a message was not delivered, or a file never left its source. */
  #originCause(id: string): string | undefined {
    const file = this.#files.get(id);
    if (file && !file.isMessage) return this.#sources.causeFor(id, file.at);
    this.#messages ??= {
      rows: new Map(this.#run.messages().map((row) => [row.id, row])),
      explainer: new MessageExplainer(this.#run, this.#sources),
    };
    const message = this.#messages.rows.get(id);
    return message?.deliveredAt === null ? this.#messages.explainer.reasons(message)[0] : undefined;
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
    // Of what took its slots, the most frequent comes first.
    const uses: [slots: number, reason: string][] = [
      [starved, `Its peers had nothing to send in ${starved} ${channel ? "steps of its links" : "slots"}.`],
      [lost, `${lost} packets were lost on their way to it.`],
      [redundant, `${redundant} of its packets were redundant: ${had}.`],
      [others, `${others} of its packets were of other files.`],
    ];
    return [
      !channel && slots < blocks && `Its links were too few or too short: they had ${slots} slots, and ${needs}.`,
      rank === blocks && "Its rank was K, but peeling stalled. The decoder `rank` would have finished.",
      ...uses.sort(([one], [other]) => other - one).map(([number, reason]) => number > 0 && reason),
    ].filter((reason) => reason !== false);
  }

  #companyReasons({ velocity }: VehicleRow, peers: readonly string[], wasHidden: boolean): string[] {
    const { scenario } = this.#run;
    const met = peers.filter((id) => !this.#infostations.has(id));
    const selfish = met.filter((id) => this.#sources.isSelfish(id)).length;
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
