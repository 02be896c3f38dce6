import { type Random, randomStream } from "../../src/base/random.js";
import { type NodePlan, positionAt, velocityAt } from "../../src/mobility/mobility.js";
import type { Link, Node, Packet, Timer } from "../api/protocol.js";
import type { PacketMaker } from "../packets/packet-maker.js";
import { type Holder, SealedPacket } from "../packets/sealed-packet.js";
import { encodeMessage } from "../radio/control-message.js";
import type { LinkEnd } from "../radio/link-end.js";
import type { AgentSettings } from "./agent-settings.js";
import type { LinkOwner } from "./link-view.js";
import { logDetails } from "./log-details.js";
import type { Metrics } from "./metrics.js";
import type { NodeLog } from "./node-log.js";
import type { Timers } from "./timers.js";

export interface ViewedAgent extends Holder, LinkOwner {
  readonly plan: NodePlan;
  readonly settings: AgentSettings;
  readonly log: NodeLog;
  readonly maker: PacketMaker;
  readonly timers: Timers;
  readonly metrics: Metrics;
  readonly links: readonly LinkEnd[];
  readonly leaves: number;
  readonly decoded: boolean;
  rankAt(time: number): number;
  /** Throws if another node's protocol is running. */
  assertOwn(): void;
  /** The same, and if the protocol has said that it does not look at what vehicles send it. */
  assertMayReadRank(): void;
}

/** The `node` that a protocol gets. Its methods work when taken off the object, as in `pick(node.random)`. */
export function nodeView(agent: ViewedAgent): Node {
  const { plan, settings } = agent;
  let stream: Random | undefined;
  const timer = (call: "after" | "every", seconds: number, action: () => void): Timer => {
    agent.assertOwn();
    const cancel = agent.timers.set(call, agent.time, seconds, action);
    return {
      cancel(): void {
        agent.assertOwn();
        cancel();
      },
    };
  };
  return Object.freeze({
    id: plan.id,
    blocks: settings.file.blocks,
    options: Object.freeze(structuredClone(settings.options)),
    get time(): number {
      agent.assertOwn();
      return agent.time;
    },
    get position(): Node["position"] {
      agent.assertOwn();
      return positionAt(plan.track, agent.time);
    },
    get velocity(): Node["velocity"] {
      agent.assertOwn();
      return velocityAt(plan.track, agent.time, plan.kind === "vehicle" && agent.time >= agent.leaves);
    },
    get links(): Link[] {
      agent.assertOwn();
      return agent.links.filter(({ up, grant }) => up && grant.close >= agent.time).map(({ view }) => view);
    },
    get rank(): number {
      agent.catchUp();
      return agent.rankAt(Infinity);
    },
    get decoded(): boolean {
      agent.assertMayReadRank();
      return agent.decoded;
    },
    random(): number {
      agent.assertOwn();
      stream ??= randomStream(settings.seed, "protocol", plan.id);
      return stream.double();
    },
    log(name: string, details?: unknown): void {
      agent.assertOwn();
      const copy = logDetails(details);
      agent.log.note(agent.time, "log", () => ({ name: String(name), details: copy }));
    },
    after: (seconds: number, action: () => void): Timer => timer("after", seconds, action),
    every: (seconds: number, action: () => void): Timer => timer("every", seconds, action),
    broadcast(message: unknown): void {
      agent.assertMaySend();
      agent.transmitter.broadcast(encodeMessage(message), agent.time);
    },
    count(name: string, amount = 1): void {
      agent.assertOwn();
      agent.metrics.add("count", name, amount);
    },
    observe(name: string, value: number): void {
      agent.assertOwn();
      agent.metrics.add("observe", name, value);
    },
    encode(): Packet {
      agent.assertOwn();
      return new SealedPacket(agent.maker.encode(), agent);
    },
    block(index: number): Packet {
      agent.assertOwn();
      return new SealedPacket(agent.maker.block(index), agent);
    },
    recode(packets: readonly Packet[]): Packet | undefined {
      agent.assertOwn();
      const sum = agent.maker.recode(Array.isArray(packets) ? packets : [...packets]);
      return sum && new SealedPacket(sum, agent);
    },
  });
}
