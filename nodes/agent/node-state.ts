import { sumOf } from "../../src/base/arithmetic.js";
import { RunError } from "../../src/base/errors.js";
import type { FileLayout } from "../../src/coding/code.js";
import type { NodePlan } from "../../src/mobility/mobility.js";
import { FrameRecord } from "../../src/wire/frame.js";
import { describeFault } from "../api/faults.js";
import { type Layers, newLayers, Port } from "../api/layers.js";
import type { Behaviour, File } from "../api/protocol.js";
import { type DropCause, type Keeper, PacketBuffer } from "../packets/buffer.js";
import { Holdings } from "../packets/holdings.js";
import type { Library } from "../packets/library.js";
import type { HeldPacket } from "../packets/packet.js";
import { type Author, PacketMaker } from "../packets/packet-maker.js";
import { PacketStore } from "../packets/packet-store.js";
import { type ControlMessage, decodeHeader, encodeMessage } from "../radio/control-message.js";
import type { AgentSettings } from "./agent-settings.js";
import { downloadLogger, fileField, logsPackets } from "./download-log.js";
import { type FileOwner, FileView } from "./file-view.js";
import { Metrics } from "./metrics.js";
import { NodeLog } from "./node-log.js";
import { StepWaits } from "./step-waits.js";
import { Timers } from "./timers.js";

function storeFor(settings: AgentSettings): PacketStore {
  if (settings.buffer || settings.coded[0].code.generation !== undefined) return new PacketStore("small chunks");
  // A log entry reads its packet later, and a protocol that hears of relayed packets may hold any of them.
  const recycles = settings.openLoop && settings.groups.length === 0 && !logsPackets(settings);
  return new PacketStore(recycles ? "recycles" : "large chunks");
}

/** What a node has and knows, and what its protocol may ask of that. `Agent` moves it through time. */
export class NodeState<Plan extends NodePlan = NodePlan> implements Author, Keeper, FileOwner {
  /** The node whose protocol is running now. */
  static acting: NodeState | undefined;
  readonly plan: Plan;
  readonly settings: AgentSettings;
  readonly log: NodeLog;
  readonly holdings: Holdings;
  readonly buffer: PacketBuffer | undefined;
  readonly maker = new PacketMaker(this);
  readonly timers = new Timers();
  readonly metrics: Metrics;
  readonly layers: Layers;
  readonly stepWaits = new StepWaits();
  behaviour: Behaviour = {};
  time: number;
  waits = false;
  readonly #files = new Map<number, File>();
  #lastFile: File | undefined;
  #ownBlocks: number | undefined;

  constructor(plan: Plan, settings: AgentSettings, library: Library) {
    this.plan = plan;
    this.settings = settings;
    this.time = plan.start;
    this.metrics = new Metrics(settings.measureFrom ?? -Infinity);
    this.layers = newLayers(settings.port);
    this.log = new NodeLog(settings.log !== "none");
    this.holdings = new Holdings(plan, settings, storeFor(settings), library);
    this.buffer = plan.kind === "vehicle" && settings.buffer ? new PacketBuffer(this, settings.buffer) : undefined;
    this.holdings.listener = downloadLogger(this.log, settings);
    this.holdings.keepsAll = !this.buffer;
  }

  /** Runs code of the protocol's, and turns its exception into the run's failure. */
  act(action: () => void): void {
    NodeState.acting = this;
    try {
      action();
    } catch (error) {
      if (error instanceof RunError) throw error;
      const message = `the protocol failed at ${this.plan.id}, at ${this.time} s: ${describeFault(error)}`;
      throw new RunError(message, { cause: error });
    } finally {
      NodeState.acting = undefined;
    }
  }

  assertOwn(): void {
    if (NodeState.acting === this || NodeState.acting === undefined) return;
    throw new TypeError(`this belongs to ${this.plan.id}. Keep each node's state inside vehicle() or infostation()`);
  }

  assertMayReadRank(): void {
    this.assertOwn();
    if (!this.settings.openLoop || this.plan.kind === "infostation") return;
    throw new TypeError("an open-loop protocol cannot read rank, decoded or innovative");
  }

  /** Encodes a message that the protocol sends: on a link, or with none to all. */
  compose(message: unknown, link?: object): ControlMessage {
    this.assertOwn();
    if (this.settings.openLoop) throw new TypeError("an open-loop protocol cannot send control messages");
    const port = this.layers.sending;
    if (port !== Port.builtIn) this.stepWaits.send(this.time, link);
    return encodeMessage(message, port, this.time);
  }

  assertHas(file: number, generation?: number): void {
    if (!this.holdings.isOwn(file)) this.assertMayReadRank();
    if (this.holdings.has(file, generation)) return;
    if (this.holdings.wants.has(file))
      throw new TypeError("a vehicle can encode() or take a block() only once it has decoded");
    throw new TypeError(
      `this node neither has nor wants "${this.fileIdOf(file)}", so it cannot encode() it or take a block()`,
    );
  }

  catchUp(file: number): void {
    this.assertMayReadRank();
    const holding = this.holdings.find(file);
    if (holding?.download) holding.download.ranks.settle();
    else if (!holding || this.holdings.isOwn(file)) return;
    else if (this.buffer) holding.heldRank.settleOver(this.buffer.heldOf(file));
    else holding.heldRank.settle();
  }

  /** Of all that a vehicle wants, once its holdings are settled; or of all that an infostation has. */
  rankAt(time: number): number {
    const { holdings, settings } = this;
    if (this.plan.kind === "vehicle") return holdings.rankAt(time);
    this.#ownBlocks ??= sumOf(holdings.concerns, (file) => settings.files[file].blocks);
    return this.#ownBlocks;
  }

  fileView(file: number): File {
    if (this.#lastFile?.number === file) return this.#lastFile;
    this.#lastFile = this.#files.get(file);
    if (this.#lastFile) return this.#lastFile;
    this.#lastFile = new FileView(this, file, this.settings.files[file]);
    this.#files.set(file, this.#lastFile);
    return this.#lastFile;
  }

  nameOf(node: number): string {
    return this.settings.names.get(node) as string;
  }

  fileIdOf(file: number): string {
    return this.settings.files[file].id;
  }

  layoutOf(file: number): FileLayout {
    return this.settings.coded[file];
  }

  headerOf(packet: HeldPacket): unknown {
    return packet instanceof FrameRecord && !(packet as HeldPacket).link?.isForeign ? decodeHeader(packet) : undefined;
  }

  at(time: number, action: () => void): void {
    this.timers.at(time, action);
  }

  letGo(packet: HeldPacket, cause: DropCause | undefined): void {
    this.maker.forget(packet);
    if (cause === undefined || !logsPackets(this.settings)) return;
    const fields = { id: packet.id, cause, ...fileField(this.settings, packet.file) };
    this.log.note(this.time, "drop", () => fields);
  }
}
