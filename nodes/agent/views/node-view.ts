import { type Random, randomStream } from "../../../src/base/random.js";
import type { Settings } from "../../../src/wire/messages.js";
import { LAYERS } from "../../api/layers.js";
import type { File, Node, Packet, Timer } from "../../api/protocol.js";
import type { HeldPacket } from "../../packets/packet.js";
import { SealedPacket } from "../../packets/sealed-packet.js";
import type { Cache } from "../../requests/cache.js";
import { logDetails } from "../records/log-details.js";
import type { Metrics } from "../records/metrics.js";
import type { NodeLog } from "../records/node-log.js";
import type { HookRunner } from "../state/hook-runner.js";
import type { Timers } from "../state/timers.js";
import { bufferView } from "./buffer-view.js";
import type { MessageSender } from "./message-sender.js";
import { type ReadingNeeds, withReadings } from "./node-readings.js";
import type { RequestCalls } from "./request-calls.js";

export interface NodeViewNeeds extends ReadingNeeds {
  readonly settings: Settings;
  readonly fileNumbers: ReadonlyMap<string, number>;
  readonly options: Record<string, unknown>;
  readonly hooks: HookRunner;
  readonly timers: Timers;
  readonly messages: MessageSender;
  readonly log: NodeLog;
  readonly metrics: Metrics;
  readonly calls: RequestCalls;
  readonly cache: Cache | undefined;
}

/** The `node` that a protocol gets. Its methods work when taken off the object, as in `pick(node.random)`. */
export function nodeView(needs: NodeViewNeeds): Node {
  const { plan, settings, clock, hooks, files, allFiles, timers, messages, log, metrics, stepWaits, calls, cache } =
    needs;
  const { buffer, maker } = files;
  const streamFor = (purpose: string): (() => number) => {
    let stream: Random | undefined;
    return () => {
      hooks.assertOwn();
      stream ??= randomStream(settings.seed, purpose, plan.id);
      return stream.double();
    };
  };
  const timer = (call: "after" | "every", seconds: number, action: () => void): Timer => {
    hooks.assertOwn();
    const cancel = timers.set(
      call,
      clock.time,
      seconds,
      call === "after" ? stepWaits.carryOver(clock, action) : action,
    );
    return {
      cancel(): void {
        hooks.assertOwn();
        cancel();
      },
    };
  };
  const sealedSum = (sum: HeldPacket | undefined): Packet | undefined => {
    if (!sum) return undefined;
    const packet = new SealedPacket(sum, files);
    buffer?.offer(packet);
    buffer?.unkeptSums.add(packet);
    return packet;
  };
  return withReadings(needs, {
    id: plan.id,
    radios: Object.freeze(plan.radios.map(({ radio }) => settings.radios[radio].name)),
    group: plan.role.group ?? undefined,
    relays: plan.role.relays,
    buffer: buffer && bufferView(buffer, files),
    cache: cache && calls.cacheView(cache),
    onDemand: settings.onDemand,
    addressedGroups: Object.freeze(settings.addressedGroups),
    onlyMessages: settings.onlyMessages,
    wholeMessages: settings.wholeMessages,
    ...allFiles.constants,
    ...{ [LAYERS]: hooks.layers },
    file(name: string | number): File | undefined {
      hooks.assertOwn();
      const file = typeof name === "number" ? name : (needs.fileNumbers.get(name) ?? -1);
      return settings.files[file]?.at <= clock.time ? files.viewOf(file) : undefined;
    },
    options: Object.freeze(structuredClone(needs.options)),
    random: streamFor("protocol"),
    randomStream: (name: string): (() => number) => streamFor(`protocol ${name}`),
    log(name: string, details?: unknown): void {
      hooks.assertOwn();
      const copy = logDetails(details);
      log.note(clock.time, "log", () => ({ name: String(name), details: copy }));
    },
    after: (seconds: number, action: () => void): Timer => timer("after", seconds, action),
    every: (seconds: number, action: () => void): Timer => timer("every", seconds, action),
    broadcast: (message: unknown): void => messages.broadcast(message),
    count(name: string, amount = 1): void {
      hooks.assertOwn();
      metrics.add(clock.time, "count", name, amount);
    },
    observe(name: string, value: number): void {
      hooks.assertOwn();
      metrics.add(clock.time, "observe", name, value);
      stepWaits.observe(clock.time, name, value);
    },
    encode(): Packet {
      hooks.assertOwn();
      return new SealedPacket(allFiles.encode(), files);
    },
    block(index: number): Packet {
      hooks.assertOwn();
      return new SealedPacket(allFiles.block(index), files);
    },
    recode(packets: readonly Packet[]): Packet | undefined {
      hooks.assertOwn();
      return sealedSum(maker.recode(Array.isArray(packets) ? packets : [...packets]));
    },
    combine(packets: readonly Packet[]): Packet | undefined {
      hooks.assertOwn();
      return sealedSum(maker.combine([...packets]));
    },
    want: (file, options): void => calls.want(file, options),
    fetch: (file, options): void => calls.fetch(file, options),
    discard: (packet: Packet): void => files.discard(packet),
  });
}
