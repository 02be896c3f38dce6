// The program of a runner: a process that orchestrates one job after another.
import { type Job, runJob } from "./job.js";
import type { RunnerMessage } from "./runner.js";

const controller = new AbortController();

function tell(message: RunnerMessage): void {
  // With a callback, a parent that has just gone is no exception.
  if (process.connected) process.send?.(message, () => {});
}

// The parent decides what Ctrl-C means. Once it has let go, or died, the job winds up and nothing is left to wait for.
process.on("SIGINT", () => {}).on("SIGTERM", () => process.connected && process.disconnect());
process.on("disconnect", () => controller.abort());
process.on("message", async (job: Job) => {
  tell({ outcome: await runJob(job, { signal: controller.signal, onProgress: (share) => tell({ share }) }) });
});
