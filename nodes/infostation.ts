import { Encoder } from "../src/coding/encoder.js";
import type { SourceBlocks } from "../src/coding/source-blocks.js";
import { RunError } from "../src/errors.js";
import type { InfostationPlan } from "../src/mobility/mobility.js";
import { randomStream } from "../src/random.js";
import { Agent } from "./agent.js";
import type { AgentSettings } from "./agent-settings.js";
import type { HeldPacket } from "./packet.js";
import type { Behaviour, Node } from "./protocol.js";

/** The only kind of node that is given the content. */
export class Infostation extends Agent<InfostationPlan> {
  readonly #encoder: Encoder;

  constructor(plan: InfostationPlan, settings: AgentSettings, source: SourceBlocks) {
    super(plan, settings);
    this.#encoder = new Encoder(settings.file, source, randomStream(settings.seed, "encoding", plan.id));
  }

  rankAt(): number {
    return this.settings.file.blocks;
  }

  get decoded(): boolean {
    return true;
  }

  settle(): void {}

  encode(): HeldPacket {
    return this.issue(this.#encoder.next());
  }

  protected behaviourFor(node: Node): Behaviour | undefined {
    return this.settings.definition.infostation?.(node);
  }

  protected byDefault(): HeldPacket {
    return this.encode();
  }

  protected receive(packet: HeldPacket): void {
    throw new RunError(`${this.plan.id} refused packet ${packet.id}: no slot leads towards an infostation`);
  }
}
