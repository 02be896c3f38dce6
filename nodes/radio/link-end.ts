import { LIMITS } from "../../src/base/limits.js";
import { type Random, randomStream } from "../../src/base/random.js";
import { stepAt, TOLERANCE } from "../../src/base/time.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { type AirInterface, airSize } from "../../src/radio/air/air-interface.js";
import type { LinkQuality } from "../../src/radio/air/frames.js";
import { CARRIER, type FrameRecord, type FrameWriter, type Transmittable } from "../../src/wire/frame.js";
import type { Grant, GrantedNode, LinkReport, Settings } from "../../src/wire/messages.js";
import type { Link } from "../api/protocol.js";
import type { HeldPacket } from "../packets/packet.js";
import type { ControlMessage } from "./control-message.js";
import type { Transfer } from "./transfer.js";

/** The number by which frames address one end of a link. */
export function endNumber(link: number, side: number): number {
  return 2 * link + side;
}

/** Takes what comes over a link. */
export interface LinkOwner {
  accept(link: LinkEnd, record: FrameRecord): void;
}

/** One node's side of a link: its counts, and its way to the peer. */
export class LinkEnd<Owner extends LinkOwner = LinkOwner> {
  // The fields that each arrival and departure reads come first, so that they share a line of the CPU's cache.
  /** The number by which frames address this end. */
  readonly key: number;
  readonly peerHost: number;
  readonly owner: Owner;
  readonly openingStep: number;
  readonly closingStep: number;
  /** What the protocol gets. It is set when the node takes the link. */
  view!: Link;
  /** Whether the peer runs another protocol, whose messages and headers are not passed on. */
  readonly isForeign: boolean;
  /** Leads to the peer's host. */
  readonly #writer: FrameWriter;
  readonly air: AirInterface;
  readonly grant: Grant;
  /** Which of the grant's two ends this is. */
  readonly side: number;
  readonly own: GrantedNode;
  readonly peer: GrantedNode;
  /** Whether this end has slots for packets. Every end may send control messages. */
  readonly carriesPackets: boolean;
  readonly isToVehicle: boolean;
  readonly isWired: boolean;
  /** Control messages that wait for airtime. */
  readonly outbox: ControlMessage[] = [];
  /** The whole file that is on the air, or in the outbox. Until it has ended, the protocol is not asked for more. */
  transfer: Transfer | undefined = undefined;
  /** What the protocol has said of its need for this link, if it has. */
  priority: number | undefined = undefined;
  up = false;
  /** The packets that were handed to the radio. Each of them arrives, is lost, or stays unsent. */
  offered = 0;
  /** Packets that went on the air and did not arrive. */
  lost = 0;
  /** Packets that were still in the radio's queue when the link closed, and had never been on the air. */
  unsent = 0;
  /** What the protocol sees as `link.sent`. It includes packets that it chose after they were dropped. */
  chosen = 0;
  /** The airtime of the packets that arrived, with their headers, in bytes. */
  packetBytes = 0;
  received = 0;
  /** The packets that the protocol has been told of. */
  heard = 0;
  innovative = 0;
  starved = 0;
  messages = 0;
  messageBytes = 0;
  /** What the medium says of the link once it has closed, on a channel that has one. */
  quality: LinkQuality | undefined = undefined;
  readonly #settings: Pick<Settings, "seed" | "files">;
  #packetLosses: Random | undefined;
  #broadcastLosses: Random | undefined;

  constructor(owner: Owner, grant: Grant, side: number, settings: Settings, writer: FrameWriter) {
    this.key = endNumber(grant.link, side);
    this.peerHost = grant.ends[1 - side].host;
    this.owner = owner;
    this.grant = grant;
    this.side = side;
    this.own = grant.ends[side];
    this.peer = grant.ends[1 - side];
    this.air = settings.radios[grant.radio];
    this.openingStep = stepAt(grant.open, settings.step);
    this.closingStep = stepAt(grant.close, settings.step);
    this.isWired = this.air.isWired;
    this.carriesPackets = this.peer.receivesPackets && !this.isWired;
    this.isToVehicle = this.peer.kind === "vehicle";
    this.isForeign = this.peer.protocolId !== this.own.protocolId;
    this.#settings = settings;
    this.#writer = writer;
  }

  /** The packets that went on the air. On a channel with a medium, it is valid once the link has closed. */
  get sent(): number {
    return this.offered - this.unsent;
  }

  get #otherEnd(): number {
    return this.key ^ 1;
  }

  /** The first test spares most arrivals a look at the grant, which has left the CPU's cache. */
  isOpenAt(time: number, stepSeconds: number): boolean {
    if (time > (this.openingStep + 1) * stepSeconds && time < (this.closingStep - 2) * stepSeconds) return true;
    return time >= this.grant.open && time <= this.grant.close;
  }

  lastsFrom(start: number, end: number): boolean {
    return this.up && this.grant.open <= start + TOLERANCE && end <= this.grant.close;
  }

  /** Counts a packet as sent, and says whether it is to be carried. If not, it is counted as lost. */
  offer(fails = false): boolean {
    this.offered++;
    this.chosen++;
    if (!(fails || this.losesPacket())) return true;
    this.lost++;
    return false;
  }

  isExpired({ file }: Transmittable, time: number): boolean {
    return time >= this.#settings.files[file].expires;
  }

  /** Draws whether `radio.loss` takes a packet. */
  losesPacket(): boolean {
    if (this.air.loss === 0) return false;
    this.#packetLosses ??= randomStream(this.#settings.seed, "loss", String(this.#otherEnd));
    return this.#packetLosses.double() < this.air.loss;
  }

  sendCarrier(bytes: Uint8Array): void {
    this.#carry({ id: 0, hops: 0, form: CARRIER, bytes, createdAt: 0, file: 0, generation: 0 }, this.grant.open);
  }

  /** This link's copy of a broadcast message. Says whether it arrives. */
  sendBroadcast(message: ControlMessage, time: number): boolean {
    if (this.air.loss > 0) {
      this.#broadcastLosses ??= randomStream(this.#settings.seed, "broadcast loss", String(this.#otherEnd));
      if (this.#broadcastLosses.double() < this.air.loss) return false;
    }
    this.#carry(message, time, undefined, true);
    return true;
  }

  /** Sends a message that has been on the air as a whole. */
  sendMessage(message: ControlMessage, time: number): void {
    if (message !== this.transfer) this.messageBytes += HEADER_SIZE + message.size;
    this.carryMessage(message, time);
  }

  /**
   * Counts a message that the link's closing has cut short after `bytes`, and returns the bytes that it counted.
   * A long message goes in fragments, and a fragment that cannot be finished is not started.
   */
  countFragments(message: ControlMessage, bytes: number): number {
    const whole = Math.max(0, Math.floor(bytes / LIMITS.frameBytes)) * LIMITS.frameBytes;
    if (message !== this.transfer) this.messageBytes += whole;
    return whole;
  }

  /** Has a message arrive whose bytes are counted already. */
  carryMessage(message: ControlMessage, time: number): void {
    if (message === this.transfer) {
      this.#finish(this.transfer, time);
      return;
    }
    this.messages++;
    this.#carry(message, time);
  }

  /** Has a packet arrive that is counted as offered already. */
  carryPacket(packet: HeldPacket, time: number, header?: ControlMessage, isBroadcast = false): void {
    this.packetBytes += airSize(this.air, packet) + (header?.size ?? 0);
    this.#carry(packet, time, header, isBroadcast);
  }

  report(): LinkReport {
    const { offered, received, lost, unsent, starved, packetBytes, messages, messageBytes } = this;
    const { link } = this.grant;
    const node = this.own.number;
    return { link, node, offered, received, lost, unsent, starved, packetBytes, messages, messageBytes };
  }

  /** A whole file counts as one packet for each of its blocks. One that is cut short is not among the packets at all. */
  #finish(transfer: Transfer, time: number): void {
    const { packet, header, blocks, repeats } = transfer;
    this.transfer = undefined;
    this.offered += blocks + repeats;
    this.chosen += blocks;
    this.lost += repeats;
    this.packetBytes += transfer.packetBytes;
    this.messageBytes += header?.size ?? 0;
    this.#carry(packet, time, header);
    transfer.onEnd(true);
  }

  /** Has it arrive at `time`, which must lie in a step that is being run. */
  #carry(content: Transmittable, time: number, header?: Transmittable, isBroadcast = false): void {
    this.#writer.write(this.#otherEnd, time, content, header, isBroadcast);
  }
}
