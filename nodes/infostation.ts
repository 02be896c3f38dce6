import type { SourceBlocks } from "../src/coding/source-blocks.js";
import { RunError } from "../src/errors.js";
import type { InfostationPlan } from "../src/mobility/mobility.js";
import type { FrameReader } from "../src/wire/frame.js";
import { Agent } from "./agent.js";
import type { AgentSettings } from "./agent-settings.js";
import type { LinkEnd } from "./link-end.js";
import { type Arrival, arrivalOf, type HeldPacket } from "./packet.js";
import type { Behaviour, Node } from "./protocol.js";

/** The only kind of node that is given the content. */
export class Infostation extends Agent<InfostationPlan> {
  readonly #source: SourceBlocks;

  constructor(plan: InfostationPlan, settings: AgentSettings, source: SourceBlocks) {
    super(plan, settings);
    this.#source = source;
  }

  get decoded(): boolean {
    return true;
  }

  rankAt(): number {
    return this.settings.file.blocks;
  }

  settle(): void {}

  source(): SourceBlocks {
    return this.#source;
  }

  dismisses(): boolean {
    return false;
  }

  protected keep(link: LinkEnd, record: FrameReader): Arrival {
    return arrivalOf(link, record, record.bytes().slice());
  }

  protected behaviourFor(node: Node): Behaviour {
    return this.settings.definition.infostation?.(node) ?? {};
  }

  protected byDefault(): HeldPacket {
    return this.maker.encode(true);
  }

  protected receive(packet: HeldPacket): void {
    throw new RunError(`${this.plan.id} refused packet ${packet.id}: no slot leads towards an infostation`);
  }
}
