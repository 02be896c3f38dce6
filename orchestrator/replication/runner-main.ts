// The program of a runner: a process that orchestrates one job after another.
import { Movement } from "../../src/mobility/movement.js";
import { hasUserCode } from "../../src/scenario/scenario.js";
import { removeFolder } from "../../src/system/private-folder.js";
import { Cluster } from "../hosts/cluster.js";
import { type Job, type Outcome, runJob } from "./job.js";
import type { RunnerMessage } from "./runner.js";

/** A host never shrinks, so one that has grown past this is replaced. */
const MOST_KEPT_MEMORY = 2 ** 30;

const controller = new AbortController();
const movement = new Movement();
/** A host that has started and warmed up does a short job several times faster than a new one. */
let kept: { cluster: Cluster; key: string } | undefined;
let snapshot: string | null = null;
const parent = process.ppid;
let queue: Promise<unknown> = Promise.resolve();

function tell(message: RunnerMessage): void {
  // With a callback, a parent that has just gone is no exception.
  if (process.connected) process.send?.(message, () => {});
}

async function discardHost(): Promise<void> {
  await kept?.cluster.close();
  kept = undefined;
}

async function work(job: Job): Promise<Outcome> {
  const { scenario, transport, timeout } = job;
  const key = `${transport} ${timeout}`;
  // A user's code could carry state from one replication to the next, so it always gets a new host.
  const builtIn = !hasUserCode(scenario);
  if (kept && (kept.key !== key || !kept.cluster.healthy)) await discardHost();
  if (builtIn) kept ??= { cluster: new Cluster({ transport, timeout, programs: false }), key };
  const cluster = builtIn ? kept?.cluster : undefined;
  const outcome = await runJob(job, {
    cluster,
    movement,
    signal: controller.signal,
    onProgress: (share) => tell({ share }),
  });
  if (!("summary" in outcome) || cluster?.usage.some(({ peakMemory }) => peakMemory > MOST_KEPT_MEMORY))
    await discardHost();
  return outcome;
}

// The parent decides what Ctrl-C or a hang-up means. Once it has let go, or died, the job winds up and nothing is left
// to wait for.
for (const signal of ["SIGINT", "SIGHUP"]) process.on(signal, () => {});
process.on("SIGTERM", () => process.connected && process.disconnect());
process.on("disconnect", () => {
  controller.abort();
  queue = queue.then(discardHost).then(() => process.ppid !== parent && removeFolder(snapshot));
});
process.on("message", (job: Job) => {
  snapshot = job.snapshot ?? null;
  queue = queue.then(async () => tell({ outcome: await work(job) }));
});
