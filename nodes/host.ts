import { setImmediate as turnOfEventLoop } from "node:timers/promises";
import { Dealer } from "zeromq";
import { SourceBlocks } from "../src/coding/source-blocks.js";
import { RunError } from "../src/errors.js";
import { processUsage } from "../src/process-usage.js";
import { endOfStep } from "../src/time.js";
import type { Launch } from "../src/wire/launch.js";
import { pack, unpack } from "../src/wire/message-pack.js";
import type { Order, Report, Settings } from "../src/wire/messages.js";
import { SendQueue } from "../src/wire/send-queue.js";
import { Exchange } from "./exchange.js";
import { loadProtocol } from "./load-protocol.js";
import { lockstep, type Progress, pipeline } from "./pace.js";

const HEARTBEAT_MS = 200;

/** A process that carries agents. It follows the orchestrator's schedules, and swaps packets with other hosts. */
export class Host {
  readonly #launch: Launch;
  readonly #control: Dealer;
  readonly #reports: SendQueue;
  readonly #exchange: Exchange;
  #time: number | null = null;
  #lastBeat = 0;

  constructor(launch: Launch) {
    this.#launch = launch;
    this.#control = new Dealer({ routingId: String(launch.host), linger: 0 });
    this.#reports = new SendQueue(this.#control);
    this.#exchange = new Exchange(launch.host);
  }

  /** Returns only on a fault, which it has reported. A host does not end itself: it is dismissed. */
  async serve(): Promise<void> {
    this.#control.connect(this.#launch.orchestrator);
    setInterval(() => this.#beat(), HEARTBEAT_MS);
    try {
      await this.#report({ type: "hello", address: await this.#exchange.open(this.#launch.endpoints) });
      const { settings } = (await this.#nextOrder()) as Order & { type: "setup" };
      await this.#follow(settings);
    } catch (error) {
      const message =
        error instanceof RunError ? error.message : `host ${this.#launch.host}: ${(error as Error).stack}`;
      await this.#report({ type: "failed", message });
    }
  }

  async #follow(settings: Settings): Promise<void> {
    const loaded = loadProtocol(settings.protocol);
    if (Array.isArray(loaded)) return this.#report({ type: "refused", problems: loaded });
    const { protocol: definition, choice } = loaded;
    const { openLoop: declared = false } = definition;
    const openLoop = typeof declared === "function" ? declared(choice.options) : declared;
    const exchange = this.#exchange;
    const pace = (openLoop ? pipeline : lockstep)(
      { ...settings, protocol: choice, definition, openLoop },
      exchange,
      this.#progress(settings),
    );
    await this.#report({ type: "ready", protocol: choice });

    let source: SourceBlocks | undefined;
    for (;;) {
      const order = await this.#nextOrder();
      if (order.type === "content") source = new SourceBlocks(settings.file, order.bytes);
      if (order.type !== "schedule") continue;
      for (const host of order.gone) exchange.disconnect(host);
      for (const [host, address] of order.peers) exchange.connect(host, address);
      await pace(order, source);
    }
  }

  #progress(settings: Settings): Progress {
    return {
      passed: (step) => {
        this.#time = endOfStep(step, settings.step);
        // Sends and receives that are ready at once never reach the event loop, where the timer would do this.
        if (performance.now() - this.#lastBeat > HEARTBEAT_MS) this.#beat();
      },
      finish: async ({ until, last }, rosters) => {
        for (const roster of rosters) for (const report of roster.collect(until, last)) await this.#report(report);
        await this.#report({ type: "reached", step: until, usage: processUsage() });
        // ZeroMQ's buffers are freed by the event loop, which a host that never has to wait would not reach.
        await turnOfEventLoop();
      },
    };
  }

  #beat(): void {
    this.#lastBeat = performance.now();
    void this.#report({ type: "alive", time: this.#time });
  }

  async #nextOrder(): Promise<Order> {
    const [bytes] = await this.#control.receive();
    return unpack(bytes);
  }

  #report(report: Report): Promise<void> {
    return this.#reports.send([pack(report)]);
  }
}
