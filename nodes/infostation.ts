import { Encoder } from "../src/coding/encoder.js";
import type { SourceBlocks } from "../src/coding/source-blocks.js";
import { RunError } from "../src/errors.js";
import type { InfostationPlan } from "../src/mobility/mobility.js";
import { randomStream } from "../src/random.js";
import type { Settings } from "../src/wire/messages.js";
import { Agent } from "./agent.js";
import type { HeldPacket } from "./packet.js";
import type { Behaviour, Node, Protocol } from "./protocol.js";

/** The only kind of node that is given the content. */
export class Infostation extends Agent<InfostationPlan> {
  readonly #encoder: Encoder;

  constructor(plan: InfostationPlan, settings: Settings, source: SourceBlocks) {
    super(plan, settings);
    this.#encoder = new Encoder(settings.file, source, randomStream(settings.seed, "encoding", plan.id));
  }

  get rank(): number {
    return this.settings.file.blocks;
  }

  get decoded(): boolean {
    return true;
  }

  settle(): void {}

  encode(): HeldPacket {
    return this.issue(this.#encoder.next());
  }

  protected behaviourOf(protocol: Protocol, node: Node): Behaviour {
    return protocol.infostation?.(node) ?? {};
  }

  protected byDefault(): HeldPacket {
    return this.encode();
  }

  protected receive(packet: HeldPacket): void {
    throw new RunError(`${this.plan.id} refused packet ${packet.id}: no slot leads towards an infostation`);
  }

  protected rankToCome(): () => number {
    return () => this.rank;
  }
}
