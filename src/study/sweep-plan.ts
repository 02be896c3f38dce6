import { InputError } from "../base/errors.js";
import type { Digest } from "../inputs/digest.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Expectation } from "../theory/predict.js";
import type { Label } from "./grid.js";

/** sweep.json: what a sweep is to run. Replication n of a point, from 0, has that point's seed plus n. */
export interface SweepPlan {
  format: number;
  /** In a comparison, the last key is the protocol. */
  kind: "sweep" | "comparison";
  /** Equal for two sweeps whose replications can stand in for each other. */
  fingerprint: string;
  twohop: string;
  /** The version, with a hash of the code. A sweep of version 0.1.0 has none. */
  build?: string;
  /** The words after `twohop` that started it, if it was a command. */
  command: string[] | null;
  payloads: boolean;
  replications: number;
  keys: string[];
  points: { labels: Label[]; scenario: Scenario; prediction: Expectation | null }[];
  /** A sweep of an earlier release has none. */
  inputs?: Digest[];
}

export interface Replication {
  point: number;
  number: number;
}

/**
 * Every point's first replication comes first, so that a fault shows early and a cut sweep is evenly done.
 * A shard, written I/N, is one stretch of that order, and so has its part of every point.
 */
export function replicationsOf({ points, replications }: SweepPlan, shard = "1/1"): Replication[] {
  const [part, parts] = /^(\d{1,9})\/(\d{1,9})$/.exec(shard)?.slice(1).map(Number) ?? [0, 0];
  if (part < 1 || part > parts) throw new InputError(`--shard ${shard}: write I/N, with I from 1 to N, such as 1/8`);
  const [from, until] = [part - 1, part].map((edge) => Math.floor((edge * points.length * replications) / parts));
  return Array.from({ length: until - from }, (_, index) => ({
    point: (from + index) % points.length,
    number: Math.floor((from + index) / points.length),
  }));
}

export function describeReplication(plan: SweepPlan, replication: Replication): string {
  const settings = plan.keys.map((key, axis) => `${key}=${plan.points[replication.point].labels[axis]}`);
  return [...settings, `seed ${plan.points[replication.point].scenario.seed + replication.number}`].join(", ");
}
