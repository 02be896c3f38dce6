import { RunError } from "../../src/base/errors.js";
import type { SourceBlocks } from "../../src/coding/source-blocks.js";
import type { InfostationPlan } from "../../src/mobility/mobility.js";
import type { FrameRecord } from "../../src/wire/frame.js";
import type { Behaviour, Node } from "../api/protocol.js";
import type { HeldPacket } from "../packets/packet.js";
import { CHANNELS } from "../radio/channels.js";
import type { LinkEnd } from "../radio/link-end.js";
import { Agent } from "./agent.js";
import type { AgentSettings } from "./agent-settings.js";

/** The only kind of node that is given the content. */
export class Infostation extends Agent<InfostationPlan> {
  readonly download = undefined;
  readonly #source: SourceBlocks;
  readonly #lends = !CHANNELS[this.settings.air.channel].queued;

  constructor(plan: InfostationPlan, settings: AgentSettings, source: SourceBlocks) {
    super(plan, settings);
    this.#source = source;
  }

  source(): SourceBlocks {
    return this.#source;
  }

  protected acceptPacket(_: LinkEnd, record: FrameRecord): void {
    throw new RunError(`${this.plan.id} refused packet ${record.id}: no slot leads towards an infostation`);
  }

  protected behaviourFor(node: Node): Behaviour {
    return this.settings.definition.infostation?.(node) ?? {};
  }

  protected byDefault(): HeldPacket {
    return this.maker.encode(this.#lends);
  }
}
