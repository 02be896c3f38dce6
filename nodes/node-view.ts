import { positionAt } from "../src/mobility/mobility.js";
import { type Random, randomStream } from "../src/random.js";
import type { Agent } from "./agent.js";
import { logDetails } from "./log-details.js";
import { SealedPacket } from "./packet.js";
import type { Node, Packet } from "./protocol.js";

/** The `node` that a protocol gets. Its methods work when taken off the object, as in `pick(node.random)`. */
export function nodeView(agent: Agent): Node {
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
      agent.assertClosedLoop();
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
      agent.journal.note(agent.time, "log", () => ({ name: String(name), details: copy }));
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
