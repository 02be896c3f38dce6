import { sumOf } from "../../src/base/arithmetic.js";
import { type Random, randomStream } from "../../src/base/random.js";
import { groupOf } from "../../src/mobility/mobility.js";
import { LAYERS, type Layers } from "../api/layers.js";
import type { File, Node, Packet, Timer } from "../api/protocol.js";
import type { PacketBuffer } from "../packets/buffer.js";
import type { HeldPacket } from "../packets/packet.js";
import { SealedPacket } from "../packets/sealed-packet.js";
import { bufferView } from "./buffer-view.js";
import type { LinkOwner } from "./link-view.js";
import { logDetails } from "./log-details.js";
import type { Metrics } from "./metrics.js";
import type { NodeLog } from "./node-log.js";
import { type ReadAgent, withReadings } from "./node-readings.js";
import type { Outlet } from "./outlet.js";
import type { Timers } from "./timers.js";

export interface ViewedAgent extends ReadAgent, LinkOwner {
  readonly log: NodeLog;
  readonly buffer: PacketBuffer | undefined;
  readonly outlet: Outlet;
  readonly timers: Timers;
  readonly metrics: Metrics;
  readonly layers: Layers;
}

/** The `node` that a protocol gets. Its methods work when taken off the object, as in `pick(node.random)`. */
export function nodeView(agent: ViewedAgent): Node {
  const { plan, settings, holdings, buffer } = agent;
  const { files, catalogue } = settings;
  const sole = catalogue ? undefined : agent.fileView(0);
  const isVehicle = plan.kind === "vehicle";
  let stream: Random | undefined;
  const timer = (call: "after" | "every", seconds: number, action: () => void): Timer => {
    agent.assertOwn();
    const carried = call === "after" ? agent.stepWaits.carryOver(agent, action) : action;
    const cancel = agent.timers.set(call, agent.time, seconds, carried);
    return {
      cancel(): void {
        agent.assertOwn();
        cancel();
      },
    };
  };
  const sealed = (sum: HeldPacket | undefined): Packet | undefined => {
    const packet = sum && new SealedPacket(sum, agent);
    if (packet && buffer) {
      buffer.offer(packet);
      agent.outlet.fleeting?.add(packet);
    }
    return packet;
  };
  return withReadings(agent, {
    ...{ [LAYERS]: agent.layers },
    id: plan.id,
    blocks: sole?.blocks ?? sumOf(isVehicle ? [...holdings.wants] : holdings.concerns, (file) => files[file].blocks),
    group: groupOf(plan) ?? undefined,
    relays: settings.relays,
    buffer: buffer && bufferView(buffer, agent),
    addressedGroups: Object.freeze(settings.addressedGroups),
    catalogue,
    file(name: string | number): File | undefined {
      agent.assertOwn();
      const file = typeof name === "number" ? name : (settings.fileNumbers.get(name) ?? -1);
      return files[file]?.at <= agent.time ? agent.fileView(file) : undefined;
    },
    options: Object.freeze(structuredClone(settings.options)),
    random(): number {
      agent.assertOwn();
      stream ??= randomStream(settings.seed, "protocol", plan.id);
      return stream.double();
    },
    randomStream(name: string): () => number {
      let own: Random | undefined;
      return () => {
        agent.assertOwn();
        own ??= randomStream(settings.seed, `protocol ${name}`, plan.id);
        return own.double();
      };
    },
    log(name: string, details?: unknown): void {
      agent.assertOwn();
      const copy = logDetails(details);
      agent.log.note(agent.time, "log", () => ({ name: String(name), details: copy }));
    },
    after: (seconds: number, action: () => void): Timer => timer("after", seconds, action),
    every: (seconds: number, action: () => void): Timer => timer("every", seconds, action),
    broadcast(message: unknown): void {
      agent.transmitter.broadcast(agent.compose(message), agent.time);
    },
    count(name: string, amount = 1): void {
      agent.assertOwn();
      agent.metrics.add(agent.time, "count", name, amount);
    },
    observe(name: string, value: number): void {
      agent.assertOwn();
      agent.metrics.add(agent.time, "observe", name, value);
      agent.stepWaits.observe(agent.time, name, value);
    },
    encode(): Packet {
      agent.assertOwn();
      return new SealedPacket(agent.maker.encodeAny(), agent);
    },
    block(index: number): Packet {
      agent.assertOwn();
      if (files.length > 1) throw new TypeError("there are several files, so take a block from one of node.files");
      return new SealedPacket(agent.maker.block(0, index), agent);
    },
    recode(packets: readonly Packet[]): Packet | undefined {
      agent.assertOwn();
      return sealed(agent.maker.recode(Array.isArray(packets) ? packets : [...packets]));
    },
    combine(packets: readonly Packet[]): Packet | undefined {
      agent.assertOwn();
      return sealed(agent.maker.combine([...packets]));
    },
  });
}
