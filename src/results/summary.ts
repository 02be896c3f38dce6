import type { Code } from "../coding/code.js";
import type { ChannelTotals } from "../radio/medium/channel-tally.js";
import type { Origins } from "../scenario/scenario-paths.js";
import type { ProcessUsage } from "../system/process-usage.js";
import type { Expectation } from "../theory/predict.js";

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
}

/** summary.json. docs/run-folder.md describes the fields. */
export interface Summary {
  format: number;
  status: Status;
  error?: string;
  seed: number;
  protocol: string;
  payloads: boolean;
  content: { size: number; blockSize: number; blocks: number; sha256: string; code: Code["name"] };
  radio: { packetSize: number; packetRate: number };
  vehicles: { total: number; measured: number; decoded: number; verified: number };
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
  };
  links: { total: number; starvedSlots: number };
  prediction: Expectation | null;
  control: { messages: number; bytes: number; broadcasts?: { sent: number; heard: number; lost: number } };
  /** On 802.11p. */
  channel?: ChannelTotals;
  metrics?: Record<string, Metric>;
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
