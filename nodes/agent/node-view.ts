import { type Random, randomStream } from "../../src/base/random.js";
import { type NodePlan, positionAt } from "../../src/mobility/mobility.js";
import type { Node, Packet } from "../api/protocol.js";
import type { PacketMaker } from "../packets/packet-maker.js";
import { type Holder, SealedPacket } from "../packets/sealed-packet.js";
import type { AgentSettings } from "./agent-settings.js";
import { logDetails } from "./log-details.js";
import type { NodeLog } from "./node-log.js";

export interface ViewedAgent extends Holder {
  readonly plan: NodePlan;
  readonly settings: AgentSettings;
  readonly log: NodeLog;
  readonly maker: PacketMaker;
  readonly time: number;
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
