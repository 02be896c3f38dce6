// Puts a sweep's replications on the queue, and collects them. It keeps no state: a job's id says what the job is.
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { causeOf, interruption, isExpected, RunError } from "../../src/base/errors.js";
import { counted } from "../../src/base/numbers.js";
import { buildId } from "../../src/system/build.js";
import type { Outcome } from "../replication/job.js";
import { type NamedBatch, settle } from "../replication/pool.js";
import type { HostOptions } from "../run/run.js";
import { textHash, upload } from "./blobs.js";
import { type Connection, openConnection, QUEUE, type Ticket } from "./connection.js";

const POLL_MS = 200;
const JOBS_A_CALL = 500;
/** A host may die of its machine, and not of the job. */
const ATTEMPTS = 3;
/** Polls with nothing to collect, after which the submitter looks for the reason. */
const POLLS_A_CHECK = 15;
/** Results that nobody collects are dropped after a month. */
const KEPT = { age: 30 * 86_400 };

type Watch = Pick<HostOptions, "signal" | "onProgress" | "onNotice">;

class Submitter {
  readonly #connection: Connection;
  readonly #queue: Queue<Ticket, Outcome>;
  #closed = false;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#queue = new Queue(QUEUE, { connection: connection.redis });
    // The connection reports a lost server.
    this.#queue.on("error", () => {});
  }

  /** If it is interrupted, the jobs stay on the queue. If one fails, the rest are withdrawn. */
  async run(batch: NamedBatch, watch: Watch): Promise<void> {
    const interrupted = interruption(watch.signal, "Interrupted. The workers go on");
    try {
      await Promise.race([this.#collect(batch, watch), this.#connection.lost, interrupted]);
    } catch (error) {
      if (isExpected(error)) throw error;
      throw new RunError(`the queue at ${this.#connection.name} failed: ${causeOf(error)}`);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#connection.close();
    await this.#queue.close().catch(() => {});
  }

  async #collect(batch: NamedBatch, { onProgress, onNotice }: Watch): Promise<void> {
    const queue = this.#queue;
    const pending = new Map(Array.from({ length: batch.count }, (_, index) => [batch.id(index), index]));
    const ours = async (...states: ("completed" | "failed")[]): Promise<string[]> =>
      (await queue.getRanges(states, 0, -1)).filter((id) => pending.has(id));
    // Adding an id again does nothing, even if that job failed.
    for (const id of await ours("failed")) await queue.remove(id);
    const { length: finished } = await ours("completed");
    if (finished > 0)
      onNotice?.(`Reusing ${counted(finished, "replication")} that workers had left at ${this.#connection.name}`);
    await this.#submit(batch, [...pending.values()]);
    for (let idle = 0, told = false; pending.size > 0 && !this.#closed; await sleep(POLL_MS)) {
      for (const id of await ours("completed", "failed")) {
        const job = await queue.getJob(id);
        if (!job) continue;
        const outcome = job.returnvalue ?? { failure: job.failedReason };
        if (!("summary" in outcome)) for (const other of pending.keys()) await queue.remove(other);
        settle(batch, pending.get(id) as number, outcome);
        pending.delete(id);
        await queue.remove(id);
        onProgress?.(1 - pending.size / batch.count);
        idle = 0;
      }
      if (++idle % POLLS_A_CHECK > 0) continue;
      // Redis may have restarted empty, or another submitter of the same sweep may have taken the results.
      if ((await queue.getJobCountByTypes("waiting", "active")) === 0) await this.#submit(batch, [...pending.values()]);
      if (told || (await queue.getWorkersCount().catch(() => 1)) > 0) continue;
      onNotice?.(`No worker is at ${this.#connection.name} yet. Start some with twohop worker --queue`);
      told = true;
    }
  }

  async #submit(batch: NamedBatch, indices: readonly number[]): Promise<void> {
    const { redis } = this.#connection;
    const uploaded = new Set<string>();
    const ticketOf = async (index: number): Promise<Ticket> => {
      const { payloads, timeout } = batch.job(index);
      const { scenario, files, links } = batch.parcel(index);
      const text = JSON.stringify({ ...scenario, seed: 0 });
      for (const [hash, source] of [
        [textHash(text), { text }] as const,
        ...files.map(({ sha256, copy }) => [sha256, { path: copy }] as const),
      ]) {
        if (!uploaded.has(hash)) await upload(redis, hash, source);
        uploaded.add(hash);
      }
      const hashes = Object.fromEntries(files.map(({ path, sha256 }) => [path, sha256]));
      return {
        twohop: buildId(),
        scenario: textHash(text),
        files: hashes,
        links,
        seed: scenario.seed,
        payloads,
        timeout,
      };
    };
    for (let first = 0; first < indices.length; first += JOBS_A_CALL) {
      const jobs = [];
      for (const index of indices.slice(first, first + JOBS_A_CALL)) {
        const opts = { jobId: batch.id(index), attempts: ATTEMPTS, removeOnComplete: KEPT, removeOnFail: KEPT };
        jobs.push({ name: batch.name(index), data: await ticketOf(index), opts });
      }
      await this.#queue.addBulk(jobs);
    }
  }
}

export async function openSubmitter(url: string): Promise<Pick<Submitter, "run" | "close">> {
  return new Submitter(await openConnection(url));
}
