import { sumOf } from "../../../src/base/arithmetic.js";
import type { Clock } from "../../../src/base/time.js";
import type { FileLayout } from "../../../src/coding/code.js";
import { type NodePlan, tripOf } from "../../../src/mobility/mobility.js";
import { FrameRecord } from "../../../src/wire/frame.js";
import type { Settings } from "../../../src/wire/messages.js";
import type { File } from "../../api/protocol.js";
import type { Packet } from "../../api/types.js";
import { PacketBuffer } from "../../packets/buffer.js";
import { CopyRecord } from "../../packets/copy-record.js";
import { Holdings } from "../../packets/holdings.js";
import type { HeldPacket } from "../../packets/packet.js";
import { PacketMaker } from "../../packets/packet-maker.js";
import { PacketStore } from "../../packets/packet-store.js";
import { logsPackets } from "../../packets/packet-text.js";
import { DroppedPacket, freeBytes, type SealedPacket, unseal } from "../../packets/sealed-packet.js";
import type { SourceStore } from "../../packets/source-store.js";
import { WholePacket } from "../../packets/whole-packet.js";
import { decodeHeader } from "../../radio/control-message.js";
import { downloadLogger, logDrop } from "../records/download-log.js";
import type { NodeLog } from "../records/node-log.js";
import { type FileOwner, FileView } from "./file-view.js";
import type { HookRunner } from "./hook-runner.js";
import type { OpenLoopRules } from "./open-loop.js";
import type { Timers } from "./timers.js";

export interface NodeFilesNeeds {
  readonly plan: NodePlan;
  readonly settings: Settings;
  readonly layouts: readonly FileLayout[];
  readonly names: ReadonlyMap<number, string>;
  readonly sources: SourceStore;
  readonly clock: Clock;
  readonly hooks: HookRunner;
  readonly rules: OpenLoopRules;
  readonly timers: Timers;
  readonly log: NodeLog;
}

/** Whether the node itself looks at its downloads as they go on, to ask for what they lack. */
const namesLacking = ({ onDemand, radios }: Settings): boolean => onDemand || radios.some(({ isWired }) => isWired);

function storeFor({ plan: { role }, settings, layouts, rules }: NodeFilesNeeds): PacketStore {
  if (role.buffer || layouts[0].code.generation !== undefined) return new PacketStore("small chunks");
  // A log entry reads its packet later, a protocol that hears of relayed packets may hold any of them, and one decoder
  // cannot say when another is done with its packets.
  const recycles = !rules.mayReadRank && !logsPackets(settings) && role.wants.length <= 1 && !namesLacking(settings);
  return new PacketStore(recycles ? "recycles" : "large chunks");
}

/** The files and packets of one node, and what its protocol may ask about them. */
export class NodeFiles implements FileOwner {
  readonly holdings: Holdings;
  readonly buffer: PacketBuffer | undefined;
  readonly maker: PacketMaker;
  readonly copies: CopyRecord;
  readonly #needs: NodeFilesNeeds;
  readonly #views = new Map<number, File>();
  #ownBlocks: number | undefined;

  constructor(needs: NodeFilesNeeds) {
    const { plan, settings, layouts, sources, clock, hooks, rules, timers, log } = needs;
    const { role } = plan;
    this.#needs = needs;
    const holdings = new Holdings({
      role,
      rampEnd: tripOf(plan)?.enter ?? -Infinity,
      settings,
      layouts,
      isRankRead: rules.mayReadRank,
      namesLacking: namesLacking(settings),
      store: storeFor(needs),
      sources,
      listener: downloadLogger(log, settings),
    });
    this.holdings = holdings;
    this.copies = new CopyRecord(settings.files);
    this.maker = new PacketMaker({
      node: plan,
      settings,
      layouts,
      clock,
      holder: this,
      holdings,
      sources,
      assertHas: (file, generation) => this.#assertHas(file, generation),
    });
    if (!role.buffer) return;
    this.buffer = new PacketBuffer(role.buffer, {
      nodeId: plan.id,
      settings,
      clock,
      holder: this,
      holdings,
      hooks,
      timers,
      onFreed: (packet, cause) => {
        this.maker.forget(packet);
        if (cause !== undefined) logDrop(log, settings, clock.time, packet, cause);
      },
      onLeft: (packet, ending) => this.copies.end(packet, clock.time, ending),
    });
  }

  /** The `file` that a protocol gets. It is always the same object. */
  viewOf(file: number): File {
    let view = this.#views.get(file);
    if (!view) {
      view = new FileView(this, file, this.#needs.settings.files[file]);
      this.#views.set(file, view);
    }
    return view;
  }

  /** The blocks of all that the node wants. For a node that receives no packets, those of all that it has. */
  get blocks(): number {
    const { plan, settings } = this.#needs;
    const { holdings } = this;
    const blocksOf = (file: number): number => settings.files[file].blocks;
    if (plan.role.receivesPackets) return holdings.wantedBlocks;
    this.#ownBlocks ??= sumOf(holdings.ownOrWanted, blocksOf);
    return this.#ownBlocks;
  }

  /** How many of those blocks the node had at this time. It is valid once the holdings are settled. */
  rankAt(time: number): number {
    return this.#needs.plan.role.receivesPackets ? this.holdings.rankAt(time) : this.blocks;
  }

  /** Frees a packet that the protocol has no more use for. */
  discard(packet: Packet): void {
    this.assertOwn();
    const held = unseal(packet, this);
    if (!held) throw new TypeError("discard() takes only a packet of this node's");
    if (this.buffer || held instanceof DroppedPacket) {
      this.buffer?.drop(packet as SealedPacket, false);
      return;
    }
    const holding = this.holdings.of(held.file);
    holding.forget(held);
    freeBytes(packet as SealedPacket, holding.download?.ranks.settled ?? true);
    this.maker.forget(held);
    this.copies.end(held, this.#needs.clock.time, "removed");
  }

  assertOwn(): void {
    this.#needs.hooks.assertOwn();
  }

  assertMayReadRank(): void {
    this.assertOwn();
    this.#needs.rules.assertMayReadRank();
  }

  updateRank(file: number): void {
    this.assertMayReadRank();
    const holding = this.holdings.find(file);
    if (holding?.download) holding.download.ranks.settle();
    else if (!holding || this.holdings.isOwn(file)) return;
    else if (this.buffer) holding.heldRank.settleOver(this.buffer.heldOf(file));
    else holding.heldRank.settle();
  }

  nameOf(node: number): string {
    return this.#needs.names.get(node) as string;
  }

  fileIdOf(file: number): string {
    return this.#needs.settings.files[file].id;
  }

  layoutOf(file: number): FileLayout {
    return this.#needs.layouts[file];
  }

  headerOf(packet: HeldPacket): unknown {
    if (packet instanceof WholePacket) return packet.header;
    return packet instanceof FrameRecord && !(packet as HeldPacket).link?.isForeign ? decodeHeader(packet) : undefined;
  }

  #assertHas(file: number, generation?: number): void {
    if (!this.holdings.isOwn(file)) this.assertMayReadRank();
    if (this.holdings.has(file, generation)) return;
    if (this.holdings.cached)
      throw new TypeError(`"${this.fileIdOf(file)}" is not whole in the cache, so it cannot be sent. See file.decoded`);
    if (this.holdings.wants.has(file))
      throw new TypeError("a vehicle can encode() or take a block() only once it has decoded");
    throw new TypeError(
      `this node neither has nor wants "${this.fileIdOf(file)}", so it cannot encode() it or take a block()`,
    );
  }
}
