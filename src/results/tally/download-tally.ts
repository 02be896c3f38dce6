// A run's results by file and by group.
import { roundTime } from "../../base/time.js";
import type { VehiclePlan } from "../../mobility/mobility.js";
import type { HoldingReport, NodeReport, ProtocolDescription, Settings } from "../../wire/messages.js";
import type { DownloadRow } from "../rows.js";
import type { Downloads, Summary } from "../summary.js";
import { distributionOf } from "./distribution.js";

/** Whether the results cover what a vehicle makes of a file. With `measure.from`, the two must meet no earlier than that. */
function isMeasured({ files, measureFrom }: Settings, plan: VehiclePlan, file: number): boolean {
  return plan.measured && Math.max(plan.enter, files[file].at) >= (measureFrom ?? -Infinity);
}

/** A row for each file that the vehicle wants, in order. A message that any one node may take is no download. */
export function downloadsOf(settings: Settings, plan: VehiclePlan, report: NodeReport): DownloadRow[] {
  const { files } = settings;
  const holdings = new Map(report.holdings.map((holding) => [holding.file, holding]));
  const wants = plan.role.wants.filter((number) => !files[number].isForAny);
  return wants.map((number) => {
    const { id, at, expires, blocks, sha256 } = files[number];
    const holding = holdings.get(number);
    const { rank = 0, relayed = 0, ...download } = holding?.download ?? { decodedAt: null, hops: null };
    // Only a response can be decoded after its time, since the nodes that carry it do not know when it was made.
    const isInTime = download.decodedAt !== null && download.decodedAt <= expires;
    const decodedAt = isInTime ? download.decodedAt : null;
    const wantedAt = Math.max(plan.start, at);
    return {
      vehicle: plan.id,
      file: id,
      wantedAt,
      rank,
      decodedAt,
      downloadTime: decodedAt === null ? null : roundTime(decodedAt - wantedAt),
      hops: isInTime ? download.hops : null,
      verified: isInTime && holding?.download?.sha256 === sha256,
      blocks,
      received: holding?.received ?? 0,
      fromVehicles: rank > 0 ? relayed / rank : null,
      measured: isMeasured(settings, plan, number),
    };
  });
}

/** When a vehicle had all that it wants, if it wants anything. */
export function lastDecoding(rows: readonly DownloadRow[]): number | null {
  const last = rows.reduce((time, { decodedAt }) => Math.max(time, decodedAt ?? Infinity), -Infinity);
  return Number.isFinite(last) ? last : null;
}

class Sums {
  vehicles = 0;
  sent = 0;
  readonly #times: number[] = [];
  readonly #counts = {
    wanted: 0,
    verified: 0,
    hops: 0,
    rank: 0,
    relayed: 0,
    received: 0,
    needed: 0,
    dropped: 0,
    expired: 0,
  };

  addDownload({ downloadTime, verified, hops, blocks }: DownloadRow): void {
    const counts = this.#counts;
    counts.wanted++;
    if (downloadTime === null) return;
    this.#times.push(downloadTime);
    counts.verified += Number(verified);
    counts.hops += hops as number;
    counts.needed += blocks;
  }

  addHolding({ received, dropped, expired, download }: HoldingReport): void {
    const counts = this.#counts;
    counts.received += received;
    counts.dropped += dropped;
    counts.expired += expired;
    counts.rank += download?.rank ?? 0;
    counts.relayed += download?.relayed ?? 0;
  }

  get totals(): Downloads {
    const { wanted, verified, hops, rank, relayed, received, needed, dropped, expired } = this.#counts;
    const over = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);
    const decoded = this.#times.length;
    return {
      wanted,
      decoded,
      verified,
      time: distributionOf(this.#times),
      hops: over(hops, decoded),
      rank,
      fromVehicles: over(relayed, rank),
      received,
      needed,
      overhead: over(received - needed, needed),
      dropped,
      expired,
    };
  }
}

export class DownloadTally {
  readonly #settings: Settings;
  readonly #all = new Sums();
  readonly #byFile: Map<string, Sums>;
  readonly #byGroup: Map<string, Sums>;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#byFile = new Map(settings.files.map(({ id }) => [id, new Sums()]));
    this.#byGroup = new Map(settings.groups.map(({ name }) => [name, new Sums()]));
  }

  /** Call for each measured vehicle, in order. */
  add(plan: VehiclePlan, report: NodeReport, rows: readonly DownloadRow[]): void {
    const group = this.#byGroup.get(plan.role.group as string) as Sums;
    const sumsOf = (file: string): Sums[] => [this.#all, group, this.#byFile.get(file) as Sums];
    group.vehicles++;
    group.sent += report.sent;
    for (const row of rows.filter(({ measured }) => measured))
      for (const sums of sumsOf(row.file)) sums.addDownload(row);
    for (const holding of report.holdings.filter(({ file }) => isMeasured(this.#settings, plan, file)))
      for (const sums of sumsOf(this.#settings.files[holding.file].id)) sums.addHolding(holding);
  }

  close(protocols: readonly ProtocolDescription[]): Pick<Summary, "downloads" | "files" | "groups"> {
    const { files, groups } = this.#settings;
    const listed = files.filter(({ isGenerated }) => !isGenerated);
    const byFile = listed.map(({ id, size, blocks, sha256, at, expires }) => ({
      ...{
        id,
        size,
        blocks,
        sha256,
        at: Number.isFinite(at) ? at : null,
        expires: expires < Infinity ? expires : null,
      },
      ...(this.#byFile.get(id) as Sums).totals,
    }));
    const byGroup = groups.map(({ name, protocol }) => {
      const { vehicles, sent, totals } = this.#byGroup.get(name) as Sums;
      return [name, { protocol: protocols[protocol].name, vehicles, sent, ...totals }];
    });
    return {
      downloads: this.#all.totals,
      ...(files[0].label !== null && { files: byFile }),
      groups: Object.fromEntries(byGroup),
    };
  }
}
