import { Dealer } from "zeromq";
import { InputError, RunError } from "../../src/base/errors.js";
import { endOfStep } from "../../src/base/time.js";
import { helper } from "../../src/coding/runtime/helper.js";
import { isCallers, isProtocolFile } from "../../src/scenario/scenario.js";
import { mirrored } from "../../src/system/paths.js";
import { processUsage } from "../../src/system/process-usage.js";
import { afterRunningFor } from "../../src/system/running-time.js";
import { connect } from "../../src/wire/endpoints.js";
import { packReport, unpackOrder } from "../../src/wire/flat-links.js";
import { context } from "../../src/wire/gate.js";
import type { Launch } from "../../src/wire/launch.js";
import { noResults, type Order, type Report, type Settings } from "../../src/wire/messages.js";
import { protocolIds } from "../../src/wire/protocol-ids.js";
import { SendQueue } from "../../src/wire/send-queue.js";
import { type LoadedProtocol, runContext } from "../agent/run-context.js";
import { HookRunner } from "../agent/state/hook-runner.js";
import { describeFault, userLine } from "../api/faults.js";
import { resolveOptions } from "../api/options.js";
import { reviewer } from "../api/review.js";
import { joined, type ProgramDriver } from "../program/driver.js";
import { abandon } from "./abandon.js";
import { collectResults } from "./collect-results.js";
import { Exchange } from "./exchange.js";
import { freeFrames } from "./free-frames.js";
import { loadProtocol } from "./loading/load-protocol.js";
import { watchWallClock } from "./loading/wall-clock.js";
import { lockstep } from "./lockstep.js";
import { isPipelined, pipeline } from "./pipeline.js";
import type { Progress } from "./stepper.js";
import { startWatchdog } from "./watchdog.js";

const HEARTBEAT_MS = 200;
/** K times the file's size, above which one solve may keep a host from noticing anything for a second or more. */
const LONG_SOLVE = 2 ** 36;
/** The compiler takes a while to load, however short the limit on silence. */
const LEAST_LOADING_SECONDS = 10;

type Code = Omit<LoadedProtocol, "options"> & { driver?: ProgramDriver; close?(): void };

/** A process that carries agents. It follows the orchestrator's schedules, and swaps packets with other hosts. */
export class Host {
  readonly #launch: Launch;
  readonly #control: Dealer;
  readonly #reports: SendQueue;
  readonly #exchange: Exchange;
  /** Orders that came while it waited for the medium or the arbiter. */
  readonly #deferredOrders: Order[] = [];
  #time: number | null = null;
  #lastHeartbeat = 0;
  /** When it took up its schedule or last reported, on a clock that stops while it waits for other hosts. */
  #busySince = 0;
  #pulse: (() => void) | undefined;
  readonly #parent = process.ppid;

  constructor(launch: Launch) {
    this.#launch = launch;
    this.#control = new Dealer({ context, routingId: String(launch.host), linger: 0 });
    this.#reports = new SendQueue(this.#control);
    this.#exchange = new Exchange(launch, (error) => this.fail(error));
  }

  /** Takes one run after another, and returns only on a fault. A host does not end itself: it is dismissed. */
  async serve(): Promise<void> {
    // A second connection would go on without the messages that the first had lost.
    this.#control.reconnectInterval = -1;
    connect(this.#control, this.#launch.orchestrator, this.#launch.endpoints.network);
    setInterval(() => this.#heartbeat(), HEARTBEAT_MS);
    try {
      await this.#report({ type: "hello", address: await this.#exchange.open() });
      for (let order = await this.#nextOrder(); order.type === "setup"; order = await this.#nextOrder()) {
        await this.#follow(order.settings);
      }
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    let message = `host ${this.#launch.host}: ${error instanceof Error ? error.stack : error}`;
    if (userLine(error) !== undefined) message = `the protocol failed outside a hook: ${describeFault(error)}`;
    void this.#report({ type: "failed", message: error instanceof RunError ? error.message : message });
  }

  async #load({ protocols, timeout, files, inspect, caller, infostations }: Settings, index: number): Promise<Code> {
    const protocol = protocols[index];
    const { host, endpoints, remote } = this.#launch;
    const place = { name: `${host}-${index}`, endpoints };
    const here = (path: string): string => (remote ? mirrored(remote.mirror, path) : path);
    const isFile = "name" in protocol && isProtocolFile(protocol.name);
    if (isFile || files.some(({ blocks, size }) => blocks * size > LONG_SOLVE)) {
      this.#pulse ??= startWatchdog(timeout, endpoints, () => this.#stuck(timeout));
    }
    if ("command" in protocol) {
      const { startProgram } = await import("../program/start-program.js");
      return startProgram({ ...protocol, folder: here(protocol.folder) }, { ...place, timeout });
    }
    if (caller && isCallers(protocol)) return (await import("../program/start-program.js")).joinCaller(caller, place);
    const late = new RunError(`${protocol.name} has not finished loading in time. If it is only slow, raise --timeout`);
    const firstFile = protocols.findIndex((one) => "name" in one && isProtocolFile(one.name));
    if (typeof inspect === "number" && index === Math.max(0, firstFile)) {
      const { loadForDebugger } = await import("./loading/debugger.js");
      return { definition: await loadForDebugger(protocol.name, inspect) };
    }
    if (!isFile) return { definition: await loadProtocol(protocol.name) };
    watchWallClock(
      () => HookRunner.active !== undefined,
      (message) => this.#warn(message, true),
    );
    const loaded = afterRunningFor(Math.max(timeout, LEAST_LOADING_SECONDS), () => this.fail(late));
    const definition = await loadProtocol(here(protocol.name)).finally(loaded);
    return {
      definition,
      review: reviewer(definition, index === 0 && infostations > 0, (message) => this.#warn(message, false)),
    };
  }

  #warn(message: string, unrepeatable: boolean): void {
    void this.#report({ type: "warning", message, unrepeatable });
  }

  /** Runs in the middle of whatever is stuck, so it cannot wait for the queue of reports. */
  #stuck(timeout: number): void {
    const line = userLine(new Error());
    if (line === undefined) return;
    const { active } = HookRunner;
    const where = active ? `at ${active.nodeId}, at ${active.clock.time} s` : "outside a hook";
    const message = `the protocol is stuck ${where}: ${line}: no return for ${timeout} s. If it is only slow, raise --timeout`;
    void this.#control.send(packReport({ type: "failed", message }));
  }

  async #follow(settings: Settings): Promise<void> {
    const loaded: (Code & LoadedProtocol)[] = [];
    const ids = protocolIds(settings.protocols);
    for (const [protocol, { options: written }] of settings.protocols.entries()) {
      const code: Code | InputError =
        loaded[ids[protocol]] ??
        (await this.#load(settings, protocol).catch((error) => {
          if (error instanceof InputError) return error;
          throw error;
        }));
      if (code instanceof InputError)
        return this.#report({ type: "refused", protocol, problems: [{ path: [], message: code.message }] });
      const { options, problems } = resolveOptions(code.definition, written);
      if (problems.length > 0) return this.#report({ type: "refused", protocol, problems });
      loaded.push({ ...code, options });
    }
    const run = runContext(settings, loaded);
    const exchange = this.#exchange;
    exchange.restart();
    const driver = joined(loaded.map((code) => code.driver));
    const pipelined = isPipelined(run);
    const stepper = (pipelined ? pipeline : lockstep)({
      context: run,
      exchange,
      progress: this.#progress(settings),
      driver,
    });
    const protocols = loaded.map(({ definition: { name }, options }) => ({ name, options }));
    await this.#report({ type: "ready", protocols, pipelined });

    for (let last = false; !last; ) {
      const order = await this.#nextOrder();
      if (order.type === "content") run.sources.add(order.files);
      if (order.type !== "schedule") continue;
      for (const host of order.gone) exchange.disconnect(host);
      for (const [host, address] of order.peers) exchange.connect(host, address);
      helper.allowed = order.spareCore;
      this.#busySince = performance.now() - exchange.waited;
      await stepper(order);
      last = order.last;
    }
    run.sources.release();
    for (const code of loaded) code.close?.();
    this.#time = null;
  }

  #progress(settings: Settings): Progress {
    return {
      passed: (step) => {
        this.#time = endOfStep(step, settings.step);
        // Sends and receives that are ready at once never reach the event loop, where the timer would do this.
        if (performance.now() - this.#lastHeartbeat > HEARTBEAT_MS) this.#heartbeat();
      },
      runMedia: async (step, frames) => (await this.#ask({ type: "frames", step, frames }, "outcomes")).outcomes,
      askForTurns: async (step, requests) => (await this.#ask({ type: "bids", step, requests }, "turns")).turns,
      report: async ({ until, last }, sets, steps) => {
        this.#time = endOfStep(until, settings.step);
        const results = noResults();
        for (const agents of sets)
          for (const report of collectResults(agents, until, last, results)) await this.#report(report);
        const backlog = Math.max(...sets.map(({ solving }) => solving.backlog));
        const seconds = (performance.now() - this.#exchange.waited - this.#busySince) / 1000;
        await this.#report({
          type: "reached",
          step: until,
          time: this.#time,
          load: { backlog, steps, seconds },
          usage: processUsage(),
          ...results,
        });
        await freeFrames();
        this.#busySince = performance.now() - this.#exchange.waited;
      },
    };
  }

  /** Sends the orchestrator a question, and waits for the order that answers it. */
  async #ask<Type extends Order["type"]>(question: Report, type: Type): Promise<Extract<Order, { type: Type }>> {
    const began = performance.now();
    await this.#report(question);
    let order = await this.#receive();
    for (; order.type !== type; order = await this.#receive()) this.#deferredOrders.push(order);
    this.#exchange.waited += performance.now() - began;
    return order as Extract<Order, { type: Type }>;
  }

  #heartbeat(): void {
    this.#lastHeartbeat = performance.now();
    this.#pulse?.();
    // A busy host is slow to see its standard input close.
    if (process.ppid !== this.#parent) abandon(this.#launch.endpoints);
    void this.#report({ type: "alive", time: this.#time });
  }

  async #nextOrder(): Promise<Order> {
    return this.#deferredOrders.shift() ?? this.#receive();
  }

  async #receive(): Promise<Order> {
    const [bytes] = await this.#control.receive();
    return unpackOrder(bytes);
  }

  #report(report: Report): Promise<void> {
    return this.#reports.send([packReport(report)]);
  }
}
