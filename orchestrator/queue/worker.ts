// `twohop worker`: takes replications off the queue. Each runs in a child process, so that its lock is kept up.
import { setTimeout as sleep } from "node:timers/promises";
import { type Job as QueuedJob, UnrecoverableError, WaitingError, Worker } from "bullmq";
import { interruption } from "../../src/base/errors.js";
import { buildId } from "../../src/system/build.js";
import { privateFolder, removeFolder } from "../../src/system/private-folder.js";
import { DEFAULT_TRANSPORT } from "../../src/wire/endpoints.js";
import type { Outcome } from "../replication/job.js";
import { Runner } from "../replication/runner.js";
import { InputCache } from "./blobs.js";
import { openConnection, QUEUE, type Ticket } from "./connection.js";

interface WorkerOptions {
  /** How many replications to run at once. */
  abreast: number;
  signal: AbortSignal;
  onNotice(message: string): void;
}

/** The job of a dead worker is free again within the lock's time and two checks. */
const STALLING = { lockDuration: 8000, stalledInterval: 2000, maxStalledCount: 10 };
/** How long to spend on handing jobs back, once stopped. */
const PARTING_MS = 1000;

/** Works until it is interrupted or loses Redis, and rejects with which. */
export async function serveQueue(url: string, { abreast, signal, onNotice }: WorkerOptions): Promise<never> {
  const connection = await openConnection(url);
  const folder = privateFolder();
  const cache = new InputCache(connection.redis, folder);
  const runners = new Set<Runner>();
  const idle = [] as Runner[];
  let stopping = false;

  const run = async (ticket: Ticket): Promise<Outcome | undefined> => {
    const scenario = await cache.scenarioOf(ticket);
    if (stopping) return undefined;
    const kept = idle.pop();
    const runner = kept && !kept.ended ? kept : new Runner();
    runners.add(runner);
    const { payloads, timeout } = ticket;
    const outcome = await runner.run(
      { scenario, payloads, timeout, transport: DEFAULT_TRANSPORT, observed: false },
      () => {},
    );
    idle.push(runner);
    return stopping && !("summary" in outcome) ? undefined : outcome;
  };
  const take = async (job: QueuedJob<Ticket, Outcome>, token?: string): Promise<Outcome> => {
    if (job.data.twohop !== buildId()) {
      throw new UnrecoverableError(
        `a worker of twohop ${buildId()} refused a job of twohop ${job.data.twohop}: results could differ`,
      );
    }
    onNotice(`Started ${job.name}`);
    const outcome = await run(job.data);
    if (!outcome) {
      await job.moveToWait(token);
      throw new WaitingError();
    }
    if ("failure" in outcome) throw new Error(outcome.failure);
    return outcome;
  };

  const worker = new Worker(QUEUE, take, { connection: connection.redis, concurrency: abreast, ...STALLING });
  worker.on("completed", (job) => onNotice(`Finished ${job.name}`));
  worker.on("failed", (job, error) => onNotice(`Failed ${job?.name}: ${error.message}`));
  // The connection reports a lost server.
  worker.on("error", () => {});
  onNotice(`Waiting for jobs at ${connection.name}, ${abreast} at a time`);
  try {
    return await Promise.race([
      interruption(signal, "Interrupted. Unfinished jobs are back on the queue"),
      connection.lost,
    ]);
  } finally {
    stopping = true;
    const closed = worker.close().catch(() => {});
    await Promise.all([...runners].map((runner) => runner.close()));
    await Promise.race([closed, sleep(PARTING_MS, undefined, { ref: false })]);
    connection.close();
    removeFolder(folder);
  }
}
