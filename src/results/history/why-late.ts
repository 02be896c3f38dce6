// Why a request was late, or was never answered, in sentences.

import { addToGroup } from "../../base/grouping.js";
import { count, counted, decimal } from "../../base/numbers.js";
import { isOnDemand } from "../../scenario/scenario.js";
import { infostationsOf, type Run, readLog } from "../folder/read-run.js";
import type { LogEntry } from "../log-entry.js";
import type { DownloadRow } from "../rows.js";

type Entry<Event> = Extract<LogEntry, { event: Event }>;

interface Stay {
  peer: string;
  open: number;
  close: number;
}

/** At most this many infostations get a sentence of their own. */
const MOST_INFOSTATIONS = 3;

const seconds = (time: number): string => `${decimal(time, 1)} s`;

export const isLate = ({ inTime, decodedAt }: DownloadRow): boolean => inTime === false || decodedAt === null;

/** Whether each download is explained by itself, and not each vehicle as a whole. */
export const judgesByRequest = ({ scenario }: Run, downloads: readonly DownloadRow[]): boolean =>
  isOnDemand(scenario) || downloads.some(({ deadline }) => typeof deadline === "number");

/** The links of a vehicle's radios, in the order in which they opened. */
function staysIn(log: readonly LogEntry[]): Stay[] {
  const open = new Map<string, Stay>();
  const stays: Stay[] = [];
  for (const entry of log) {
    if ((entry.event !== "link-up" && entry.event !== "link-down") || entry.radio === "cellular") continue;
    const key = `${entry.peer}\n${entry.radio}`;
    if (entry.event === "link-up") stays.push({ peer: entry.peer, open: entry.t, close: Infinity });
    if (entry.event === "link-up") open.set(key, stays[stays.length - 1]);
    else (open.get(key) as Stay).close = entry.t;
  }
  return stays;
}

function outcomeText({ wantedAt, deadline = null, downloadTime, rank, blocks }: DownloadRow, leave: number): string {
  if (downloadTime !== null) return `It took ${seconds(downloadTime)}, and its deadline was ${seconds(deadline ?? 0)}.`;
  const early = deadline !== null && leave < wantedAt + deadline ? ", before the deadline" : "";
  return `The vehicle left ${seconds(leave - wantedAt)} later${early}, with ${count(rank)} of its ${counted(blocks, "block")}.`;
}

function cellularText({ file, wantedAt, decodedAt, blocks }: DownloadRow, log: readonly LogEntry[]): string[] {
  const isOwn = (entry: LogEntry): boolean => entry.event === "fetch" && entry.file === file && entry.t >= wantedAt;
  const fetch = log.find(isOwn) as Entry<"fetch"> | undefined;
  if (!fetch) return [];
  const took = decodedAt === null ? "" : `, which took ${seconds(decodedAt - fetch.t)}`;
  return [
    `At ${seconds(fetch.t)} it fetched ${count(fetch.blocks)} of the ${counted(blocks, "block")} by cellular${took}.`,
  ];
}

/** It reads each infostation's log once, however many requests it is asked about. */
export class LateExplainer {
  readonly #run: Run;
  readonly #infostations: Set<string>;
  /** By infostation and file: what it was asked, and what came over its backhaul. */
  readonly #events = new Map<string, Map<string, Entry<"asked" | "fetched">[]>>();

  constructor(run: Run) {
    this.#run = run;
    this.#infostations = new Set(infostationsOf(run));
  }

  /** `rows` are all the downloads of the row's vehicle, `log` is its log, and `leave` is when it left. */
  async reasons(
    row: DownloadRow,
    rows: readonly DownloadRow[],
    log: readonly LogEntry[],
    leave: number,
  ): Promise<string[]> {
    const { wantedAt, deadline = null } = row;
    const until = Math.min(leave, wantedAt + (deadline ?? Infinity));
    const later = staysIn(log).filter(({ close }) => close > wantedAt);
    const atStations = later.filter(({ peer }) => this.#infostations.has(peer));
    const inTime = atStations.filter(({ open }) => open < until);
    const reasons = [outcomeText(row, leave)];
    if (inTime.length === 0 && this.#infostations.size > 0) {
      const next =
        atStations.length > 0 ? ` The next was ${atStations[0].peer}, from ${seconds(atStations[0].open)}.` : "";
      reasons.push(`No infostation was within range until ${seconds(until)}.${next}`);
    }
    for (const stay of inTime.slice(0, MOST_INFOSTATIONS)) reasons.push(await this.#stayText(row, rows, stay, until));
    const met = new Set(
      later.flatMap(({ peer, open }) => (open < until && !this.#infostations.has(peer) ? [peer] : [])),
    );
    if (met.size > 0 && !row.fromVehicles)
      reasons.push(
        `It met ${counted(met.size, "vehicle")} in that time, and got no useful packet of the file from any.`,
      );
    if (met.size === 0 && this.#infostations.size === 0) reasons.push("It met no other vehicle in that time.");
    return [...reasons, ...cellularText(row, log)];
  }

  async #stayText(row: DownloadRow, rows: readonly DownloadRow[], stay: Stay, until: number): Promise<string> {
    const { peer } = stay;
    const from = Math.max(stay.open, row.wantedAt);
    const end = Math.min(stay.close, until);
    const events = (await this.#eventsOf(peer)).get(row.file) ?? [];
    const asked = events.find((one) => one.event === "asked" && one.peer === row.vehicle && one.t >= row.wantedAt);
    const inRange = `${peer} was within range for ${seconds(end - from)}`;
    if (asked?.event !== "asked") return `${inRange}, and took up no request for the file.`;
    const fetched = events.find((one) => one.event === "fetched" && one.t >= asked.t);
    if (asked.found !== "hit" && !(fetched && fetched.t <= end)) {
      const state = asked.found === "miss" ? "did not have the file" : "was still fetching the file";
      return `${inRange}, and ${state}. Its backhaul ${fetched ? `had brought all of it only at ${seconds(fetched.t)}` : "never brought all of it"}.`;
    }
    const had = asked.found === "hit" ? "had the file" : `had fetched the file by ${seconds(fetched?.t as number)}`;
    const isAhead = (other: DownloadRow): boolean =>
      other.file !== row.file && other.wantedAt <= row.wantedAt && (other.decodedAt ?? Infinity) > from;
    const ahead = rows.filter(isAhead).length;
    const shared = ahead > 0 ? `, beside ${counted(ahead, "other file")} that the vehicle was waiting for` : "";
    return `${inRange}, and ${had}. That time was too short for the radio to carry it${shared}.`;
  }

  async #eventsOf(infostation: string): Promise<Map<string, Entry<"asked" | "fetched">[]>> {
    const known = this.#events.get(infostation);
    if (known) return known;
    const byFile = new Map<string, Entry<"asked" | "fetched">[]>();
    for await (const entry of readLog(this.#run.folder, infostation, (line) =>
      /"event":"(asked|fetched)"/.test(line),
    )) {
      if (entry.event !== "asked" && entry.event !== "fetched") continue;
      addToGroup(byFile, entry.file, entry);
    }
    this.#events.set(infostation, byFile);
    return byFile;
  }
}
