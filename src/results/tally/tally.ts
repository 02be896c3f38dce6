import { meanOf, sumOf } from "../../base/arithmetic.js";
import { RunError } from "../../base/errors.js";
import { roundTime, TOLERANCE } from "../../base/time.js";
import type { NodePlan, VehiclePlan } from "../../mobility/mobility.js";
import { CELLULAR } from "../../scenario/network.js";
import type { Grant, LinkReport, NodeReport, ProtocolDescription, Settings } from "../../wire/messages.js";
import type { ContactRow, DownloadRow, VehicleRow } from "../rows.js";
import { countedVehicles, type Summary } from "../summary.js";
import { ContactRows } from "./contact-rows.js";
import { distributionOf } from "./distribution.js";
import { downloadsOf, lastDecoding } from "./download-rows.js";
import { DownloadTally } from "./download-tally.js";
import { InOrder } from "./in-order.js";
import { type MessageListener, MessageTally } from "./message-tally.js";
import { MetricTally, metricValue } from "./metric-tally.js";
import { NetworkTally } from "./network-tally.js";
import { Responses } from "./responses.js";
import { checkLink, firstNonFinite, internalError } from "./self-checks.js";
import { StepWarning } from "./step-warning.js";
import { verifyDownloads } from "./verification.js";

export interface RowListener extends MessageListener {
  vehicle?(row: VehicleRow): void;
  contact?(row: ContactRow): void;
  /** If the scenario lists its downloads. */
  download?(row: DownloadRow): void;
}

type Totals = Pick<
  Summary,
  | "measuredFrom"
  | "vehicles"
  | "downloadTime"
  | "throughput"
  | "packets"
  | "links"
  | "control"
  | "metrics"
  | "messages"
  | "downloads"
  | "files"
  | "groups"
  | "cache"
  | "bytes"
>;

/** Derives every result from the hosts' reports. Rows and sums follow node and link numbers, never arrival. */
export class Tally {
  readonly #settings: Settings;
  readonly #protocols: readonly ProtocolDescription[];
  readonly #downloads: DownloadTally;
  readonly #messages: MessageTally;
  readonly #network: NetworkTally;
  /** Whether the rows of contacts name their radio. */
  readonly #namesRadios: boolean;
  #wantingNothing = 0;
  #startedEarlier = 0;
  /** The vehicles that had not left when counting started, measured or not. */
  #present = 0;
  #unwanted = 0;
  #unsent = 0;
  /** The received packets as the links counted them. The vehicles count the same packets separately, as a check. */
  #receivedOnLinks = 0;
  readonly stepWarning: StepWarning;
  readonly #listener: RowListener;
  readonly #plans = new Map<number, NodePlan>();
  readonly #links = new Map<number, { grant: Grant; first?: LinkReport }>();
  readonly #responses: Responses;
  readonly #vehicleRows: InOrder<[VehiclePlan, NodeReport]>;
  readonly #contactRows: ContactRows;
  readonly #downloadTimes: number[] = [];
  readonly #vehicles = { total: 0, measured: 0, decoded: 0, verified: 0 };
  readonly #throughput = { mean: 0, fromInfostations: 0, fromVehicles: 0, useful: 0 };
  readonly #linkTotals = { total: 0, starvedSlots: 0 };
  readonly #control = { messages: 0, bytes: 0 };
  readonly #broadcasts = { sent: 0, heard: 0, lost: 0 };
  readonly #metrics = new MetricTally();
  readonly #infostations: NodeReport[] = [];
  readonly #packets = {
    delivered: 0,
    fromRamp: 0,
    fromInfostations: 0,
    fromVehicles: 0,
    innovative: 0,
    redundant: 0,
    afterDecoding: 0,
    lost: 0,
  };

  constructor(
    settings: Settings,
    protocols: readonly ProtocolDescription[],
    infostations: number,
    listener: RowListener,
  ) {
    this.#responses = new Responses(settings.files, (plan, report) =>
      this.#vehicleRows.put(report.node, [plan, report]),
    );
    this.#settings = { ...settings, files: this.#responses.files };
    this.#protocols = protocols;
    this.#downloads = new DownloadTally(this.#settings);
    this.#messages = new MessageTally(this.#settings);
    this.#network = new NetworkTally(settings);
    this.#namesRadios = settings.radios.filter(({ isWired }) => !isWired).length > 1;
    this.#listener = listener;
    this.stepWarning = new StepWarning(settings.step);
    this.#vehicleRows = new InOrder(infostations, ([plan, report]) => this.#count(plan, report));
    this.#contactRows = new ContactRows((row) => listener.contact?.(row));
  }

  expect(nodes: readonly NodePlan[], grants: readonly Grant[]): void {
    for (const plan of nodes) {
      this.#plans.set(plan.number, plan);
      this.#messages.expect(plan);
    }
    for (const grant of grants) this.#links.set(grant.link, { grant });
  }

  addLink(report: LinkReport): void {
    const link = this.#links.get(report.link) as { grant: Grant; first?: LinkReport };
    if (!link.first) {
      link.first = report;
      return;
    }
    this.#links.delete(report.link);
    const { open, close, ends } = link.grant;
    const a = report.node === ends[0].number ? report : link.first;
    const b = a === report ? link.first : report;
    const air = this.#settings.radios[link.grant.radio];
    checkLink(air, link.grant, [a, b], this.#settings.step);
    this.#receivedOnLinks += a.received + b.received;
    this.#unsent += a.unsent + b.unsent;
    this.#packets.lost += a.lost + b.lost;
    this.#control.messages += a.messages + b.messages;
    this.#control.bytes += a.messageBytes + b.messageBytes;
    for (const end of [a, b]) this.#network.addLinkEnd(link.grant.radio, end);
    // A wire is always there, and is no contact.
    if (air.isWired) return;
    this.#linkTotals.total++;
    this.#linkTotals.starvedSlots += a.starved + b.starved;
    this.#contactRows.put(report.link, {
      a: ends[0].id,
      b: ends[1].id,
      open,
      close,
      aToB: b.received,
      bToA: a.received,
      ...(this.#namesRadios && { radio: air.name }),
    });
  }

  addNode(report: NodeReport): void {
    this.#addControl(report);
    const plan = this.#plans.get(report.node) as NodePlan;
    this.#plans.delete(report.node);
    verifyDownloads(this.#settings, plan, report);
    this.#messages.add(plan, report);
    this.#network.addNode(report);
    if (plan.kind === "vehicle") {
      this.#responses.add(plan, report);
    } else if (plan.kind === "server") {
      this.#metrics.add(report.metrics, "server", true);
    } else {
      this.#infostations.push(report);
      this.#addPackets(report);
    }
  }

  #addControl({ control, metrics, stepWaits }: NodeReport): void {
    this.stepWarning.addNode(stepWaits);
    this.#metrics.admit(metrics);
    this.#control.messages += control.broadcasts;
    this.#control.bytes += control.bytes;
    this.#broadcasts.sent += control.broadcasts;
    this.#broadcasts.heard += control.heard;
    this.#broadcasts.lost += control.lost;
  }

  /** Throws unless every vehicle and link was reported. */
  assertComplete(): void {
    if (this.#plans.size + this.#links.size === 0) return;
    throw internalError(`the hosts never reported ${this.#plans.size} nodes and ${this.#links.size} links`);
  }

  /** Throws unless the totals of a complete run agree with each other, and all are finite. Call after `close`. */
  assertSound(summary: Summary): void {
    const { overflowed } = this.#metrics;
    if (overflowed !== undefined)
      throw new RunError(
        `the total of the protocol's measure "${overflowed}" is beyond 1e308. Give it in a larger unit`,
      );
    const delivered = summary.packets.delivered + (summary.packets.backhaul ?? 0);
    if (delivered !== this.#receivedOnLinks)
      throw internalError(`the links delivered ${this.#receivedOnLinks} packets, and the nodes got ${delivered}`);
    const path = firstNonFinite(summary);
    if (path) throw internalError(`the total ${path.join(".")} is no finite number`);
  }

  /** The totals of all that was reported. */
  close(): Totals {
    this.#responses.drain();
    this.#vehicleRows.drain();
    this.#contactRows.drain();
    for (const { metrics } of this.#infostations.sort((one, other) => one.node - other.node))
      this.#metrics.add(metrics, "infostations", true);
    const { measured } = this.#vehicles;
    const average = (sum: number): number | null => (measured > 0 ? sum / measured : null);
    const { mean, fromInfostations, fromVehicles, useful } = this.#throughput;
    const { measureFrom, radios, reportsGroups } = this.#settings;
    const vehicles = {
      ...this.#vehicles,
      ...(reportsGroups && { wantingNothing: this.#wantingNothing }),
      ...(measureFrom !== null && { startedEarlier: this.#startedEarlier }),
    };
    const infostations = this.#infostations.length;
    return {
      ...(measureFrom !== null && { measuredFrom: measureFrom }),
      vehicles,
      downloadTime: distributionOf(this.#downloadTimes),
      throughput: {
        mean: average(mean),
        fromInfostations: average(fromInfostations),
        fromVehicles: average(fromVehicles),
        useful: average(useful),
      },
      packets: {
        ...this.#packets,
        ...(radios.some(({ hasMedium, hasTurns }) => hasMedium || hasTurns) && { unsent: this.#unsent }),
        ...(reportsGroups && { unwanted: this.#unwanted }),
        ...this.#network.packets,
      },
      links: this.#linkTotals,
      control: { ...this.#control, ...(this.#broadcasts.sent > 0 && { broadcasts: this.#broadcasts }) },
      ...this.#metrics.close({
        vehicles: countedVehicles({ vehicles }),
        allVehicles: this.#present,
        infostations,
        server: 1,
      }),
      ...this.#messages.close(this.#listener),
      ...(reportsGroups && this.#downloads.close(this.#protocols)),
      ...this.#network.close(),
    };
  }

  #addPackets({ fromRamp, fromInfostations, fromVehicles, fromCellular, holdings }: NodeReport): void {
    const packets = this.#packets;
    const delivered = fromRamp + fromInfostations + fromVehicles + fromCellular;
    const afterDecoding = sumOf(holdings, ({ download }) => download?.afterDecoding ?? 0);
    const unwanted = sumOf(holdings, ({ download, received }) => (download ? 0 : received));
    this.#unwanted += unwanted;
    packets.delivered += delivered;
    packets.fromRamp += fromRamp;
    packets.fromInfostations += fromInfostations;
    packets.fromVehicles += fromVehicles;
    const innovative = sumOf(holdings, ({ download }) => download?.rank ?? 0);
    packets.innovative += innovative;
    packets.redundant += delivered - innovative - afterDecoding - unwanted;
    packets.afterDecoding += afterDecoding;
  }

  #count(plan: VehiclePlan, report: NodeReport): void {
    const { id, velocity, enter, leave, role } = plan;
    const { fromRamp, fromInfostations, fromVehicles } = report;
    const wanted = downloadsOf(this.#settings, plan, report);
    const measured = wanted.some((one) => one.measured);
    // The row of a measured vehicle leaves out the downloads that began before `measure.from`.
    const downloads = wanted.filter((one) => one.measured === measured);
    const isPresent = leave >= (this.#settings.measureFrom ?? -Infinity);
    const isCounted = measured || (plan.measured && isPresent);
    const distinct = downloads.filter((one) => !one.repeated);
    const rank = sumOf(distinct, (one) => one.rank);
    const wantedAt = downloads.reduce((first, one) => Math.min(first, one.wantedAt), Infinity);
    const decodedAt = lastDecoding(downloads);
    const trip = Math.max(roundTime(leave - enter), Number.MIN_VALUE);
    const timeForAll = decodedAt === null ? null : roundTime(decodedAt - wantedAt);
    // The time from a vehicle's first request to its last decoding would be mostly that between its requests.
    const downloadTime =
      report.requests && timeForAll !== null
        ? roundTime(meanOf(downloads, (one) => one.downloadTime as number))
        : timeForAll;
    const throughput = (fromInfostations + fromVehicles) / trip;
    const verified = decodedAt !== null && downloads.every((one) => one.verified);
    const counts = { fromRamp, fromInfostations, fromVehicles };
    this.#listener.vehicle?.({
      id,
      velocity,
      enter,
      leave,
      measured,
      ...counts,
      rank,
      decodedAt,
      downloadTime,
      throughput,
      verified,
      ...(this.#settings.reportsGroups && {
        group: role.group as string,
        blocks: sumOf(distinct, (one) => one.blocks),
      }),
      ...(this.#network.has(CELLULAR) && { fromCellular: report.fromCellular }),
      ...Object.fromEntries(report.metrics.map((metric) => [`metric.${metric[0]}`, metricValue(metric)])),
    });
    this.#metrics.add(report.metrics, "vehicles", isCounted);
    this.#metrics.add(report.metrics, "allVehicles", isPresent);
    if (this.#settings.listsDownloads) for (const row of wanted) this.#listener.download?.(row);
    if (isCounted) this.#downloads.add(plan, report, wanted);

    this.#addPackets(report);
    this.#vehicles.total++;
    this.#present += Number(isPresent || isCounted);
    if (isCounted && wanted.length === 0) this.#wantingNothing++;
    else if (isCounted && !measured) this.#startedEarlier++;
    if (!measured) return;
    for (const row of distinct) this.stepWarning.addDownload(row);
    this.#vehicles.measured++;
    this.#vehicles.decoded += Number(downloadTime !== null);
    this.#vehicles.verified += Number(verified);
    if (downloadTime !== null) this.#downloadTimes.push(downloadTime);
    this.#throughput.useful += rank / Math.max(timeForAll ?? roundTime(leave - wantedAt), TOLERANCE);
    this.#throughput.mean += throughput;
    this.#throughput.fromInfostations += fromInfostations / trip;
    this.#throughput.fromVehicles += fromVehicles / trip;
  }
}
