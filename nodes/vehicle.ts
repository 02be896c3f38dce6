import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { bitmapOf, payloadOf } from "../src/coding/vector.js";
import type { VehiclePlan } from "../src/mobility/mobility.js";
import { TOLERANCE } from "../src/time.js";
import type { VehicleReport } from "../src/wire/messages.js";
import { Agent } from "./agent.js";
import type { AgentSettings } from "./agent-settings.js";
import type { HeldPacket, ReceivedPacket } from "./packet.js";
import { PacketStore } from "./packet-store.js";
import type { Behaviour, Node } from "./protocol.js";
import { Reception } from "./reception.js";

/** Knows the file's description and the packets that reach it, and nothing else. */
export class Vehicle extends Agent<VehiclePlan> {
  readonly reception: Reception;
  // Apart, because protocols tend to keep first-hop packets, while the rest can go once the file is solved.
  readonly #firstHop = new PacketStore();
  readonly #relayed = new PacketStore();
  readonly #counts = { fromRamp: 0, fromInfostations: 0, fromVehicles: 0 };
  #sha256: string | null = null;

  constructor(plan: VehiclePlan, settings: AgentSettings) {
    super(plan, settings);
    this.reception = new Reception(settings.file);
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

  encode(): HeldPacket {
    throw new TypeError("only an infostation can encode()");
  }

  /** Solves for the file if the rank has reached K and that is still to do. The view must be used at once. */
  solve(): Uint8Array | undefined {
    const completion = this.decoded ? this.reception.completion : undefined;
    if (!completion || this.#sha256 !== null) return undefined;
    const file = this.reception.solve();
    const sha256 = createHash("sha256").update(file).digest("hex");
    this.#sha256 = sha256;
    this.reception.release();
    const { time, packets } = completion;
    this.journal.note(time, "decoded", () => ({ sha256, packets }), packets + 0.5);
    return file;
  }

  /** The vehicle's last act, once it has left, has settled, and has solved if it could. */
  report(): VehicleReport {
    const { reception } = this;
    reception.release();
    return {
      node: this.plan.number,
      ...this.#counts,
      afterDecoding: reception.arrivals - (reception.completion?.packets ?? reception.arrivals),
      rank: reception.rank,
      decodedAt: reception.completion?.time ?? null,
      sha256: this.#sha256,
    };
  }

  protected behaviourFor(node: Node): Behaviour {
    return this.settings.definition.vehicle(node);
  }

  protected byDefault(): undefined {
    return undefined;
  }

  protected receive(packet: ReceivedPacket): void {
    if (packet.link.peer.kind === "vehicle") this.#counts.fromVehicles++;
    else if (packet.time <= this.plan.enter + TOLERANCE) this.#counts.fromRamp++;
    else this.#counts.fromInfostations++;

    if (packet.hops === 1) packet.bytes = this.#firstHop.copy(packet.bytes);
    else if (!this.reception.mayBeComplete) packet.bytes = this.#relayed.copy(packet.bytes);
    this.reception.add(packet);
    if (this.settings.log === "packets") this.#notePacket(packet);
  }

  #notePacket(packet: ReceivedPacket): void {
    const { blocks } = this.settings.file;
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
        vector: Buffer.from(bitmapOf(packet, blocks).buffer).toString("hex"),
        crc32: crc32(payloadOf(packet, blocks)),
      }),
      arrivals,
    );
  }
}
