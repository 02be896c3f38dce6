import type { VehiclePlan } from "../../src/mobility/mobility.js";
import type { FrameRecord } from "../../src/wire/frame.js";
import type { Behaviour, Node } from "../api/protocol.js";
import type { Library } from "../packets/library.js";
import type { LinkEnd } from "../radio/link-end.js";
import { Agent } from "./agent.js";
import type { AgentSettings } from "./agent-settings.js";

/** Knows the files' descriptions, any file that starts at it, and the packets that reach it. */
export class Vehicle extends Agent<VehiclePlan> {
  constructor(plan: VehiclePlan, settings: AgentSettings, library: Library) {
    super(plan, settings, library);
    this.log.note(plan.enter, "enter", () => ({ velocity: plan.velocity }));
    this.log.note(plan.leave, "leave", () => ({
      rank: this.rankAt(plan.leave),
      ...(this.buffer && this.holdings.losses),
    }));
  }

  protected acceptPacket(link: LinkEnd, record: FrameRecord): void {
    link.received++;
    const packet = this.holdings.receive(link, record, !(this.settings.openLoop && link.towardsVehicle));
    if (packet) this.inbox.add(packet);
  }

  protected behaviourFor(node: Node): Behaviour {
    return this.settings.definition.vehicle(node);
  }

  byDefault(): undefined {
    return undefined;
  }
}
