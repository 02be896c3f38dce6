import { LIMITS } from "../../src/base/limits.js";
import { type Random, randomStream } from "../../src/base/random.js";
import { stepAt, TOLERANCE } from "../../src/base/time.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { airSize } from "../../src/radio/air/air-interface.js";
import type { LinkQuality } from "../../src/radio/air/frames.js";
import { CARRIER, type Cargo, type FrameRecord, type FrameWriter } from "../../src/wire/frame.js";
import type { Grant, GrantedNode, LinkReport, Settings } from "../../src/wire/messages.js";
import type { Link } from "../api/protocol.js";
import type { HeldPacket } from "../packets/packet.js";
import type { ControlMessage } from "./control-message.js";

/** The number by which frames address one end of a link. */
export function endNumber(link: number, side: number): number {
  return 2 * link + side;
}

/** An agent, as its links see it. */
export interface LinkUser {
  readonly settings: Settings;
  accept(link: LinkEnd, record: FrameRecord): void;
}

/** One node's side of a link: its counts, and its way to the peer. */
export class LinkEnd {
  // What each arrival and departure looks at comes first, and so lies together.
  /** Its number as an end. */
  readonly key: number;
  readonly peerHost: number;
  /** Takes what comes over the link. */
  readonly owner: LinkUser;
  readonly openingStep: number;
  readonly closingStep: number;
  /** What the protocol gets. The agent sets it when it takes the link. */
  view!: Link;
  /** Whether the peer runs another protocol, whose messages and headers are not passed on. */
  readonly isForeign: boolean;
  /** Leads to the peer's host. */
  readonly #writer: FrameWriter;
  /** Undefined where there is none. */
  readonly #loss: number | undefined;
  readonly grant: Grant;
  readonly side: number;
  readonly own: GrantedNode;
  readonly peer: GrantedNode;
  /** Packets go only towards vehicles. */
  readonly towardsVehicle: boolean;
  /** Control messages that wait for airtime. */
  readonly outbox: ControlMessage[] = [];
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
  /** On 802.11p, once it has closed. */
  quality: LinkQuality | undefined = undefined;
  readonly #losses: Random | undefined;
  readonly #seed: number;
  #broadcastLosses: Random | undefined;

  constructor(owner: LinkUser, grant: Grant, side: number, writer: FrameWriter) {
    const { air, seed, step } = owner.settings;
    this.key = endNumber(grant.link, side);
    this.owner = owner;
    this.peerHost = grant.ends[1 - side].host;
    this.grant = grant;
    this.side = side;
    this.own = grant.ends[side];
    this.peer = grant.ends[1 - side];
    this.towardsVehicle = this.peer.kind === "vehicle";
    this.isForeign = this.peer.dialect !== this.own.dialect;
    this.openingStep = stepAt(grant.open, step);
    this.closingStep = stepAt(grant.close, step);
    this.#writer = writer;
    this.#loss = air.loss || undefined;
    this.#seed = seed;
    if (air.loss > 0 && this.towardsVehicle) this.#losses = randomStream(seed, "loss", String(this.#otherEnd));
  }

  /** The packets that went on the air. On 802.11p, it is valid once the link has closed. */
  get sent(): number {
    return this.offered - this.unsent;
  }

  get #otherEnd(): number {
    return this.key ^ 1;
  }

  /** The first test spares most arrivals a look at the grant, which has left the cache. */
  isOpenAt(time: number, step: number): boolean {
    if (time > (this.openingStep + 1) * step && time < (this.closingStep - 2) * step) return true;
    return time >= this.grant.open && time <= this.grant.close;
  }

  lastsFrom(start: number, end: number): boolean {
    return this.up && this.grant.open <= start + TOLERANCE && end <= this.grant.close;
  }

  /** `time` is when it arrives, unless it is lost. */
  sendPacket(packet: HeldPacket, time: number): void {
    if (this.offer()) this.carryPacket(packet, time);
  }

  /** Counts a packet as sent, and says whether it is to be carried. If not, it is counted as lost. */
  offer(fails = false): boolean {
    this.offered++;
    this.chosen++;
    if (!(fails || this.losesPacket())) return true;
    this.lost++;
    return false;
  }

  isExpired({ file }: Cargo, time: number): boolean {
    return time >= this.owner.settings.files[file].expires;
  }

  /** Draws whether `radio.loss` takes a packet. */
  losesPacket(): boolean {
    return this.#losses !== undefined && this.#losses.double() < (this.#loss as number);
  }

  sendCarrier(bytes: Uint8Array): void {
    this.#carry({ id: 0, hops: 0, form: CARRIER, bytes, createdAt: 0, file: 0, generation: 0 }, this.grant.open);
  }

  /** This link's copy of a broadcast message. Says whether it arrives. */
  sendBroadcast(message: ControlMessage, time: number): boolean {
    if (this.#loss !== undefined) {
      this.#broadcastLosses ??= randomStream(this.#seed, "broadcast loss", String(this.#otherEnd));
      if (this.#broadcastLosses.double() < this.#loss) return false;
    }
    this.#carry(message, time, undefined, true);
    return true;
  }

  /** Sends a message that has been on the air as a whole. */
  sendMessage(message: ControlMessage, time: number): void {
    this.messageBytes += HEADER_SIZE + message.size;
    this.carryMessage(message, time);
  }

  /**
   * Counts a message that the link's closing has cut short after `bytes`, and returns the bytes that it counted.
   * A long message goes in fragments, and a fragment that cannot be finished is not started.
   */
  countFragments(bytes: number): number {
    const whole = Math.max(0, Math.floor(bytes / LIMITS.frameBytes)) * LIMITS.frameBytes;
    this.messageBytes += whole;
    return whole;
  }

  /** Has a message arrive whose bytes are counted already. */
  carryMessage(message: ControlMessage, time: number): void {
    this.messages++;
    this.#carry(message, time);
  }

  /** Has a packet arrive that is counted as offered already. */
  carryPacket(packet: HeldPacket, time: number, header?: ControlMessage, isBroadcast = false): void {
    this.packetBytes += airSize(this.owner.settings.air, packet) + (header?.size ?? 0);
    this.#carry(packet, time, header, isBroadcast);
  }

  report(): LinkReport {
    const { offered, received, lost, unsent, starved, packetBytes, messages, messageBytes } = this;
    const { link } = this.grant;
    const node = this.own.number;
    return { link, node, offered, received, lost, unsent, starved, packetBytes, messages, messageBytes };
  }

  /** Has it arrive at `time`, which must lie in a step that is being run. */
  #carry(cargo: Cargo, time: number, header?: Cargo, isBroadcast = false): void {
    this.#writer.write(this.#otherEnd, time, cargo, header, isBroadcast);
  }
}
