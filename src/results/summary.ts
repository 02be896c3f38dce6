import { sumOf } from "../base/arithmetic.js";
import type { Code, Variations } from "../coding/code.js";
import type { ChannelTotals } from "../radio/air/medium.js";
import type { Origins } from "../scenario/scenario-paths.js";
import type { ProcessUsage } from "../system/process-usage.js";
import type { Expectation } from "../theory/predict.js";
import type { CacheReport, Settings } from "../wire/messages.js";

export const FORMAT = 1;

type Status = "complete" | "failed" | "interrupted";

export interface Distribution {
  mean: number;
  min: number;
  p10: number;
  p50: number;
  p90: number;
  max: number;
}

export interface MetricTotals {
  total: number;
  /** The nodes, for a count; the samples, for what is observed. 0 if no node of this kind has the measure. */
  count: number;
  mean: number | null;
}

/** A protocol's own measure, over the measured vehicles. */
export interface Metric extends MetricTotals {
  kind: "count" | "observe";
  infostations?: MetricTotals;
  /** Where infostations have it too, and some vehicles are not measured: the same over every vehicle. */
  allVehicles?: MetricTotals;
  server?: MetricTotals;
}

/** What the measured vehicles made of some files. A download is one file that one vehicle wants. */
export interface Downloads {
  wanted: number;
  decoded: number;
  verified: number;
  /** Of those that were decoded, as are the mean hops of the packets that completed them. */
  time: Distribution | null;
  hops: number | null;
  /** The innovative packets, and the share of them that came from vehicles. */
  rank: number;
  fromVehicles: number | null;
  /** Packets, wanted or not. `needed` are the blocks of what was decoded, and the overhead is the rest over those. */
  received: number;
  needed: number;
  overhead: number | null;
  dropped: number;
  expired: number;
  /** In a run with requests: how many of the downloads are requests, and how many of those were for a file again. */
  requests?: number;
  repeated?: number;
  /** In a run with deadlines: how many have one, and how many of those were decoded by then. */
  withDeadline?: number;
  inTime?: number;
  inTimeShare?: number | null;
  /** Of those that were not in time: how many had their deadline only after their vehicle left. */
  leftEarly?: number;
  /** With cellular: the share of the rank that did not come by that. */
  offloaded?: number | null;
}

/** What the infostations' caches did. docs/requests.md describes the fields. */
export interface CacheTotals extends CacheReport {
  hitRatio: number | null;
}

export interface FileSummary extends Downloads {
  id: string;
  size: number;
  blocks: number;
  sha256: string;
  /** When it came into being, and when it expired. */
  at: number | null;
  expires: number | null;
  /** There only for a message: a file that starts at a vehicle, and has an addressee. */
  isMessage?: true;
}

export interface GroupSummary extends Downloads {
  protocol: string;
  vehicles: number;
  sent: number;
}

/** What became of a run's messages, counted in whole messages as The ONE does. docs/messages.md describes the fields. */
export interface MessageTotals {
  created: number;
  delivered: number;
  verified: number;
  deliveryRatio: number | null;
  /** Of those that were delivered, as are the mean hops. */
  latency: Distribution | null;
  hops: number | null;
  relayed: number;
  aborted: number;
  dropped: number;
  /** The part of `dropped` that went because its time was over. */
  expired: number;
  removed: number;
  overheadRatio: number | null;
}

/** summary.json. docs/run-folder.md describes the fields. */
export interface Summary {
  format: number;
  status: Status;
  error?: string;
  seed: number;
  protocol: string;
  payloads: boolean;
  /** With `content.files`: the totals, and no digest. */
  content: { size: number; blockSize: number; blocks: number; sha256: string; code: Code["name"] } & Variations;
  radio: { packetSize: number; packetRate: number };
  /** The scenario's `measure.from`, if it has one. */
  measuredFrom?: number;
  vehicles: {
    total: number;
    measured: number;
    decoded: number;
    verified: number;
    wantingNothing?: number;
    /** With `measure.from`: those that were there then, and whose downloads had all begun before it. */
    startedEarlier?: number;
  };
  downloadTime: Distribution | null;
  throughput: {
    mean: number | null;
    fromInfostations: number | null;
    fromVehicles: number | null;
    useful: number | null;
  };
  packets: {
    delivered: number;
    fromRamp: number;
    fromInfostations: number;
    fromVehicles: number;
    innovative: number;
    redundant: number;
    afterDecoding: number;
    lost: number;
    /** On 802.11p: those that were queued, and never went on the air. */
    unsent?: number;
    unwanted?: number;
    /** Those of `delivered` that came by cellular. */
    fromCellular?: number;
    /** Those that reached infostations over the backhaul. They are in none of the other counts. */
    backhaul?: number;
  };
  links: { total: number; starvedSlots: number };
  prediction: Expectation | null;
  control: { messages: number; bytes: number; broadcasts?: { sent: number; heard: number; lost: number } };
  /** On 802.11p. */
  channel?: ChannelTotals;
  metrics?: Record<string, Metric>;
  messages?: MessageTotals;
  downloads?: Downloads;
  cache?: CacheTotals;
  /** With several radios, a backhaul, cellular or requests: what the links of each carried, by its name. */
  bytes?: Record<string, number>;
  files?: FileSummary[];
  groups?: Record<string, GroupSummary>;
}

/** How many vehicles a protocol's own measures cover: the measured ones, and those that lack only a download to be. */
export function countedVehicles({ vehicles }: Pick<Summary, "vehicles">): number {
  return vehicles.measured + (vehicles.wantingNothing ?? 0) + (vehicles.startedEarlier ?? 0);
}

export function contentSummary({ files }: Settings): Summary["content"] {
  const [{ blockSize, sha256, code, label }] = files;
  const size = sumOf(files, (file) => file.size);
  const blocks = sumOf(files, (file) => file.blocks);
  const { name, field, generation, systematic } = code;
  const variations = { ...(field && { field }), ...(generation && { generation }), ...(systematic && { systematic }) };
  return { size, blockSize, blocks, sha256: label === null ? sha256 : "", code: name, ...variations };
}

/** execution.json: all that depends on the machine. */
export interface Execution {
  startedAt: string;
  wallSeconds: number;
  packetsPerSecond: number;
  processes: number | "per-node";
  transport: string;
  log: string;
  orchestrator: ProcessUsage;
  hosts: ProcessUsage[];
  /** Where this machine had what the folder lacks. A run of an earlier release has none. */
  origins?: Origins;
  versions: Record<string, string>;
}
