import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Router } from "zeromq";
import { causeOf, Interrupted, RunError } from "../src/errors.js";
import { installedPath } from "../src/installation.js";
import { endProcessGroup, HAS_PROCESS_GROUPS } from "../src/process-group.js";
import type { ProcessUsage } from "../src/process-usage.js";
import { createEndpoints, type Endpoints, listen, removeEndpoints, type Transport } from "../src/wire/endpoints.js";
import { LAUNCH_VARIABLE, type Launch } from "../src/wire/launch.js";
import { pack, unpack } from "../src/wire/message-pack.js";
import type { Order, Report } from "../src/wire/messages.js";
import { SendQueue } from "../src/wire/send-queue.js";

const TICK_MS = 250;
/** A process needs time to start before it can speak, however short the limit on silence. */
const STARTUP_SECONDS = 30;
/** Time for a host's own watchdog, which knows more, to speak first. */
const GRACE_SECONDS = 1.5;

/** Frames come and go by the gigabyte. By default glibc returns each to the system, and faults the next one in. */
const KEEP_FREED_MEMORY = { MALLOC_MMAP_THRESHOLD_: String(2 ** 25), MALLOC_TRIM_THRESHOLD_: String(2 ** 28) };

/** A host collects its young garbage itself, and its small heap would otherwise get a full collection too often. */
const HOST_FLAGS = ["--expose-gc", "--initial-old-space-size=96"];

interface Member {
  child: ChildProcess;
  usage: ProcessUsage;
  /** Counted in ticks and not read off the clock, so that a suspended machine does not look like silent hosts. */
  silentTicks: number;
  /** Its first report, which says where it takes packets. */
  hello?: Report;
  /** The simulated time that it last reported. */
  time: number | null;
}

export interface ClusterOptions {
  transport: Transport;
  /** Whether the hosts will start programs. */
  programs: boolean;
  /** Seconds that a host may stay silent. */
  timeout: number;
}

/** The host processes of a run: starts them, talks to them, notices when one fails, and ends them. */
export class Cluster {
  /** Of every host that was started. */
  readonly usage: ProcessUsage[] = [];
  onReport: (host: number, report: Report) => void = () => {};
  readonly #options: ClusterOptions;
  // The orchestrator stays a few schedules ahead at most, so its queue needs no limit, and a send never waits.
  readonly #control = new Router({ mandatory: true, linger: 0, sendHighWaterMark: 0, sendTimeout: 0 });
  readonly #orders = new SendQueue(this.#control);
  readonly #members = new Map<number, Member>();
  readonly #exits = new Set<Promise<unknown>>();
  #endpoints: Endpoints = { transport: "tcp", folder: null };
  #address = "";
  #ticker: NodeJS.Timeout | undefined;
  #failure: Error | undefined;
  #wake: () => void = () => {};

  constructor(options: ClusterOptions) {
    this.#options = options;
  }

  /** Whether it can take another run, having finished one. */
  get healthy(): boolean {
    return this.#failure === undefined;
  }

  async open(): Promise<void> {
    if (this.#ticker) return;
    this.#endpoints = createEndpoints(this.#options.transport, this.#options.programs);
    this.#address = await listen(this.#control, this.#endpoints, "orchestrator");
    this.#ticker = setInterval(() => this.#tick(), TICK_MS);
    this.#listen().catch((error: Error) => this.fail(error));
  }

  /** A host that is still there from an earlier run is used again. */
  launch(host: number): void {
    const hello = this.#members.get(host)?.hello;
    if (hello) {
      this.onReport(host, hello);
      return;
    }
    const launch: Launch = { host, orchestrator: this.#address, endpoints: this.#endpoints };
    const child = spawn(process.execPath, [...HOST_FLAGS, installedPath("dist", "nodes", "host-main.js")], {
      // Whatever a protocol prints goes to standard error, so that --json stays clean.
      stdio: ["pipe", 2, 2],
      detached: HAS_PROCESS_GROUPS,
      env: { ...KEEP_FREED_MEMORY, ...process.env, [LAUNCH_VARIABLE]: JSON.stringify(launch) },
    });
    const usage = { pid: child.pid ?? 0, peakMemory: 0, cpuSeconds: 0 };
    this.usage.push(usage);
    this.#members.set(host, { child, usage, silentTicks: 0, time: null });
    const exit = once(child, "exit")
      .then(([code, signal]) => {
        if (HAS_PROCESS_GROUPS) endProcessGroup(child.pid as number);
        this.#exited(host, code, signal);
      })
      .catch((error) => this.fail(new RunError(`cannot start host ${host}: ${causeOf(error)}`)))
      .finally(() => this.#exits.delete(exit));
    this.#exits.add(exit);
  }

  /** Ends a host whose results are in, and whose frames its peers have. */
  dismiss(host: number): void {
    const child = this.#members.get(host)?.child;
    if (child?.pid !== undefined && child.exitCode === null && child.signalCode === null) endProcessGroup(child.pid);
    this.#members.delete(host);
  }

  send(host: number, order: Order): void {
    this.#orders.send([Buffer.from(String(host)), pack(order)]).catch(async (error) => {
      // Nearly always the host has died, and its exit, which is on its way, says how.
      await sleep(1000, undefined, { ref: false });
      this.#blame(host, `cannot be reached (${causeOf(error)})`);
    });
  }

  /** Waits for reports to make `condition` hold. Rejects as soon as the run has failed. */
  async until(condition: () => boolean): Promise<void> {
    while (!this.#failure && !condition()) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    if (this.#failure) throw this.#failure;
  }

  /** The first failure is the one that counts. */
  fail(error: Error): void {
    this.#failure ??= error;
    this.#wake();
  }

  async close(): Promise<void> {
    clearInterval(this.#ticker);
    for (const host of this.#members.keys()) this.dismiss(host);
    this.#control.close();
    await Promise.all(this.#exits);
    removeEndpoints(this.#endpoints);
  }

  async #listen(): Promise<void> {
    for await (const [name, bytes] of this.#control) {
      const host = Number(name.toString());
      const member = this.#members.get(host);
      if (!member) continue;
      const report = unpack<Report>(bytes);
      member.silentTicks = 0;
      member.hello ??= report;
      if (report.type === "alive") member.time = report.time;
      if (report.type === "reached") Object.assign(member.usage, report.usage);
      if (report.type === "failed") throw new RunError(report.message);
      this.onReport(host, report);
      this.#wake();
    }
  }

  #tick(): void {
    for (const [host, member] of this.#members) {
      const limit = member.hello ? this.#options.timeout : Math.max(this.#options.timeout, STARTUP_SECONDS);
      if (++member.silentTicks * TICK_MS <= 1000 * (limit + GRACE_SECONDS)) continue;
      this.#blame(host, `has been silent for ${limit} s`, ". If it is only slow, raise --timeout");
    }
  }

  #exited(host: number, code: number | null, signal: string | null): void {
    // Only a host that had not yet started can die of Ctrl-C.
    if (signal === "SIGINT") this.fail(new Interrupted("interrupted"));
    const advice = signal === "SIGKILL" ? ". The system may have run out of memory" : "";
    this.#blame(host, signal === null ? `exited with code ${code}` : `was killed by ${signal}`, advice);
  }

  #blame(host: number, what: string, advice = ""): void {
    const member = this.#members.get(host);
    if (!member) return;
    const when = member.time === null ? "before its first step" : `at about ${member.time} s of simulated time`;
    this.fail(new RunError(`host ${host} (process ${member.usage.pid}) ${what}, ${when}${advice}`));
  }
}
