import { type ChildProcess, fork } from "node:child_process";
import { causeOf } from "../../src/base/errors.js";
import { installedPath } from "../../src/system/installation.js";
import type { Job, Outcome } from "./job.js";

export type RunnerMessage = { share: number } | { outcome: Outcome };

/** A runner speaks whenever its host does, and gives up on a silent host by itself well within this much more. */
const GRACE_SECONDS = 35;
const TICK_MS = 1000;
/** How long a runner may take to end its host and clear up. */
const CLOSING_MS = 1500;

/** A child process that orchestrates jobs, one at a time. One orchestrator for all would not keep many cores busy. */
export class Runner {
  readonly #child: ChildProcess;
  readonly #exit: Promise<Outcome>;
  #ended = false;
  #hear: (message: RunnerMessage) => void = () => {};

  constructor() {
    const child = fork(installedPath("dist", "orchestrator", "replication", "runner-main.js"), {
      stdio: ["ignore", 2, 2, "ipc"],
      serialization: "advanced",
      execArgv: [],
    });
    this.#child = child.on("message", (message: RunnerMessage) => this.#hear(message));
    this.#exit = new Promise((resolve) => {
      const end = (how: string): void => {
        this.#ended = true;
        const outcome = { failure: `its orchestrator (process ${child.pid}) ${how}` };
        this.#hear({ outcome });
        resolve(outcome);
      };
      child.on("error", (error) => end(`failed: ${causeOf(error)}`));
      child.on("exit", (code, signal) => end(signal === null ? `exited with code ${code}` : `was killed by ${signal}`));
    });
  }

  get ended(): boolean {
    return this.#ended;
  }

  async run(job: Job, onProgress: (share: number) => void): Promise<Outcome> {
    let ticker: NodeJS.Timeout | undefined;
    const answer = new Promise<Outcome>((resolve) => {
      let silentTicks = 0;
      this.#hear = (message) => {
        silentTicks = 0;
        if ("share" in message) onProgress(message.share);
        else resolve(message.outcome);
      };
      ticker = setInterval(() => {
        if (++silentTicks * TICK_MS > 1000 * (job.timeout + GRACE_SECONDS)) this.#child.kill("SIGKILL");
      }, TICK_MS);
      if (this.#ended) void this.#exit.then(resolve);
    });
    this.#child.send(job, () => {});
    return answer.finally(() => clearInterval(ticker));
  }

  async close(): Promise<void> {
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.#child.kill("SIGKILL"), CLOSING_MS);
    await this.#exit;
    clearTimeout(timer);
  }
}
