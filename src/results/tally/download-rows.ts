// The rows of downloads.csv, from one vehicle's report.
import { roundTime } from "../../base/time.js";
import type { VehiclePlan } from "../../mobility/mobility.js";
import { isMeasuredRequest, isMeasuredWant } from "../../wire/measured.js";
import type { HoldingReport, NodeReport, Settings } from "../../wire/messages.js";
import type { DownloadRow } from "../rows.js";

/** A file that a vehicle wants from the start, or a request. */
interface Want {
  file: number;
  wantedAt: number;
  deadline: number | null;
  measured: boolean;
  /** Whether the vehicle had the file by then, or wanted it already. */
  repeated: boolean;
}

/** A message that any one node may take is no download. */
function wantsOf(settings: Settings, plan: VehiclePlan, { requests = [] }: NodeReport): Want[] {
  const { files, deadline } = settings;
  const { wants, has } = plan.role;
  const known = new Set(requests.length > 0 ? [...wants, ...has] : []);
  const fromStart = wants
    .filter((file) => !files[file].isForAny)
    .map((file): Want => {
      const wantedAt = Math.max(plan.start, files[file].at);
      return { file, wantedAt, deadline, measured: isMeasuredWant(settings, plan, file), repeated: false };
    });
  const requested = requests.map(([wantedAt, file, own]): Want => {
    const repeated = known.has(file);
    known.add(file);
    return { file, wantedAt, deadline: own, measured: isMeasuredRequest(settings, plan, wantedAt), repeated };
  });
  return [...fromStart, ...requested];
}

function rowOf(settings: Settings, plan: VehiclePlan, want: Want, holding: HoldingReport | undefined): DownloadRow {
  const { file, wantedAt, deadline, measured, repeated } = want;
  const { id, expires, blocks, sha256 } = settings.files[file];
  const download = holding?.download;
  const isOwn = repeated && plan.role.has.includes(file);
  const completedAt = isOwn ? wantedAt : (download?.decodedAt ?? Infinity);
  // Only a response can be decoded after its time, since the nodes that carry it do not know when it was made.
  const isDecoded = completedAt < Infinity && completedAt <= expires;
  const wasThere = repeated && completedAt <= wantedAt;
  const decodedAt = isDecoded ? (wasThere ? wantedAt : completedAt) : null;
  const downloadTime = decodedAt === null ? null : roundTime(decodedAt - wantedAt);
  const rank = isOwn ? blocks : (download?.rank ?? 0);
  const shareOf = (packets = 0): number | null => (rank > 0 && !wasThere ? packets / rank : null);
  return {
    vehicle: plan.id,
    file: id,
    wantedAt,
    rank,
    decodedAt,
    downloadTime,
    hops: isDecoded ? (wasThere ? 0 : (download?.hops ?? null)) : null,
    verified: isDecoded && (isOwn ? settings.payloads : download?.sha256 === sha256),
    blocks,
    received: repeated ? 0 : (holding?.received ?? 0),
    fromVehicles: shareOf(download?.relayed),
    measured,
    deadline,
    inTime: deadline === null ? null : downloadTime !== null && downloadTime <= deadline,
    fromCellular: shareOf(download?.fromCellular),
    repeated,
  };
}

/** A row for each file that the vehicle wants from the start, in order, and then one for each of its requests. */
export function downloadsOf(settings: Settings, plan: VehiclePlan, report: NodeReport): DownloadRow[] {
  const holdings = new Map(report.holdings.map((holding) => [holding.file, holding]));
  return wantsOf(settings, plan, report).map((want) => rowOf(settings, plan, want, holdings.get(want.file)));
}

/** When a vehicle had all that it wants, if it wants anything. */
export function lastDecoding(rows: readonly DownloadRow[]): number | null {
  const last = rows.reduce((time, { decodedAt }) => Math.max(time, decodedAt ?? Infinity), -Infinity);
  return Number.isFinite(last) ? last : null;
}
