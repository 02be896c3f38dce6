import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { SourceBlocks } from "../src/coding/source-blocks.js";
import { bitmapOf, payloadOf } from "../src/coding/vector.js";
import type { VehiclePlan } from "../src/mobility/mobility.js";
import { TOLERANCE } from "../src/time.js";
import { type FrameReader, MESSAGE } from "../src/wire/frame.js";
import type { VehicleReport } from "../src/wire/messages.js";
import { Agent } from "./agent.js";
import type { AgentSettings } from "./agent-settings.js";
import type { LinkEnd } from "./link-end.js";
import type { Arrival, ReceivedPacket } from "./packet.js";
import { PacketStore } from "./packet-store.js";
import type { Behaviour, Node } from "./protocol.js";
import { type Completion, Reception } from "./reception.js";

/** Knows the file's description and the packets that reach it, and nothing else. */
export class Vehicle extends Agent<VehiclePlan> {
  readonly reception: Reception;
  // Apart, because protocols tend to keep first-hop packets, while the rest can go once the file is solved.
  readonly #firstHop: PacketStore;
  readonly #relayed: PacketStore;
  readonly #counts = { fromRamp: 0, fromInfostations: 0, fromVehicles: 0 };
  readonly #logsPackets: boolean;
  #solved = false;
  #sha256: string | null = null;
  /** The file as solved, for as long as someone may ask for it. */
  #file: Uint8Array | undefined;
  #source: SourceBlocks | undefined;
  #announced = false;

  constructor(plan: VehiclePlan, settings: AgentSettings) {
    super(plan, settings);
    this.reception = new Reception(settings.coded, settings.openLoop ? "seldom" : "often");
    this.#logsPackets = settings.log === "packets" || settings.log === "deliveries";
    // A log entry reads its packet later, and a protocol that hears of relayed packets may hold any of them.
    const recycles = settings.openLoop && !this.#logsPackets;
    this.#firstHop = new PacketStore(recycles);
    this.#relayed = new PacketStore(recycles);
    this.journal.note(plan.enter, "enter", () => ({ velocity: plan.velocity }));
    this.journal.note(plan.leave, "leave", () => ({ rank: this.rankAt(plan.leave) }));
  }

  get decoded(): boolean {
    if (this.reception.mayBeComplete) this.settle();
    return this.reception.completion !== undefined;
  }

  rankAt(time: number): number {
    return this.reception.rankAt(time);
  }

  settle(): void {
    this.reception.settle();
  }

  source(): SourceBlocks {
    this.assertClosedLoop();
    if (!this.decoded) throw new TypeError("a vehicle can encode() or take a block() only once it has decoded");
    this.solve();
    this.#source ??= new SourceBlocks(this.settings.coded, this.#file as Uint8Array);
    return this.#source;
  }

  dismisses(link: LinkEnd): boolean {
    if (!this.reception.completion || !link.towardsVehicle || !this.settings.openLoop || this.#logsPackets)
      return false;
    link.received++;
    this.#counts.fromVehicles++;
    this.reception.arrivals++;
    return true;
  }

  /** Whether it has decoded, and has yet to solve for the payloads. */
  get awaitsSolving(): boolean {
    return !this.#solved && this.decoded;
  }

  /**
   * Brings the rank up to date, if the log or the report needs it by `time`. Once, after the file is solved, it
   * returns the file, which may be empty unless files are kept.
   */
  conclude(time: number): Uint8Array | undefined {
    if (this.#logsPackets || this.plan.leave < time) this.settle();
    if (this.#announced || !this.#solved) return undefined;
    this.#announced = true;
    const file = this.#file;
    if (this.settings.openLoop) this.#file = undefined;
    return file;
  }

  /** The vehicle's last act, once it has left and concluded. */
  report(): VehicleReport {
    const { reception } = this;
    reception.release();
    this.maker.release();
    this.#firstHop.release();
    this.#relayed.release();
    this.#source?.release();
    return {
      node: this.plan.number,
      ...this.#counts,
      afterDecoding: reception.arrivals - (reception.completion?.packets ?? reception.arrivals),
      rank: reception.rank,
      decodedAt: reception.completion?.time ?? null,
      sha256: this.#sha256,
    };
  }

  protected keep(link: LinkEnd, record: FrameReader): Arrival {
    return (record.hops === 1 && record.form !== MESSAGE ? this.#firstHop : this.#relayed).keep(link, record);
  }

  protected behaviourFor(node: Node): Behaviour {
    return this.settings.definition.vehicle(node);
  }

  protected byDefault(): undefined {
    return undefined;
  }

  protected receive(packet: ReceivedPacket): void {
    if (packet.link.towardsVehicle) this.#counts.fromVehicles++;
    else if (packet.time <= this.plan.enter + TOLERANCE) this.#counts.fromRamp++;
    else this.#counts.fromInfostations++;

    this.reception.add(packet);
    if (this.#logsPackets) this.#notePacket(packet);
  }

  solve(): void {
    if (this.#solved) return;
    this.#solved = true;
    const { payloads, keepFiles, openLoop } = this.settings;
    const file = payloads ? this.reception.solve() : new Uint8Array(0);
    const sha256 = payloads ? createHash("sha256").update(file).digest("hex") : null;
    this.#sha256 = sha256;
    this.#file = file.slice(0, keepFiles || !openLoop ? file.length : 0);
    this.reception.release();
    this.#relayed.release();
    const { time, packets } = this.reception.completion as Completion;
    this.journal.note(time, "decoded", () => ({ sha256, packets }), packets + 0.5);
  }

  #notePacket(packet: ReceivedPacket): void {
    const { file, log, payloads } = this.settings;
    const { arrivals } = this.reception;
    this.journal.note(
      packet.time,
      "packet",
      () => ({
        id: packet.id,
        from: packet.link.peer.id,
        hops: packet.hops,
        innovative: packet.innovative,
        rank: this.reception.rankAfter(arrivals),
        vector: log === "packets" ? Buffer.from(bitmapOf(packet, file.blocks).buffer).toString("hex") : "",
        crc32: payloads ? crc32(payloadOf(packet, file.blocks)) : null,
      }),
      arrivals,
    );
  }
}
