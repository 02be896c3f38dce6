import type { SourceBlocks } from "../../src/coding/source-blocks.js";
import type { VehiclePlan } from "../../src/mobility/mobility.js";
import type { FrameRecord } from "../../src/wire/frame.js";
import type { Behaviour, Node } from "../api/protocol.js";
import type { Download } from "../packets/download.js";
import type { PacketStore } from "../packets/packet-store.js";
import type { LinkEnd } from "../radio/link-end.js";
import { Agent } from "./agent.js";
import type { AgentSettings } from "./agent-settings.js";
import { downloadLogger } from "./download-log.js";

/** Knows the file's description and the packets that reach it, and nothing else. */
export class Vehicle extends Agent<VehiclePlan> {
  readonly download: Download;
  readonly #store: PacketStore;

  constructor(plan: VehiclePlan, settings: AgentSettings, store: PacketStore, download: Download) {
    super(plan, settings);
    this.#store = store;
    this.download = download;
    download.listener = downloadLogger(this.log, settings, download.ranks);
    this.log.note(plan.enter, "enter", () => ({ velocity: plan.velocity }));
    this.log.note(plan.leave, "leave", () => ({ rank: this.rankAt(plan.leave) }));
  }

  source(): SourceBlocks {
    this.assertMayReadRank();
    if (!this.decoded) throw new TypeError("a vehicle can encode() or take a block() only once it has decoded");
    return this.download.source();
  }

  protected acceptPacket(link: LinkEnd, record: FrameRecord): void {
    const isHeard = this.hears(link);
    const isOnlyCounted = link.towardsVehicle && this.download.isSated;
    link.received++;
    if (isOnlyCounted) this.download.countRelayed();
    if (isOnlyCounted && !isHeard) return;
    const packet = this.#store.keep(link, record);
    if (isHeard) this.inbox.add(packet);
    if (!isOnlyCounted) this.download.add(packet);
  }

  protected behaviourFor(node: Node): Behaviour {
    return this.settings.definition.vehicle(node);
  }

  protected byDefault(): undefined {
    return undefined;
  }
}
