import { RunError } from "../../src/base/errors.js";
import type { InfostationPlan } from "../../src/mobility/mobility.js";
import type { FrameRecord } from "../../src/wire/frame.js";
import type { Behaviour, Node } from "../api/protocol.js";
import type { HeldPacket } from "../packets/packet.js";
import { CHANNELS } from "../radio/channels.js";
import type { LinkEnd } from "../radio/link-end.js";
import { Agent } from "./agent.js";

/** Has the content, and receives no packet. */
export class Infostation extends Agent<InfostationPlan> {
  readonly #lends = !CHANNELS[this.settings.air.channel].queued;

  protected acceptPacket(_: LinkEnd, record: FrameRecord): void {
    throw new RunError(`${this.plan.id} refused packet ${record.id}: no slot leads towards an infostation`);
  }

  protected behaviourFor(node: Node): Behaviour {
    return this.settings.definition.infostation?.(node) ?? {};
  }

  byDefault(): HeldPacket {
    return this.maker.encodeAny(this.#lends);
  }
}
