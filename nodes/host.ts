import { Dealer } from "zeromq";
import { RunError } from "../src/errors.js";
import { processUsage } from "../src/process-usage.js";
import { endOfStep } from "../src/time.js";
import type { Launch } from "../src/wire/launch.js";
import { pack, unpack } from "../src/wire/message-pack.js";
import type { Order, Report, Schedule, Settings } from "../src/wire/messages.js";
import { SendQueue } from "../src/wire/send-queue.js";
import { Exchange } from "./exchange.js";
import { loadProtocol } from "./load-protocol.js";
import { Roster } from "./roster.js";

const HEARTBEAT_MS = 200;
/** Received bytes after which a host stops to decode, even within a schedule, so that their frames can be freed. */
const BYTES_BETWEEN_COLLECTIONS = 64 * 2 ** 20;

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
    const roster = new Roster(this.#launch.host, { ...settings, protocol: loaded.choice }, loaded.protocol);
    await this.#report({ type: "ready", protocol: loaded.choice });
    for (;;) {
      const order = await this.#nextOrder();
      if (order.type === "content") roster.stock(order.bytes);
      if (order.type === "schedule") await this.#run(roster, order, settings.step);
    }
  }

  async #run(roster: Roster, schedule: Schedule, stepLength: number): Promise<void> {
    const exchange = this.#exchange;
    for (const host of schedule.gone) exchange.disconnect(host);
    for (const [host, address] of schedule.peers) exchange.connect(host, address);
    roster.add(schedule.nodes, schedule.grants);

    exchange.received = 0;
    for (let step = roster.nextStep(); step <= schedule.until; step = roster.nextStep()) {
      const routes = roster.transmit(step);
      for (const route of routes) await exchange.send(step, route);
      for (const { host } of routes) roster.accept(host, await exchange.receive(step, host));
      roster.deliver();
      this.#time = endOfStep(step, stepLength);
      // Sends and receives that are ready at once never reach the event loop, where the timer would do this.
      if (performance.now() - this.#lastBeat > HEARTBEAT_MS) this.#beat();
      if (exchange.received < BYTES_BETWEEN_COLLECTIONS) continue;
      for (const report of roster.collect(step, false)) await this.#report(report);
      exchange.received = 0;
    }
    for (const report of roster.collect(schedule.until, schedule.last)) await this.#report(report);
    await this.#report({ type: "reached", step: schedule.until, usage: processUsage() });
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
