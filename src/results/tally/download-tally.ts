// A run's results by file and by group.

import type { VehiclePlan } from "../../mobility/mobility.js";
import { CELLULAR } from "../../scenario/network.js";
import { isMeasuredWant } from "../../wire/measured.js";
import type { HoldingReport, NodeReport, ProtocolDescription, Settings } from "../../wire/messages.js";
import type { DownloadRow } from "../rows.js";
import type { Downloads, Summary } from "../summary.js";
import { distributionOf } from "./distribution.js";

/** Which of the totals that only some runs have are given. */
interface Shown {
  requests: boolean;
  deadlines: boolean;
  cellular: boolean;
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
    fromCellular: 0,
    requests: 0,
    repeated: 0,
    withDeadline: 0,
    inTime: 0,
    leftEarly: 0,
  };

  /** `leave` is when its vehicle left. */
  addDownload(row: DownloadRow, isRequest: boolean, leave: number): void {
    const { downloadTime, verified, hops, blocks, wantedAt, deadline = null, inTime, repeated = false } = row;
    const counts = this.#counts;
    counts.wanted++;
    counts.requests += Number(isRequest);
    counts.repeated += Number(repeated);
    if (deadline !== null) {
      counts.withDeadline++;
      counts.inTime += Number(inTime);
      counts.leftEarly += Number(!inTime && leave < wantedAt + deadline);
    }
    if (downloadTime === null) return;
    this.#times.push(downloadTime);
    counts.verified += Number(verified);
    counts.hops += hops as number;
    if (!repeated) counts.needed += blocks;
  }

  addHolding({ received, dropped, expired, download }: HoldingReport): void {
    const counts = this.#counts;
    counts.received += received;
    counts.dropped += dropped;
    counts.expired += expired;
    counts.rank += download?.rank ?? 0;
    counts.relayed += download?.relayed ?? 0;
    counts.fromCellular += download?.fromCellular ?? 0;
  }

  totals(shown: Shown): Downloads {
    const { wanted, verified, hops, rank, relayed, received, needed, dropped, expired } = this.#counts;
    const { requests, repeated, withDeadline, inTime, leftEarly, fromCellular } = this.#counts;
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
      ...(shown.requests && { requests, repeated }),
      ...(shown.deadlines && { withDeadline, inTime, inTimeShare: over(inTime, withDeadline), leftEarly }),
      ...(shown.cellular && { offloaded: over(rank - fromCellular, rank) }),
    };
  }
}

export class DownloadTally {
  readonly #settings: Settings;
  readonly #all = new Sums();
  readonly #byFile: Map<string, Sums>;
  readonly #byGroup: Map<string, Sums>;
  readonly #shown: Shown;

  constructor(settings: Settings) {
    const cellular = settings.radios.some(({ name, isWired }) => isWired && name === CELLULAR);
    this.#settings = settings;
    this.#shown = { requests: settings.hasRequests, deadlines: settings.deadline !== null, cellular };
    this.#byFile = new Map(settings.files.map(({ id }) => [id, new Sums()]));
    this.#byGroup = new Map(settings.groups.map(({ name }) => [name, new Sums()]));
  }

  /** Call for each measured vehicle, in order. */
  add(plan: VehiclePlan, report: NodeReport, rows: readonly DownloadRow[]): void {
    const group = this.#byGroup.get(plan.role.group as string) as Sums;
    const sumsOf = (file: string): Sums[] => [this.#all, group, this.#byFile.get(file) as Sums];
    group.vehicles++;
    group.sent += report.sent;
    const firstRequest = rows.length - (report.requests?.length ?? 0);
    this.#shown.requests ||= firstRequest < rows.length;
    for (const [index, row] of rows.entries()) {
      this.#shown.deadlines ||= typeof row.deadline === "number";
      if (row.measured) for (const sums of sumsOf(row.file)) sums.addDownload(row, index >= firstRequest, plan.leave);
    }
    // The packets of a file belong to the first request for it.
    const requested = new Map(
      rows.slice(firstRequest).flatMap((row) => (row.repeated ? [] : [[row.file, row.measured]])),
    );
    for (const holding of report.holdings) {
      const { id } = this.#settings.files[holding.file];
      if (requested.get(id) ?? isMeasuredWant(this.#settings, plan, holding.file))
        for (const sums of sumsOf(id)) sums.addHolding(holding);
    }
  }

  close(protocols: readonly ProtocolDescription[]): Pick<Summary, "downloads" | "files" | "groups"> {
    const { files, groups } = this.#settings;
    const listed = files.filter(({ isGenerated }) => !isGenerated);
    const byFile = listed.map(({ id, size, blocks, sha256, at, expires, isMessage }) => ({
      ...{
        id,
        size,
        blocks,
        sha256,
        at: Number.isFinite(at) ? at : null,
        expires: expires < Infinity ? expires : null,
        ...(isMessage && { isMessage }),
      },
      ...(this.#byFile.get(id) as Sums).totals(this.#shown),
    }));
    const byGroup = groups.map(({ name, protocol }) => {
      const sums = this.#byGroup.get(name) as Sums;
      const { vehicles, sent } = sums;
      return [name, { protocol: protocols[protocol].name, vehicles, sent, ...sums.totals(this.#shown) }];
    });
    return {
      downloads: this.#all.totals(this.#shown),
      ...(files[0].label !== null && { files: byFile }),
      groups: Object.fromEntries(byGroup),
    };
  }
}
