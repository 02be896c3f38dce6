import { setTimeout as sleep } from "node:timers/promises";
import { Router } from "zeromq";
import { causeOf, Interrupted, RunError } from "../../src/base/errors.js";
import { removeFolder } from "../../src/system/private-folder.js";
import type { ProcessUsage } from "../../src/system/process-usage.js";
import { afterRunningFor, TICK_MS } from "../../src/system/running-time.js";
import { type Address, type Endpoints, listen, localEndpoints, type Transport } from "../../src/wire/endpoints.js";
import { packOrder, unpackReport } from "../../src/wire/flat-links.js";
import { context } from "../../src/wire/gate.js";
import { LAUNCHER } from "../../src/wire/launcher-messages.js";
import { pack, unpack } from "../../src/wire/message-pack.js";
import type { Order, Report } from "../../src/wire/messages.js";
import { SendQueue } from "../../src/wire/send-queue.js";
import { type Ending, type HostProcess, startHost } from "./host-process.js";
import { type Remote, RemoteHosts } from "./remote-hosts.js";

/** A process needs time to start before it can speak, however short the limit on silence. */
const STARTUP_SECONDS = 30;
/** Time for a host's own watchdog, which knows more, to speak first. */
const GRACE_SECONDS = 1.5;

/** How long the last word to a launcher may take to leave. */
const LINGER_MS = 500;

interface Member {
  process: HostProcess;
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
  /** How many hosts will run on this machine at once, its own and any others. Default: 1. */
  abreast?: number;
  /** In place of starting hosts here. */
  remote?: Remote;
}

/** The host processes of a run: starts them, talks to them, notices when one fails, and ends them. */
export class Cluster {
  /** Of every host that was started. */
  readonly usage: ProcessUsage[] = [];
  onReport: (host: number, report: Report) => void = () => {};
  readonly #options: ClusterOptions;
  // The orchestrator stays a few schedules ahead at most, so its queue needs no limit, and a send never waits.
  readonly #control = new Router({ context, mandatory: true, linger: 0, sendHighWaterMark: 0, sendTimeout: 0 });
  readonly #orders = new SendQueue(this.#control);
  readonly #members = new Map<number, Member>();
  readonly #exits = new Set<Promise<unknown>>();
  readonly #remoteHosts: RemoteHosts | undefined;
  #endpoints: Endpoints = { folder: null, network: null };
  #bound: Awaited<ReturnType<typeof listen>> | undefined;
  #ticker: NodeJS.Timeout | undefined;
  #failure: Error | undefined;
  #wake: () => void = () => {};

  constructor(options: ClusterOptions) {
    const { remote } = options;
    this.#options = options;
    this.#remoteHosts =
      remote && new RemoteHosts(remote, (name, order) => this.#orders.send([Buffer.from(name), pack(order)]));
  }

  /** Whether it can take another run, having finished one. */
  get healthy(): boolean {
    return this.#failure === undefined;
  }

  async open(): Promise<void> {
    if (this.#ticker) return;
    const { transport, programs, remote } = this.#options;
    const refused = (address: string): void => remote?.onNotice?.(`Refused ${address}: its key is not on the list`);
    this.#endpoints = remote ? { folder: null, network: remote.network } : localEndpoints(transport, programs);
    if (remote) this.#control.linger = LINGER_MS;
    this.#bound = await listen(this.#control, this.#endpoints, "orchestrator", refused);
    this.#ticker = setInterval(() => this.#tick(), TICK_MS);
    this.#listen().catch((error: Error) => this.fail(error));
    if (remote) await this.#gather(remote, this.#bound.address);
  }

  /** A host that is still there from an earlier run is used again. */
  launch(host: number): void {
    const hello = this.#members.get(host)?.hello;
    if (hello) {
      this.onReport(host, hello);
      return;
    }
    const { address, publicKey } = this.#bound as Address;
    const process =
      this.#remoteHosts?.start(host, this.#options.timeout) ??
      startHost({ host, orchestrator: { address, publicKey }, endpoints: this.#endpoints }, this.#options.abreast);
    const usage = { pid: process.pid, peakMemory: 0, cpuSeconds: 0 };
    this.usage.push(usage);
    this.#members.set(host, { process, usage, silentTicks: 0, time: null });
    const exit = process.ended.then((ending) => this.#ended(host, ending)).finally(() => this.#exits.delete(exit));
    this.#exits.add(exit);
  }

  /** Ends a host whose results are in, and whose frames its peers have. */
  dismiss(host: number): void {
    this.#members.get(host)?.process.end(this.#failure?.message ?? null);
    this.#members.delete(host);
  }

  /** Ends a host that was given no work, and leaves it out of `usage`. Its number is free once that is done. */
  async discard(host: number): Promise<void> {
    const { usage, process } = this.#members.get(host) as Member;
    this.usage.splice(this.usage.indexOf(usage), 1);
    this.dismiss(host);
    await process.ended;
  }

  send(host: number, order: Order): void {
    this.#orders.send([Buffer.from(String(host)), packOrder(order)]).catch(async (error) => {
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
    await this.#remoteHosts?.close(this.#failure?.message ?? null);
    await Promise.all(this.#exits);
    this.#control.close();
    await this.#bound?.release();
    removeFolder(this.#endpoints.folder);
    // The context does not wait for a socket that lingers.
    if (this.#remoteHosts) await sleep(LINGER_MS / 5);
  }

  async #gather({ hosts, wait, onNotice }: Remote, address: string): Promise<void> {
    const remoteHosts = this.#remoteHosts as RemoteHosts;
    onNotice?.(`Waiting at ${address} for ${hosts === 1 ? "a host" : `${hosts} hosts`} to run: twohop host --connect`);
    const giveUp = (): void =>
      this.fail(new RunError(`only ${remoteHosts.joined} of ${hosts} hosts joined in ${wait} s. --wait waits longer`));
    await this.until(() => remoteHosts.joined === hosts).finally(afterRunningFor(wait, giveUp));
  }

  async #listen(): Promise<void> {
    for await (const [name, bytes] of this.#control) {
      if (String(name).startsWith(LAUNCHER)) {
        this.#remoteHosts?.hear(String(name), unpack(bytes));
        this.#wake();
      }
      const host = Number(name.toString());
      const member = this.#members.get(host);
      if (!member) continue;
      const report = unpackReport(bytes);
      member.silentTicks = 0;
      member.hello ??= report;
      if (report.type === "alive" || report.type === "reached") member.time = report.time;
      // A host that is used again starts the new run with no time.
      if (report.type === "ready") member.time = null;
      if (report.type === "reached") Object.assign(member.usage, report.usage);
      if (report.type === "failed") throw new RunError(report.message);
      this.onReport(host, report);
      this.#wake();
    }
  }

  #tick(): void {
    this.#remoteHosts?.ping();
    for (const [host, member] of this.#members) {
      const limit = member.hello ? this.#options.timeout : Math.max(this.#options.timeout, STARTUP_SECONDS);
      if (++member.silentTicks * TICK_MS <= 1000 * (limit + GRACE_SECONDS)) continue;
      this.#blame(host, `has been silent for ${limit} s`, ". If it is only slow, raise --timeout");
    }
  }

  #ended(host: number, { what, signal }: Ending): void {
    // Only a host that had not yet started can die of Ctrl-C.
    if (signal === "SIGINT") this.fail(new Interrupted("interrupted"));
    this.#blame(host, what, signal === "SIGKILL" || signal === "SIGABRT" ? ". It may have run out of memory" : "");
  }

  #blame(host: number, what: string, advice = ""): void {
    const member = this.#members.get(host);
    if (!member) return;
    const when = member.time === null ? "before it reported a step" : `at about ${member.time} s of simulated time`;
    this.fail(new RunError(`host ${host} (${member.process.label}) ${what}, ${when}${advice}`));
  }
}
