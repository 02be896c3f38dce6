// The program of a runner: a process that orchestrates one job after another.
import { Movement } from "../../src/mobility/movement.js";
import { removeFolder } from "../../src/system/private-folder.js";
import { KeptHost } from "../hosts/kept-host.js";
import { type Job, type Outcome, runJob } from "./job.js";
import type { RunnerMessage } from "./runner.js";

const controller = new AbortController();
const movement = new Movement();
const host = new KeptHost();
let snapshot: string | null = null;
const parent = process.ppid;
let queue: Promise<unknown> = Promise.resolve();

function tell(message: RunnerMessage): void {
  // With a callback, a parent that has just gone is no exception.
  if (process.connected) process.send?.(message, () => {});
}

async function work(job: Job): Promise<Outcome> {
  const outcome = await runJob(job, {
    cluster: await host.clusterFor(job.scenario, job),
    movement,
    signal: controller.signal,
    onProgress: (share) => tell({ share }),
  });
  await host.discardIfUnfit("summary" in outcome);
  return outcome;
}

// The parent decides what Ctrl-C or a hang-up means. Once it has let go, or died, the job winds up and nothing is left
// to wait for.
for (const signal of ["SIGINT", "SIGHUP"]) process.on(signal, () => {});
process.on("SIGTERM", () => process.connected && process.disconnect());
process.on("disconnect", () => {
  controller.abort();
  queue = queue.then(() => host.discard()).then(() => process.ppid !== parent && removeFolder(snapshot));
});
process.on("message", (job: Job) => {
  snapshot = job.snapshot ?? null;
  queue = queue.then(async () => tell({ outcome: await work(job) }));
});
